package mw

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"qcompile/driver/internal/backend"
	"qcompile/internal/sharedtest"
	"qcompile/problems"
)

// maxCut returns the Goemans–Williamson program of a graph with unit edges.
func maxCut(vertices int, edges ...[2]int) *problems.SDP {
	p := &problems.SDP{Name: "graph", Blocks: []problems.Block{{Size: vertices}}}
	degrees := make([]float64, vertices)
	for _, edge := range edges {
		p.C = append(p.C, problems.Entry{Row: edge[0], Column: edge[1], Value: -0.25})
		degrees[edge[0]]++
		degrees[edge[1]]++
	}
	for i, degree := range degrees {
		p.C = append(p.C, problems.Entry{Row: i, Column: i, Value: degree / 4})
		p.A, p.B = append(p.A, problems.SparseMatrix{{Row: i, Column: i, Value: 1}}), append(p.B, 1)
	}
	return p
}

// The paw is a triangle, worth 9/4 at angles of 120°, with an edge hanging from it.
var paw = maxCut(4, [2]int{0, 1}, [2]int{1, 2}, [2]int{0, 2}, [2]int{2, 3})

const pawValue = 3.25

// diagonal returns "maximise c·x subject to rows·x = b, x ≥ 0".
func diagonal(c, b []float64, rows ...[]float64) *problems.SDP {
	entries := func(v []float64) (m problems.SparseMatrix) {
		for i, value := range v {
			m = append(m, problems.Entry{Row: i, Column: i, Value: value})
		}
		return m
	}
	p := &problems.SDP{Name: "LP", Blocks: []problems.Block{{Size: len(c), Diagonal: true}}, C: entries(c), B: b}
	for _, row := range rows {
		p.A = append(p.A, entries(row))
	}
	return p
}

func freeModel() backend.Config { return backend.Config{Kind: backend.Model, Seed: 1, SkipCosts: true} }

func solve(t *testing.T, program *problems.SDP, config backend.Config, options Options) (Result, *backend.Backend) {
	t.Helper()
	quantum := backend.New(config)
	result, err := Solve(t.Context(), program, quantum, options)
	if err != nil {
		t.Fatal(err)
	}
	return result, quantum
}

// checkBracket holds a result to an optimum that was found some other way.
func checkBracket(t *testing.T, result Result, optimum, gap float64) {
	t.Helper()
	answer := result.Answer
	if !result.Closed || answer == nil {
		t.Fatalf("the bracket did not close: %+v", result)
	}
	const tolerance = 1e-9
	low, high := min(answer.Objective, answer.DualObjective), max(answer.Objective, answer.DualObjective)
	if slack := tolerance * math.Abs(optimum); low > optimum+slack || high < optimum-slack || high-low > gap*math.Abs(optimum)+slack {
		t.Errorf("the bracket is [%g, %g], for an optimum of %g and a gap of %g", low, high, optimum, gap)
	}
	if answer.PrimalResidual > tolerance || answer.DualResidual > tolerance {
		t.Errorf("the ends miss the constraints by %g and %g", answer.PrimalResidual, answer.DualResidual)
	}
}

func TestEveryDesignBracketsMaxCut(t *testing.T) {
	for name, options := range map[string]Options{
		"tuned": {Gap: 0.02}, "with search": {Gap: 0.05, Search: true}, "published": {Gap: 0.2, Published: true},
	} {
		t.Run(name, func(t *testing.T) {
			result, _ := solve(t, paw, freeModel(), options)
			checkBracket(t, result, pawValue, options.Gap)
		})
	}
}

func TestFiveCycle(t *testing.T) {
	// Its vectors lie at angles of 4π/5.
	result, _ := solve(t, maxCut(5, [2]int{0, 1}, [2]int{1, 2}, [2]int{2, 3}, [2]int{3, 4}, [2]int{0, 4}), freeModel(), Options{})
	checkBracket(t, result, 2.5*(1-math.Cos(4*math.Pi/5)), DefaultGap)
}

func TestCircuitsBracketMaxCutAndChargeForIt(t *testing.T) {
	const gap = 0.1
	result, quantum := solve(t, paw, backend.Config{Kind: backend.Circuit, Seed: 1}, Options{Gap: gap})
	checkBracket(t, result, pawValue, gap)
	rows := quantum.Ledger.Cost.Children
	if len(rows) != 2 || rows[0].Calls.Int64() != int64(result.Iterations) {
		t.Fatalf("%d iterations left the ledger with %d rows, the first of %v requests", result.Iterations, len(rows), rows[0].Calls)
	}
	if runs := rows[0].Children[0].Calls.Int64() + rows[1].Children[0].Calls.Int64(); float64(runs) != quantum.Ledger.Runs {
		t.Errorf("%d of %g runs were costed", runs, quantum.Ledger.Runs)
	}
}

