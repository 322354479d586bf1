package barrier

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

func model(published bool) *backend.Backend {
	config := backend.Config{Kind: backend.Model, Solver: backend.KernelReflection, Encoding: "sparse", SkipCosts: true}
	if published {
		config.Solver, config.Encoding, config.ProvenSteps = backend.Adiabatic, "min-depth", true
	}
	return backend.New(config)
}

func solve(t *testing.T, p *problems.SDP, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), p, model(options.Published), options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func requireOptimum(t *testing.T, result *Result, want, tolerance float64) {
	t.Helper()
	if result.Status != StatusOptimal || math.Abs(result.Answer.Objective-want) > tolerance*math.Abs(want) {
		t.Errorf("got %s (%s) with %+v, want %g", result.Status, result.Reason, result.Answer, want)
	}
}

func TestPlantedOptimaAreFound(t *testing.T) {
	for seed := range uint64(24) {
		// Few constraints leave X without a bound, and many leave y without one.
		p, want := planted(seed, 5, 1+int(seed%4), 2+int(seed%6)*3)
		requireOptimum(t, solve(t, p, Options{}), want, ModelTolerance)
	}
}

func TestEveryVariantFindsTheCyclesValue(t *testing.T) {
	p, want := cycleCut(5)
	for _, options := range []Options{{Gap: 1e-8}, {Gap: 1e-4, Composed: true}, {Gap: 1e-6, ClassicalProducts: true}, {Gap: 1e-6, TraceBound: 0.01}} {
		requireOptimum(t, solve(t, p, options), want, options.Gap)
	}
	result, err := SolveClassically(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	requireOptimum(t, result, want, ModelTolerance)
}

func TestThePublishedDesignKeepsLemma61(t *testing.T) {
	p, want := cycleCut(3)
	result := solve(t, p, Options{Published: true, Gap: 0.02, TraceBound: 3})
	requireOptimum(t, result, want, 0.02)
	growth := 1 + 0.1/(20*math.Sqrt(3+2))
	for i, step := range result.History {
		if !step.Conditions.Hold() || math.Abs(step.Gap*math.Pow(growth, float64(i+1))-1) > 1e-9 {
			t.Fatalf("iteration %d: %+v", i, step)
		}
	}
}

func TestThePublishedDesignNamesATraceBoundThatIsTooSmall(t *testing.T) {
	p, _ := cycleCut(3)
	if result := solve(t, p, Options{Published: true, Gap: 0.05, TraceBound: 0.1}); result.Status != StatusStopped ||
		!strings.Contains(result.Reason, "trace bound") {
		t.Errorf("got %s: %s", result.Status, result.Reason)
	}
}

func TestDegenerateProgramsGetTheirStatus(t *testing.T) {
	type v = []float64
	for name, c := range map[string]struct {
		program *problems.SDP
		status  Status
		optimum float64
	}{
		"y ≥ 1 and y ≤ 0":           {diagonal(v{1}, v{1, 0}, v{1, -1}), StatusInfeasible, 0},
		"least −y over y ≥ 1":       {diagonal(v{-1}, v{1}, v{1}), StatusUnbounded, 0},
		"a ray, and no point":       {diagonal(v{0, -1}, v{1, 0, 0}, v{1, -1, 0}, v{0, 0, 1}), StatusInfeasible, 0},
		"a variable in no row":      {diagonal(v{1, 1}, v{1}, v{1}, v{0}), StatusUnbounded, 0},
		"no variable in any row":    {diagonal(v{1}, v{-1}, v{0}), StatusUnbounded, 0},
		"no interior":               {diagonal(v{1}, v{2, -2}, v{1, -1}), StatusOptimal, 2},
		"a repeat at another cost":  {diagonal(v{1, 2}, v{3}, v{1}, v{1}), StatusUnbounded, 0},
		"a repeated variable":       {diagonal(v{1, 1}, v{3}, v{1}, v{1}), StatusOptimal, 3},
		"data of very unlike sizes": {diagonal(v{1e-6, 1e5}, v{1e4, 1e-3}, v{1e-3, 0}, v{0, 1e2}), StatusOptimal, 11},
	} {
		t.Run(name, func(t *testing.T) {
			result := solve(t, c.program, Options{})
			if c.status == StatusOptimal {
				requireOptimum(t, result, c.optimum, ModelTolerance)
			} else if result.Status != c.status || result.Certificate.Error > certificateTolerance {
				t.Errorf("got %s (%s), want %s", result.Status, result.Reason, c.status)
			}
		})
	}
}

func TestScalesBeyondDoublesAreRefused(t *testing.T) {
	for _, c := range []struct{ data, bound float64 }{{1e200, 0}, {1e-200, 0}, {1, 1e-300}, {1, math.Inf(1)}} {
		p := diagonal([]float64{c.data}, []float64{c.data}, []float64{1})
		if _, err := Solve(t.Context(), p, model(false), Options{TraceBound: c.bound}); !errors.Is(err, ErrScale) {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}

func TestTheHistoryHoldsEveryRun(t *testing.T) {
	p, _ := cycleCut(5)
	quantum := model(false)
	result, err := Solve(t.Context(), p, quantum, Options{MaxIterations: 5})
	if err != nil || result.Status != StatusStopped || len(result.History) != 5 || result.Answer == nil {
		t.Fatalf("got %+v (%v)", result, err)
	}
	runs := 0.0
	for _, step := range result.History {
		runs += step.Runs
	}
	if runs == 0 || runs != quantum.Ledger.Runs {
		t.Errorf("the history has %g runs, and the ledger %g", runs, quantum.Ledger.Runs)
	}
}

func TestAnEndedContextStopsTheSolve(t *testing.T) {
	p, _ := cycleCut(5)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	if _, err := Solve(ctx, p, model(false), Options{Progress: func(int, float64) { cancel() }}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkCycle(b *testing.B) {
	p, _ := cycleCut(101)
	for b.Loop() {
		if _, err := Solve(b.Context(), p, model(false), Options{}); err != nil {
			b.Fatal(err)
		}
	}
}
