package driver

import (
	"slices"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

// corrupted returns r with the first operation that change accepts changed, wherever it is called.
func corrupted(r *ir.Routine, change func(*ir.Op) bool) (*ir.Routine, bool) {
	ops := slices.Clone(r.Ops())
	for i := range ops {
		if ops[i].Kind != ir.OpCall {
			if change(&ops[i]) {
				return r.WithOps(ops), true
			}
		} else if callee, done := corrupted(ops[i].Call.Callee(0), change); done {
			ops[i].Call = ops[i].Call.Map(func(*ir.Routine) *ir.Routine { return callee })
			return r.WithOps(ops), true
		}
	}
	return r, false
}

func spoilT(op *ir.Op) bool {
	found := op.Kind == ir.OpGate && op.Gate.IsT()
	if found {
		op.Gate = gates.H
	}
	return found
}

func TestCorruptedCircuitFails(t *testing.T) {
	generator, _ := subroutines.Find("block-encoding")
	request := spec.Request{Options: spec.Options{Eps: 1e-4}, Style: "multiplexed", Size: 4}
	for name, change := range map[string]func(*ir.Op) bool{
		"a T gate replaced": spoilT,
		"a fix-up dropped": func(op *ir.Op) bool {
			found := op.Guard != nil && op.Gate == gates.CZ
			if found {
				*op = ir.PhaseOp(gates.Angle{})
			}
			return found
		},
		"a phase dropped": func(op *ir.Op) bool {
			found := op.Kind == ir.OpPhase
			if found {
				*op = ir.PhaseOp(gates.Angle{})
			}
			return found
		},
	} {
		circuit, err := Build(t.Context(), generator, request, Variant{Controlled: true})
		if err != nil {
			t.Fatal(err)
		}
		var done bool
		if circuit.Routine, done = corrupted(circuit.Routine, change); !done {
			t.Fatalf("%s: the circuit has no such gate", name)
		}
		checks, err := Verify(t.Context(), circuit, VerifyOptions{})
		if err != nil {
			t.Fatal(err)
		}
		for _, check := range checks {
			if check.Name == CheckAfterLowering && check.OK || check.Name == CheckBeforeLowering && !check.OK {
				t.Errorf("%s: %+v", name, check)
			}
		}
	}
}

func TestCorruptedOptimisationFails(t *testing.T) {
	for _, width := range []string{"3", "12"} {
		input := parseQASM(t, "qreg q["+width+"]; h q; ccx q[0], q[1], q[2];")
		result, err := Optimize(t.Context(), input, passes.Options{Eps: 1e-10, Effort: 1})
		if err != nil {
			t.Fatal(err)
		}
		for _, want := range []bool{true, false} {
			if check, err := result.Verify(t.Context()); err != nil || check.OK != want {
				t.Errorf("%s qubits: got %+v, %v; want OK to be %v", width, check, err, want)
			}
			result.Routine, _ = corrupted(result.Routine, spoilT)
		}
	}
}

func TestNarrowInputWithAWideResultIsProved(t *testing.T) {
	result, err := Optimize(t.Context(), parseQASM(t, "qreg q[1]; t q[0];"), passes.Options{Eps: 1e-10, Effort: 1})
	if err != nil {
		t.Fatal(err)
	}
	b := ir.NewBuilder("wide")
	q := b.PortsOf(result.Routine)[0].At(0)
	b.Within(func() { b.Each(gates.H, b.Allocate(40)) }, func() { b.Gate(gates.T, q) })
	result.Routine = b.Build()
	if check, err := result.Verify(t.Context()); err != nil || !check.OK || !strings.Contains(check.Detail, "proved") {
		t.Errorf("got %+v, %v", check, err)
	}
}

func TestDigestTellsCircuitsApart(t *testing.T) {
	const start = "qreg q[2]; creg a[1]; creg b[1]; measure q[0] -> a[0]; measure q[1] -> b[0];"
	seen := map[uint64]string{}
	for _, rest := range []string{
		"", "x q[0];", "x q[1];", "z q[0];", "cx q[0], q[1];", "cx q[1], q[0];", "reset q[0];",
		"if (a == 1) x q[0];", "if (a == 0) x q[0];", "if (b == 1) x q[0];",
	} {
		digest := walkFlat(parseQASM(t, start+rest)).digest
		if other, clash := seen[digest]; clash {
			t.Errorf("%q and %q have one digest", rest, other)
		}
		seen[digest] = rest
	}
}
