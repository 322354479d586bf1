package backend_test

import (
	"testing"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/mw"
	"qcompile/problems"
)

// The classical checks of multiplicative weights must not be able to close a
// bracket for circuits that do not work.
func TestABrokenGateStopsMultiplicativeWeights(t *testing.T) {
	graph, err := problems.RandomGraph(4, 2)
	if err != nil {
		t.Fatal(err)
	}
	program, err := problems.NewMaxCut(graph, 1)
	if err != nil {
		t.Fatal(err)
	}
	for _, broken := range []bool{false, true} {
		quantum := backend.New(backend.Config{Kind: backend.Circuit, SkipCosts: true})
		if broken {
			quantum.BreakOneGate()
		}
		result, err := mw.Solve(t.Context(), program, quantum, mw.Options{Gap: 0.2, MaxIterations: 100})
		if closed := err == nil && result.Closed; closed == broken {
			t.Errorf("with a gate broken: %v; the result is %+v, %v", broken, result, err)
		}
	}
}
