package driver_test

import (
	"errors"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver"
	"qcompile/internal/sharedtest"
	"qcompile/passes"
	"qcompile/problems"
	"qcompile/subroutines/spec"
)

func solved(t *testing.T, problem problems.Problem, settings driver.Settings) *driver.Result {
	t.Helper()
	result, err := driver.Solve(t.Context(), problem, settings)
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != driver.Optimal {
		t.Fatalf("%s: %s", result.Status, result.Reason)
	}
	return result
}

func generatedPortfolio(t *testing.T, prices *problems.Prices, assets int) *problems.ConeProgram {
	t.Helper()
	options := problems.DefaultPortfolioOptions()
	options.Assets = assets
	program, err := problems.NewPortfolio(prices, options)
	if err != nil {
		t.Fatal(err)
	}
	return program
}

func TestTinyLPIsSolvedGateByGate(t *testing.T) {
	gates := solved(t, problems.TinyLP(), driver.Settings{Backend: driver.GatesBackend})
	if math.Abs(gates.Answer.Objective-1) > 1e-3 || !gates.Resources.Exact {
		t.Errorf("objective %g, exact %v", gates.Answer.Objective, gates.Resources.Exact)
	}
	// One state and one seed give the same shots, and so the same solve.
	fused := solved(t, problems.TinyLP(), driver.Settings{Backend: driver.CircuitBackend})
	if fused.Resources.TCount.Cmp(gates.Resources.TCount) != 0 || fused.Answer.Objective != gates.Answer.Objective {
		t.Errorf("fused: %g for %v T; gates: %g for %v T",
			fused.Answer.Objective, fused.Resources.TCount, gates.Answer.Objective, gates.Resources.TCount)
	}
}

// The optimum is that of the reference solvers.
func TestTwoRealAssetsOnCircuits(t *testing.T) {
	prices, err := problems.ReadPrices(sharedtest.Path(t, "problems/portfolio/stock_prices.csv"))
	if err != nil {
		t.Fatal(err)
	}
	answer := solved(t, generatedPortfolio(t, prices, 2), driver.Settings{Backend: driver.CircuitBackend, Gap: 1e-5}).Answer
	if math.Abs(answer.Objective-0.0190053) > 2e-5 || !floats.EqualApprox(answer.Values, []float64{0.55, 0.45}, 0.005) {
		t.Errorf("objective %g at %v", answer.Objective, answer.Values)
	}
}

// Every construction that an estimate can use solves a system on circuits.
func TestEachTunedConstructionSolvesOnCircuits(t *testing.T) {
	system, _ := problems.RandomLinearSystem(4, 1)
	var want mat.VecDense
	if err := want.SolveVec(system.A, mat.NewVecDense(4, system.B)); err != nil {
		t.Fatal(err)
	}
	for _, settings := range []driver.Settings{
		{Encoding: "sparse"}, {Encoding: "sparse", Minimize: spec.TDepth}, {Encoding: "sparse", Minimize: spec.Qubits},
		{Encoding: "lookup"}, {Encoding: "multiplexed", Solver: driver.Adiabatic},
	} {
		settings.Backend, settings.Gap = driver.CircuitBackend, 0.02
		got := solved(t, system, settings).Answer.Values
		if miss := floats.Distance(got, want.RawVector().Data, 2) / want.Norm(2); miss > settings.Gap {
			t.Errorf("%+v: the solution is off by %g", settings, miss)
		}
	}
}

func TestStepIsTheCircuitThatSolveRuns(t *testing.T) {
	system, _ := problems.RandomLinearSystem(3, 1)
	// So coarse an error takes one read-out, which is then the longest run.
	settings := driver.Settings{Backend: driver.CircuitBackend, Gap: 0.9}
	result := solved(t, system, settings)
	circuit, err := driver.Step(t.Context(), system, settings, 1, driver.Variant{})
	if err != nil {
		t.Fatal(err)
	}
	cost, err := passes.Count(t.Context(), circuit.Routine)
	if err != nil || cost.TCount.Cmp(result.LongestRun.TCount) != 0 || cost.Qubits != result.LongestRun.Qubits {
		t.Errorf("the step has %v T, and the solve ran %v (%v)", cost.TCount, result.LongestRun.TCount, err)
	}
	if _, err := driver.Step(t.Context(), system, settings, 2, driver.Variant{}); !errors.Is(err, driver.ErrBadRequest) {
		t.Errorf("a second iteration gives %v", err)
	}
}

func TestASeedGivesOneResultOnAnyNumberOfCores(t *testing.T) {
	program, settings := generatedPortfolio(t, nil, 4), driver.Settings{Backend: driver.ModelBackend, Seed: 5}
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := solved(t, program, settings)
	runtime.GOMAXPROCS(4)
	if !reflect.DeepEqual(one, solved(t, program, settings)) {
		t.Error("the results differ")
	}
}

func TestAutoChoosesBySize(t *testing.T) {
	for assets, want := range map[int]driver.Backend{0: driver.CircuitBackend, 20: driver.ModelBackend} {
		var problem problems.Problem = problems.TinyLP()
		if assets > 0 {
			problem = generatedPortfolio(t, nil, assets)
		}
		if result := solved(t, problem, driver.Settings{SkipCosts: true}); result.Settings.Backend != want || result.BackendReason == "" {
			t.Errorf("%v went to %s, because %q", problem, result.Settings.Backend, result.BackendReason)
		}
	}
}

func TestBadRequestsAreNamed(t *testing.T) {
	for cause, settings := range map[string]driver.Settings{
		`no method "newton"`:   {Method: "newton"},
		"solves only":          {Method: driver.LinearSolve},
		"not between 0 and 1":  {Gap: math.NaN()},
		"too long and wide":    {Design: driver.Published, Backend: driver.GatesBackend},
		"too large for the":    {Backend: driver.GatesBackend},
		`no encoding "fourier`: {Encoding: "fourier"},
		"have arrowhead":       {Encoding: "arrowhead", Method: driver.FeasibleQRIPM},
	} {
		_, err := driver.Solve(t.Context(), generatedPortfolio(t, nil, 40), settings)
		if !errors.Is(err, driver.ErrBadRequest) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
