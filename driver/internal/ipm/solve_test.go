package ipm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

func model(solver backend.Solver, seed uint64) *backend.Backend {
	return backend.New(backend.Config{Kind: backend.Model, Solver: solver, Encoding: "sparse", Seed: seed, SkipCosts: true})
}

func mustSolve(t *testing.T, program *problems.ConeProgram, quantum *backend.Backend, options Options) *Result {
	t.Helper()
	result, err := Solve(t.Context(), program, quantum, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func wantOptimum(t *testing.T, result *Result, optimum, tolerance float64) {
	t.Helper()
	if result.Status != StatusOptimal || math.Abs(result.Answer.Objective-optimum) > tolerance {
		t.Errorf("got %s %s with the objective %.10g, want %.10g", result.Status, result.Reason, result.Answer.Objective, optimum)
	}
}

// plantedProgram builds a program around complementary x and s, and returns its
// optimum. A hard one has badly scaled rows, and cones where both x and s are 0.
func plantedProgram(random *rand.Rand, c cones, equations int, hard bool) (*problems.ConeProgram, float64) {
	x, s := insidePoint(random, c), insidePoint(random, c)
	for start, end := range c.spans() {
		switch kind := random.IntN(4); {
		case kind == 0 && end > start+1:
			x[start] = tailNorm(x[start:end])
			floats.ScaleTo(s[start:end], -s[start], x[start:end])
			s[start] = -s[start]
		case kind == 1 && hard:
			clear(x[start:end])
			clear(s[start:end])
		case kind == 2 && start > 0:
			clear(x[start:end])
		default:
			clear(s[start:end])
		}
	}
	a, y := mat.NewDense(equations, len(x), gaussian(random, equations*len(x))), gaussian(random, equations)
	for i := range equations {
		if hard {
			scale := math.Pow(10, 6*random.Float64()-3)
			floats.Scale(scale, a.RawRowView(i))
			y[i] /= scale
		}
	}
	cost := linalg.Plus(apply(a.T(), y), 1, s)
	return &problems.ConeProgram{Name: "planted", A: a, B: apply(a, x), C: cost, Cones: c}, floats.Dot(cost, x)
}

func randomCones(random *rand.Rand, count, largest int) cones {
	c := make(cones, count)
	for i := range c {
		c[i] = 1 + random.IntN(2)*random.IntN(largest)
	}
	return c
}

func TestTunedMethodsFindPlantedOptima(t *testing.T) {
	for _, method := range Methods() {
		for seed := range uint64(12) {
			t.Run(fmt.Sprint(method, seed), func(t *testing.T) {
				random := rand.New(rand.NewPCG(seed, 5))
				c := randomCones(random, 3+random.IntN(8), 5)
				program, optimum := plantedProgram(random, c, 1+random.IntN(c.dim()-1), seed%2 == 1)
				solver := []backend.Solver{backend.KernelReflection, backend.Adiabatic}[seed/2%2]
				result := mustSolve(t, program, model(solver, seed), Options{Method: method, Levers: Tuned(), NesterovTodd: seed%3 == 0})
				wantOptimum(t, result, optimum, 1e-5*math.Abs(optimum))
			})
		}
	}
}

func TestEachLeverCanBeLeftOut(t *testing.T) {
	program, optimum := plantedProgram(rand.New(rand.NewPCG(1, 6)), cones{1, 3, 1, 1}, 3, false)
	for field := range reflect.TypeFor[Levers]().Fields() {
		t.Run(field.Name, func(t *testing.T) {
			levers := Tuned()
			reflect.ValueOf(&levers).Elem().FieldByName(field.Name).SetBool(false)
			result := mustSolve(t, program, model(backend.KernelReflection, 1), Options{Method: Infeasible, Levers: levers})
			wantOptimum(t, result, optimum, 1e-5*math.Abs(optimum))
		})
	}
}

func TestPublishedLoopsTakeThePapersSteps(t *testing.T) {
	const gap = 1e-7
	program := syntheticPortfolio(t, 2)
	reference, err := SolveClassically(t.Context(), program)
	if err != nil {
		t.Fatal(err)
	}
	for _, method := range []Method{Infeasible, Feasible, FeasibleQR} {
		quantum := model(backend.Adiabatic, 1)
		result := mustSolve(t, program, quantum, Options{Method: method, Gap: gap})
		wantOptimum(t, result, reference.Answer.Objective, 1e-6)
		// ⌈ln(1e-7)/ln(1 − 1/(20·√14))⌉ for seven cones.
		if got := len(result.History); got != 1199 && got != 1198 {
			t.Errorf("%s took %d iterations, want 1199", method, got)
		}
		runs := 0.0
		for _, step := range result.History {
			if step.Distance > narrowNeighbourhood || method.feasible() && step.Infeasibility > roundoff {
				t.Fatalf("%s left its neighbourhood: %+v", method, step)
			}
			for xi := step.Xi; xi < 1; xi *= 2 {
				runs += 2 * backend.TomographyShots(step.Dim, xi)
			}
		}
		if runs != quantum.Ledger.Runs {
			t.Errorf("%s: the ledger has %g runs, and the attempts add up to %g", method, quantum.Ledger.Runs, runs)
		}
	}
}

func TestPublishedKPSKeepsToItsTheorem(t *testing.T) {
	program, optimum := plantedProgram(rand.New(rand.NewPCG(2, 6)), cones{1, 3}, 2, false)
	result := mustSolve(t, program, model(backend.Adiabatic, 1), Options{Method: KPS, Gap: 1e-5})
	wantOptimum(t, result, optimum, 1e-3*math.Abs(optimum))
	for i, step := range result.History[1:] {
		// Theorem 4 keeps the distance under η = 0.01, and the gap falls by 0.01/√r.
		fall := (1 - step.Gap/result.History[i].Gap) * math.Sqrt2
		if step.Distance > 0.01 || math.Abs(fall-0.01) > 0.001 {
			t.Fatalf("iteration %d has the distance %g and the fall %g", i+1, step.Distance, fall)
		}
		if step.Zeta < 0.99 || step.Zeta > math.Sqrt(float64(step.Dim)) || step.SpectralKappa < 1 || !(step.Delta > 0) {
			t.Fatalf("iteration %d has impossible parameters: %+v", i+1, step)
		}
	}
}

func TestRaysAreToldApart(t *testing.T) {
	for _, c := range []struct {
		name    string
		a, b, c []float64
		cones   []int
		want    Status
	}{
		{"negative sum", []float64{1, 1, 1}, []float64{-1}, []float64{1, 2, 3}, []int{1, 1, 1}, StatusInfeasible},
		{"outside the cone", []float64{1, 0, 0, 0, 1, 1}, []float64{1, 3}, []float64{0, 1, 0}, []int{3}, StatusInfeasible},
		{"open line", []float64{1, -3, 1}, []float64{2}, []float64{-1, 1, 5}, []int{1, 1, 1}, StatusUnbounded},
		{"open cone", []float64{0, 0, 1}, []float64{2}, []float64{1, -2, 0}, []int{3}, StatusUnbounded},
		{"a ray but no point", []float64{1, -1, 0, 0, 0, 0, 1, 1}, []float64{0, -0.01}, []float64{-9, -9, 0, 0}, []int{1, 1, 1, 1}, StatusInfeasible},
	} {
		program := &problems.ConeProgram{Name: c.name, A: mat.NewDense(len(c.b), len(c.c), c.a), B: c.b, C: c.c, Cones: c.cones}
		for _, options := range []Options{
			{Method: Infeasible}, {Method: Infeasible, Levers: Tuned(), Gap: 0.01},
			{Method: Infeasible, Levers: Tuned()}, {Method: Feasible, Levers: Tuned()},
			{Method: FeasibleQR, Levers: Tuned()}, {Method: KPS, Levers: Tuned()},
		} {
			result := mustSolve(t, program, model(backend.KernelReflection, 1), options)
			if result.Status != c.want || string(result.Certificate.Verdict) != string(c.want) {
				t.Errorf("%s, %+v: got %s %s", c.name, options, result.Status, result.Reason)
			}
		}
	}
}

// TestTheAnswerComesFromTheMeasurements scrambles the signs that are read. What is
// done classically between the read-outs must not be able to make up for that.
func TestTheAnswerComesFromTheMeasurements(t *testing.T) {
	for _, method := range Methods() {
		quantum, random := model(backend.KernelReflection, 1), rand.New(rand.NewPCG(1, 1))
		quantum.BeforeRun = func(system *backend.System, run backend.Run) error {
			for i := range system.Dim {
				run.Reference[i] *= float64(1 - 2*random.IntN(2))
			}
			return nil
		}
		result := mustSolve(t, syntheticPortfolio(t, 3), quantum, Options{Method: method, Levers: Tuned()})
		if result.Status != StatusStopped || len(result.History) > 1 {
			t.Errorf("%s: got %s after %d iterations", method, result.Status, len(result.History))
		}
	}
}

func TestStoppingRules(t *testing.T) {
	program, tuned := syntheticPortfolio(t, 3), Options{Method: Infeasible, Levers: Tuned()}
	run := func(change func(*Options)) *Result {
		options := tuned
		change(&options)
		return mustSolve(t, program, model(backend.KernelReflection, 1), options)
	}
	if r := run(func(o *Options) { o.MaxIterations = 2 }); r.Status != StatusStopped || len(r.History) != 2 {
		t.Errorf("with a limit of 2: %s after %d iterations", r.Status, len(r.History))
	}
	if r := run(func(o *Options) { o.Gap = 0.05 }); r.Status != StatusStopped || r.Extremes().Gap > 0.05 {
		t.Errorf("at a gap of 0.05: %s at %g", r.Status, r.Extremes().Gap)
	}
	if r := run(func(o *Options) { o.Gap = 1e-10 }); r.Status != StatusOptimal || r.Extremes().Gap > 1e-10 {
		t.Errorf("at a gap of 1e-10: %s at %g", r.Status, r.Extremes().Gap)
	}
	if r := run(func(o *Options) { o.Gap = 1e-200 }); r.Status != StatusStopped || !r.Answer.Within(fineTolerance) {
		t.Errorf("at a gap out of reach: %s with %+v", r.Status, r.Answer)
	}
	if first, second := run(func(*Options) {}), run(func(*Options) {}); !reflect.DeepEqual(first.History, second.History) {
		t.Error("one seed gave two histories")
	}

	ctx, cancel := context.WithCancel(t.Context())
	tuned.Progress = func(Iteration, float64) { cancel() }
	if _, err := Solve(ctx, program, model(backend.KernelReflection, 1), tuned); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve gave %v", err)
	}
}
