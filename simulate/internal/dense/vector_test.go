package dense

import (
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"qcompile/simulate/internal/qubit"
	"qcompile/simulate/internal/sparse"
)

// Narrow blocks make a small state take every path that a large one does.
func TestBlockedSweepsMatchTheSparseVector(t *testing.T) {
	const qubits = 7
	for blockQubits := 2; blockQubits <= qubits; blockQubits++ {
		random, want := rand.New(rand.NewPCG(uint64(blockQubits), 0)), sparse.New(qubits)
		want.Add([]uint64{5}, 1)
		got := New(t.Context(), qubits, want.All())
		got.blockQubits = blockQubits
		for range 5 * maxQueued / 4 {
			wires, a, b := random.Perm(qubits), cmplx.Rect(0.6, random.NormFloat64()), cmplx.Rect(0.8, random.NormFloat64())
			g := qubit.Gate{
				Matrix: qubit.Matrix{a, b, -cmplx.Conj(b), cmplx.Conj(a)},
				Target: wires[0], Control: [2]int(wires[1:]), NumControls: random.IntN(3),
			}
			got.Apply(&g)
			want.Apply(&g)
		}
		got.Project(5, true, 1)
		want.Project(5, true, 1)
		_, gotWeight := got.Weights(6)
		_, wantWeight := want.Weights(6)
		copied := sparse.Collect(qubits, got.All())
		if d := want.SquaredDistance(copied); !(d < 1e-24) || qubit.Weight(complex(gotWeight-wantWeight, 0)) > 1e-24 {
			t.Errorf("blocks of %d qubits: squared distance %g; weight %g, want %g", blockQubits, d, gotWeight, wantWeight)
		}
	}
}
