package backend

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// plantedSystem loads on the model a random matrix whose singular values span
// the given ratio, and returns it with a right-hand side and its solution.
func plantedSystem(t *testing.T, solver Solver, seed uint64, dim int, ratio float64) (system *System, rhs, solution []float64) {
	t.Helper()
	random := rand.New(rand.NewPCG(seed, 7))
	g, planted := mat.NewDense(dim, dim, nil), mat.NewVecDense(dim, nil)
	g.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, g)
	var svd mat.SVD
	svd.Factorize(g, mat.SVDFull)
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	left.Apply(func(_, j int, v float64) float64 { return v * math.Pow(ratio, -float64(j)/float64(dim-1)) }, &left)
	g.Mul(&left, right.T())
	for i := range dim {
		planted.SetVec(i, random.NormFloat64())
	}
	var product mat.VecDense
	product.MulVec(g, planted)
	config := Config{Kind: Model, Solver: solver, Encoding: "multiplexed", Seed: seed, SkipCosts: true}
	system, err := New(config).Load(t.Context(), Matrix{Entries: g})
	if err != nil {
		t.Fatal(err)
	}
	return system, product.RawVector().Data, planted.RawVector().Data
}

func TestSolveMeetsItsErrorAtAnyConditionNumber(t *testing.T) {
	const wanted, mostRounds = 1e-3, 25
	for _, solver := range []Solver{KernelReflection, Adiabatic} {
		for seed := range uint64(24) {
			ratio := math.Pow(10, float64(seed%12))
			system, rhs, want := plantedSystem(t, solver, seed, 2+3*int(seed), ratio)
			got, err := system.Solve(t.Context(), rhs, wanted)
			if err != nil {
				t.Fatalf("%s, seed %d: %v", solver, seed, err)
			}
			if miss := floats.Distance(got.Solution, want, 2) / floats.Norm(want, 2); miss > wanted || got.Rounds > mostRounds {
				t.Errorf("%s, seed %d: error %g after %d rounds", solver, seed, miss, got.Rounds)
			}
		}
	}
}

func TestTomographyAndNormEstimatesMeetTheirPrecision(t *testing.T) {
	for _, solver := range []Solver{KernelReflection, Adiabatic} {
		for i, precision := range []float64{0.5, 0.05, 1e-4, 1e-9} {
			system, rhs, want := plantedSystem(t, solver, uint64(i), 20, 100)
			direction, err := system.Tomography(t.Context(), rhs, precision)
			if err != nil {
				t.Fatal(err)
			}
			if runs := system.backend.Ledger.Runs; runs < 2*TomographyShots(20, precision) {
				t.Errorf("%s: only %g runs were charged", solver, runs)
			}
			length := floats.Norm(want, 2)
			if miss := floats.Distance(floats.ScaleTo(direction, length, direction), want, 2) / length; miss > precision {
				t.Errorf("%s: tomography to %g is off by %g", solver, precision, miss)
			}
			estimate, err := system.EstimateNorm(t.Context(), rhs, 0, precision/10)
			if err != nil || math.Abs(estimate/length-1) > 0.4*precision {
				t.Errorf("%s: norm %g to %g, want %g (%v)", solver, estimate, precision/10, length, err)
			}
		}
	}
}

func TestTheRippleHasTheSizeOfThePolynomialsError(t *testing.T) {
	const eps, trials = 0.05, 20
	var exactError, rippleError float64
	for seed := range uint64(trials) {
		system, rhs, x := plantedSystem(t, KernelReflection, seed, 30, 30)
		run := Run{Vector: rhs, Guess: system.Alpha * floats.Norm(x, 2) / floats.Norm(rhs, 2)}
		ideal := system.reflectWithRipple(run)
		run.FilterEps = eps
		solver, err := system.solver(run)
		if err != nil {
			t.Fatal(err)
		}
		miss := floats.Distance(system.modelState(solver, run), ideal, 2)
		if miss > reflectionErrorFactor*eps {
			t.Errorf("seed %d: the polynomial is off by %g", seed, miss)
		}
		exactError += miss
		rippleError += floats.Distance(system.reflectWithRipple(run), ideal, 2)
	}
	if ratio := rippleError / exactError; ratio < 0.9 || ratio > 1.25 {
		t.Errorf("the ripple's error is %g of the polynomial's", ratio)
	}
}
