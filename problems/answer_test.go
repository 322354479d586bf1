package problems_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/problems"
)

func TestADirectionThatCostsNothingHidesNoGap(t *testing.T) {
	// Minimise y₁ + y₂ subject to y₁ + y₂ ≥ 3, at a point whose objective is 3.25.
	one := problems.SparseMatrix{{Value: 1}}
	p := &problems.SDP{
		Blocks: []problems.Block{{Size: 1}}, C: problems.SparseMatrix{{Value: 3}},
		A: []problems.SparseMatrix{one, one}, B: []float64{1, 1},
	}
	answer := p.Recover([]mat.Symmetric{mat.NewDiagDense(1, []float64{1})}, []float64{1e9 + 3.25, -1e9})
	if answer.Gap != 0.25/3.25 {
		t.Errorf("the gap is %g, want 0.25/3.25", answer.Gap)
	}
}
