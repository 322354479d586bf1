package passes_test

import (
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
)

func TestExpansionsMatchTheGateTable(t *testing.T) {
	// The T-counts are the least known for each gate with no ancilla.
	for gate, tCount := range map[gates.Kind]int64{
		gates.Swap: 0, gates.CH: 2, gates.CS: 3, gates.CSdg: 3, gates.CCX: 7, gates.CCZ: 7, gates.CSwap: 7, gates.And: 4,
	} {
		b := ir.NewBuilder(gate.String())
		b.Port("data", gate.Arity())
		b.Gate(gate, []ir.Qubit{0, 1, 2}[:gate.Arity()]...)
		lowered, size := lower(t, b.Build()), 1<<gate.Arity()
		if cost := must(t)(passes.Count(t.Context(), lowered)); cost.TCount.Int64() != tCount {
			t.Errorf("%v takes %v T gates, want %d", gate, cost.TCount, tCount)
		}
		inputs, matrix := size, gate.Matrix(gates.Angle{})
		if gate == gates.And {
			inputs /= 2 // Its target starts in zero.
		}
		for j := range inputs {
			column := circuittest.Run(t, lowered, simulate.Values{"data": uint64(j)}).Amplitudes("data")
			for i := range column {
				column[i] -= matrix[i*size+j]
			}
			if cmplxs.Norm(column, 2) > 1e-14 {
				t.Errorf("column %d of %v is off by %v", j, gate, column)
			}
		}
	}
}

func TestUnitaryFormUncomputesByGates(t *testing.T) {
	b := ir.NewBuilder("toffoli")
	q := b.Port("data", 3)
	b.Toffoli(q.At(0), q.At(1), q.At(2))
	r := b.Build()
	for unitary, want := range map[bool][2]int64{false: {4, 1}, true: {8, 0}} {
		compiled, err := passes.Compile(t.Context(), r, passes.Options{Unitary: unitary})
		if err != nil {
			t.Fatal(err)
		}
		if cost := must(t)(passes.Count(t.Context(), compiled)); [2]int64{cost.TCount.Int64(), cost.Measurements.Int64()} != want {
			t.Errorf("unitary %v: %v T and %v measurements, want %v", unitary, cost.TCount, cost.Measurements, want)
		}
	}
}
