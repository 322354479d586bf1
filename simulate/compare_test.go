package simulate_test

import (
	"math"
	"slices"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

func compare(t *testing.T, a, b *ir.Routine) simulate.Comparison {
	return must(simulate.Compare(t.Context(), a, b, simulate.Options{}))
}

func followedBy(r *ir.Routine, ops ...ir.Op) *ir.Routine {
	return r.WithOps(slices.Concat(r.Ops(), ops))
}

func TestCompareSeesPhasesAndFaultsAtEveryWidth(t *testing.T) {
	for _, qubits := range []int{4, 11, 70} {
		b, random := ir.NewBuilder("reversible"), newRandom(qubits)
		b.H(b.Port("data", qubits).At(0))
		for range 20 {
			q := random.Perm(qubits)
			b.Toffoli(ir.Qubit(q[0]), ir.Qubit(q[1]), ir.Qubit(q[2]))
		}
		r := b.Build()
		same := lowered(t, r)
		if got := compare(t, r, same); got.Distance > tolerance || got.Exact != (qubits == 4) {
			t.Errorf("%d qubits, lowered: %+v", qubits, got)
		}
		got := compare(t, r, followedBy(same, ir.PhaseOp(gates.Radians(1))))
		if math.Abs(got.Distance-2*math.Sin(0.5))+math.Abs(got.Phase-1)+got.UpToPhase > tolerance {
			t.Errorf("%d qubits, another phase: %+v", qubits, got)
		}
		got = compare(t, r, followedBy(same, ir.GateOp(gates.CCZ, 1, 2, 3)))
		if got.UpToPhase < 0.5 || got.Exact && math.Abs(got.Distance-2) > tolerance {
			t.Errorf("%d qubits, one more gate: %+v", qubits, got)
		}
	}
}

func TestCompareTriesSeveralErasureBranches(t *testing.T) {
	if got := compare(t, measuredToffoli(true), measuredToffoli(false)); math.Abs(got.Distance-2) > tolerance {
		t.Errorf("%+v", got)
	}
}

func TestCompareFollowsMeasurements(t *testing.T) {
	b := ir.NewBuilder("measured")
	b.Port("data", 3)
	b.Output("m", 2)
	empty := b.Build()
	measure := func(q ir.Qubit, bit ir.Bit) ir.Op { return ir.Op{Kind: ir.OpMeasure, Qubits: [3]ir.Qubit{q}, Bit: bit} }
	cx, reset := ir.GateOp(gates.CX, 0, 2), ir.Op{Kind: ir.OpReset, Qubits: [3]ir.Qubit{1}}
	original := followedBy(empty, cx, measure(0, 0), measure(1, 1), reset)
	for name, c := range map[string]struct {
		ops  []ir.Op
		same bool
	}{
		"reordered":          {[]ir.Op{measure(1, 1), reset, measure(0, 0), ir.GateOp(gates.X, 2).When(0)}, true},
		"unseen phase":       {[]ir.Op{ir.GateOp(gates.T, 0), cx, measure(0, 0), measure(1, 1), reset}, true},
		"wrong guard":        {[]ir.Op{measure(1, 1), reset, measure(0, 0), ir.GateOp(gates.X, 2).When(1)}, false},
		"bits exchanged":     {[]ir.Op{cx, measure(0, 1), measure(1, 0), reset}, false},
		"another basis":      {[]ir.Op{cx, ir.GateOp(gates.H, 1), measure(0, 0), measure(1, 1), reset}, false},
		"bit left unwritten": {[]ir.Op{cx, measure(0, 0), reset}, false},
	} {
		if got := compare(t, original, followedBy(empty, c.ops...)); c.same && got.Distance > tolerance || !c.same && got.Distance < 0.1 {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
