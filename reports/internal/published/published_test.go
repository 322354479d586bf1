package published

import (
	"math"
	"testing"
)

// Table X gives one digit of each figure for 100 assets.
func TestSolverMatchesTableX(t *testing.T) {
	plain, controlled := System{Dimension: 14*100 + 6, Kappa: 1.6e4, Xi: 1e-3}.Solver()
	for _, cost := range []Cost{plain, controlled} {
		if math.Round(cost.Qubits/1e6) != 8 || math.Round(cost.TDepth/1e11) != 3 || math.Round(cost.TCount/1e17) != 1 {
			t.Errorf("got %+v, want 1e17 T gates at depth 3e11 on 8e6 qubits", cost)
		}
	}
	if controlled.Qubits != plain.Qubits+1 || controlled.TCount <= plain.TCount || controlled.TDepth <= plain.TDepth {
		t.Errorf("the control adds nothing: %+v and %+v", plain, controlled)
	}
}

// The expected values are Tables III and IV worked out at L = 8 and ε = 2^-10.
func TestLoaders(t *testing.T) {
	if got, want := controlledEncoding(8, 0x1p-10), (Cost{10936, 318, 245}); got != want {
		t.Errorf("the encoding costs %+v, want %+v", got, want)
	}
	if got, want := statePreparation(8, 0x1p-10), (Cost{1072, 153, 29}); got != want {
		t.Errorf("the preparation costs %+v, want %+v", got, want)
	}
}
