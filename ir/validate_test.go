package ir_test

import (
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
)

func TestValidateNamesTheFault(t *testing.T) {
	ancilla := &ir.Wide{Targets: ir.Range(2, 1)}
	for fault, ops := range map[string][]ir.Op{
		"not all in scope":           {ir.GateOp(gates.H, 2)},
		"used twice":                 {ir.GateOp(gates.CX, 1, 1)},
		"an angle is missing":        {{Gate: gates.Rz}},
		"never released":             {{Kind: ir.OpAllocate, Wide: ancilla}},
		"released twice":             {{Kind: ir.OpRelease, Wide: ancilla}},
		"a port is allocated":        {{Kind: ir.OpAllocate, Wide: &ir.Wide{Targets: ir.Range(0, 1)}}},
		"bits that do not exist":     {ir.GateOp(gates.X, 0).When(0)},
		"read before it is measured": {ir.GateOp(gates.X, 0).When(0), {Kind: ir.OpErase}},
		"a fan-out of h":             {{Kind: ir.OpFanout, Gate: gates.H, Wide: ancilla}},
	} {
		empty := ir.NewBuilder("faulty")
		empty.Port("data", 2)
		b := ir.NewBuilder("caller")
		b.Call(empty.Build().WithOps(ops), b.Port("data", 2))
		err := ir.Validate(b.Build())
		if err == nil || !strings.Contains(err.Error(), fault) || !strings.Contains(err.Error(), `"faulty"`) {
			t.Errorf("got %v, want %q and the routine's name", err, fault)
		}
	}
}

func TestAncillasAreReusedAndCallsWorkAboveThem(t *testing.T) {
	inner := ir.NewBuilder("toffoli")
	q := inner.Port("data", 3)
	inner.Toffoli(q.At(0), q.At(1), q.At(2))
	toffoli := inner.Build()

	b := ir.NewBuilder("outer")
	data := b.Port("data", 6)
	b.Release(b.Allocate(2))
	held := b.Allocate(1)
	b.Repeat(2, toffoli, data)
	b.Release(held)
	// Six ports, one ancilla held, and one work qubit for each parallel call.
	if got := b.Build().NumQubits(); got != 9 || held.At(0) != 6 {
		t.Errorf("%d qubits with the ancilla at %d, want 9 and 6", got, held.At(0))
	}
}