func TestLinearProgramOnEveryBackEnd(t *testing.T) {
	// The best vertex is (0, 1, 1).
	program := diagonal([]float64{1, 3, -1}, []float64{2, 0}, []float64{1, 1, 1}, []float64{0, 1, -1})
	for _, config := range []backend.Config{
		{Kind: backend.Gates}, {Kind: backend.Circuit}, {Kind: backend.Circuit, Encoding: "lookup"}, {Kind: backend.Model, Encoding: "sparse"},
	} {
		for _, search := range []bool{false, true} {
			t.Run(fmt.Sprint(config.Kind, config.Encoding, search), func(t *testing.T) {
				result, _ := solve(t, program, config, Options{Gap: 0.3, Search: search})
				checkBracket(t, result, 2, 0.3)
			})
		}
	}
}

func TestRandomLinearProgramsAgreeWithSimplex(t *testing.T) {
	for seed := range uint64(8) {
		cone, err := problems.RandomConeProgram([]int{1, 1, 1, 1, 1}, 1+int(seed%3), seed)
		if err != nil {
			t.Fatal(err)
		}
		optimum, _, err := lp.Simplex(cone.C, mat.DenseCopyOf(cone.A), cone.B, 0, nil)
		if err != nil {
			t.Fatal(err)
		}
		program, err := cone.SDP()
		if err != nil {
			t.Fatal(err)
		}
		result, _ := solve(t, program, freeModel(), Options{Gap: 0.1})
		checkBracket(t, result, optimum, 0.1)
	}
}

func TestKarate(t *testing.T) {
	graph, err := problems.ReadGraph(sharedtest.Path(t, "problems/graphs/karate.txt"))
	if err != nil {
		t.Fatal(err)
	}
	program, err := problems.NewMaxCut(graph, 1)
	if err != nil {
		t.Fatal(err)
	}
	result, _ := solve(t, program, freeModel(), Options{})
	// The optimum is CSDP's.
	checkBracket(t, result, 63.489462, DefaultGap)
}

func TestProgramsWithNoOptimum(t *testing.T) {
	// As in SDPA, the user's program is the one in y, so the verdicts are its.
	for name, c := range map[string]struct {
		program *problems.SDP
		want    problems.Verdict
	}{
		"no X":           {diagonal([]float64{1, 1}, []float64{-1}, []float64{1, 2}), problems.Unbounded},
		"no y":           {diagonal([]float64{1, 1}, []float64{1}, []float64{1, -1}), problems.Infeasible},
		"zero equal one": {diagonal([]float64{1, 1}, []float64{1, 1}, []float64{1, 1}, []float64{0, 0}), problems.Unbounded},
	} {
		if result, _ := solve(t, c.program, freeModel(), Options{}); result.Certificate == nil || result.Certificate.Verdict != c.want {
			t.Errorf("%s: %+v", name, result)
		}
	}
}

func TestDegenerateProgramsClose(t *testing.T) {
	for name, c := range map[string]struct {
		program *problems.SDP
		optimum float64
	}{
		"no objective":   {diagonal([]float64{0, 0}, []float64{1}, []float64{1, 2}), 0},
		"one variable":   {diagonal([]float64{-3}, []float64{4}, []float64{2}), -6},
		"repeated rows":  {diagonal([]float64{1, 2}, []float64{1, 2, 0}, []float64{1, 1}, []float64{2, 2}, []float64{0, 0}), 2},
		"tiny and large": {diagonal([]float64{1e-9, 2e-9}, []float64{1e7}, []float64{1e-3, 1e-3}), 20},
	} {
		t.Run(name, func(t *testing.T) {
			result, _ := solve(t, c.program, freeModel(), Options{})
			checkBracket(t, result, c.optimum, DefaultGap)
		})
	}
}

func TestAProgramWithNoRealConstraint(t *testing.T) {
	for _, search := range []bool{false, true} {
		result, _ := solve(t, diagonal([]float64{1, -1}, []float64{0}, []float64{0, 0}), backend.Config{Kind: backend.Model}, Options{Search: search})
		if result.Certificate == nil || result.Certificate.Verdict != problems.Infeasible {
			t.Errorf("with search %v: %+v", search, result)
		}
	}
}

func TestBoundsThatAreTooSmallGiveNoFalseBracket(t *testing.T) {
	for want, options := range map[string]Options{
		"trace bound R = 1 ": {TraceBound: 1}, "dual bound r = 0.5 ": {DualBound: 0.5}, "limit of 5 ": {MaxIterations: 5},
	} {
		result, _ := solve(t, paw, freeModel(), options)
		if result.Closed || !strings.Contains(result.Reason, want) {
			t.Errorf("%+v gave %+v", options, result)
		}
		if a := result.Answer; a != nil && (a.Objective < pawValue-1e-9 || a.DualObjective > pawValue+1e-9) {
			t.Errorf("%+v gave the bracket [%g, %g]", options, a.DualObjective, a.Objective)
		}
	}
}

func TestASolveRepeatsAndCanBeCancelled(t *testing.T) {
	first, _ := solve(t, paw, freeModel(), Options{Gap: 0.1})
	if second, _ := solve(t, paw, freeModel(), Options{Gap: 0.1}); !reflect.DeepEqual(first, second) {
		t.Errorf("one seed gave %+v and %+v", first, second)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	_, err := Solve(ctx, paw, backend.New(freeModel()), Options{Progress: func(int, float64) { cancel() }})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled solve returned %v", err)
	}
}
