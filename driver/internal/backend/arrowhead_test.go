package backend

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// TestAssembledCircuitsMatchTheModel runs a matrix with an arrowhead below a row
// of constraints. The circuit back end first checks the encoding against it.
func TestAssembledCircuitsMatchTheModel(t *testing.T) {
	matrix := Matrix{
		Entries:    mat.NewDense(3, 3, []float64{1.2, -0.3, 0.5, 0, 1.5, 0.4, 0, 0.4, 1.5}),
		Arrowheads: []Arrowhead{{Row: 1, Col: 1, Vector: []float64{1.5, 0.4}, Cones: []int{2}}},
	}
	for _, parts := range []partStyles{cheapestParts, narrowestParts} {
		var chances [][]float64
		for _, kind := range []Kind{Circuit, Model} {
			quantum := New(Config{Kind: kind, Solver: KernelReflection, Encoding: ArrowheadEncoding})
			quantum.parts = parts
			system, err := quantum.Load(t.Context(), matrix)
			if err != nil {
				t.Fatal(err)
			}
			if left := system.remainder().NonZeros(); left != 3 {
				t.Errorf("the arrowhead leaves %d entries, want the first row's 3", left)
			}
			outcomes, err := system.Probabilities(t.Context(), smallRun(system))
			if err != nil {
				t.Fatal(err)
			}
			chances = append(chances, append(outcomes.Plus, outcomes.Minus...))
		}
		// An amplitude off by smallRun's CircuitEps moves them by at most twice that.
		if distance := floats.Distance(chances[0], chances[1], 1); !(distance < 2*0.004) {
			t.Errorf("%v: the model's probabilities are off by %g", parts, distance)
		}
	}
}
