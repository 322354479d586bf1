package driver_test

import (
	"errors"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver"
	"qcompile/problems"
)

// distanceToLine minimises ‖(x, y)‖ on the line 3x + 4y = 10. Its optimum is 10/5.
func distanceToLine() *problems.ConeProgram {
	return &problems.ConeProgram{
		Name: "distance", A: mat.NewDense(1, 3, []float64{0, 3, 4}), B: []float64{10}, C: []float64{1, 0, 0}, Cones: []int{3},
	}
}

func TestEveryInteriorPointMethodSolvesOnCircuits(t *testing.T) {
	for _, settings := range []driver.Settings{
		{Method: driver.InfeasibleIPM}, {Method: driver.FeasibleIPM}, {Method: driver.FeasibleQRIPM, NesterovTodd: true},
		{Method: driver.KPS}, {Method: driver.KPS, Encoding: "arrowhead"},
	} {
		settings.Backend, settings.SkipCosts = driver.CircuitBackend, true
		if got := solved(t, distanceToLine(), settings).Answer.Objective; math.Abs(got-2) > 2e-3 {
			t.Errorf("%+v: the objective is %g, want 2", settings, got)
		}
	}
}

func TestWaterfallRunsFromThePublishedDesignToTheTunedOne(t *testing.T) {
	program := generatedPortfolio(t, nil, 2)
	for _, method := range []driver.Method{driver.InfeasibleIPM, driver.FeasibleQRIPM} {
		settings := driver.Settings{Method: method, Backend: driver.ModelBackend, Gap: 1e-6, SkipCosts: true}
		stages, err := driver.Waterfall(t.Context(), program, settings)
		if err != nil {
			t.Fatal(err)
		}
		for _, stage := range stages {
			if stage.Result.Status != driver.Optimal {
				t.Errorf("%s, %s: %s", method, stage.Name, stage.Result.Reason)
			}
		}
		for design, stage := range map[driver.Design]driver.Stage{driver.Published: stages[0], driver.Tuned: stages[len(stages)-1]} {
			settings.Design = design
			want := solved(t, program, settings)
			if stage.Result.CircuitRuns.Cmp(want.CircuitRuns) != 0 || stage.Result.Answer.Objective != want.Answer.Objective {
				t.Errorf("%s: the stage %q is not the %s design", method, stage.Name, design)
			}
		}
	}
	if _, err := driver.Waterfall(t.Context(), program, driver.Settings{Encoding: "lookup"}); !errors.Is(err, driver.ErrBadRequest) {
		t.Errorf("a waterfall with its encoding fixed gives %v", err)
	}
}
