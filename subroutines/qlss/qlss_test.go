package qlss

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/spec"
)

// Before lowering the rotations are exact, so only the polynomial's error is left.
func TestGeneratorsMeetTightContracts(t *testing.T) {
	for _, generator := range Generators() {
		for _, request := range generator.Checks {
			t.Run(fmt.Sprint(generator.Name, request.Style, request.Size), func(t *testing.T) {
				request.Eps = 1e-4
				circuit, err := generator.Build(request)
				if err != nil {
					t.Fatal(err)
				}
				if circuit.Contract.Eps > request.Eps {
					t.Errorf("claims an error of %g", circuit.Contract.Eps)
				}
				circuittest.Check(t, circuit)
			})
		}
	}
}

// The minimum-depth circuits leave workspace dirty outside the block, which every
// reflection must cover.
func TestSolversWithDirtyWorkspace(t *testing.T) {
	for _, style := range []string{adiabaticStyle, reflectionStyle} {
		circuit, err := onInstance(buildSolver)(spec.Request{
			Options: spec.Options{Eps: 1e-3}, Style: style, Size: 2, Values: map[string]string{"encoding": "min-depth"},
		})
		if err != nil {
			t.Fatal(err)
		}
		circuittest.Check(t, circuit)
	}
}

func TestShortWalkSucceedsHalfTheTime(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		n := 2 + random.IntN(4)
		matrix := mat.NewDense(n, n, nil)
		matrix.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, matrix)
		p, err := newInstance(spec.Request{Matrices: map[string]*mat.Dense{"matrix": matrix}})
		if err != nil {
			t.Fatal(err)
		}
		solver, _ := NewAdiabatic(p.kappa, 0.1)
		if overlap := solver.Overlap(p.scaled, p.rhs, p.direction(1)); overlap < math.Sqrt(0.5) {
			t.Errorf("seed %d, κ = %.3g: overlap %.3f", seed, p.kappa, overlap)
		}
	}
}

func callsOf(name string, cost passes.Resources) int64 {
	if cost.Name == name {
		return cost.Calls.Int64()
	}
	var calls int64
	for _, child := range cost.Children {
		calls += callsOf(name, child)
	}
	return calls
}

func TestCallsAreThoseOfTheCircuit(t *testing.T) {
	marker := func(name string) *ir.Routine {
		b := ir.NewBuilder(name)
		b.Port(spec.DataPort, 1)
		b.Port(spec.BlockPort, 1)
		return b.Build()
	}
	adiabatic, _ := NewAdiabatic(5, 0.01)
	reflection, _ := NewKernelReflection(5, 2, 0.01)
	for _, solver := range []Solver{adiabatic, reflection} {
		solution := solver.Build(spec.BlockEncoding{Routine: marker("a")}, spec.StatePrep{Routine: marker("b")}, 0.1)
		lowered, err := passes.Lower(t.Context(), solution.Routine, 0)
		if err != nil {
			t.Fatal(err)
		}
		cost, _ := passes.Count(t.Context(), lowered)
		if encodings, preparations := solver.Calls(); callsOf("a", cost) != encodings || callsOf("b", cost) != preparations {
			t.Errorf("%T states %d and %d calls, and makes %d and %d",
				solver, encodings, preparations, callsOf("a", cost), callsOf("b", cost))
		}
	}
}

func TestBadSystemsAreRefused(t *testing.T) {
	matrix := func(rows int, values ...float64) map[string]*mat.Dense {
		return map[string]*mat.Dense{"matrix": mat.NewDense(rows, len(values)/rows, values)}
	}
	for cause, request := range map[string]spec.Request{
		"singular":     {Matrices: matrix(2, 1, 2, 2, 4)},
		"square":       {Matrices: matrix(1, 1, 2)},
		"3 entries":    {Matrices: matrix(2, 1, 0, 0, 1), Vectors: map[string][]float64{"vector": {1, 2, 3}}},
		"is zero":      {Vectors: map[string][]float64{"vector": {0, 0}}},
		"is below":     {Values: map[string]string{"kappa": "1.01"}},
		"not a number": {Values: map[string]string{"guess": "many"}},
		"and 1024":     {Size: 5000},
	} {
		request.Eps, request.Style = 0.1, reflectionStyle
		if _, err := onInstance(buildSolver)(request); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}
