package mw

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"qcompile/driver/internal/backend"
)

// exactTraces answers queries from a list of the constraints' traces.
type exactTraces []float64

func (e exactTraces) Find(_ context.Context, query backend.Query) (int, float64, error) {
	best, bestTrace, bestScore := -1, 0.0, math.Inf(-1)
	for i, weight := range query.Weights {
		trace := e[i/2] * float64(1-2*(i%2))
		if score := (trace - query.Level) / weight; weight > 0 && score > bestScore && (!query.Any || score >= 0) {
			best, bestTrace, bestScore = i, trace, score
		}
	}
	return best, bestTrace, nil
}

func TestOracleAgreesWithSimplex(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		b, traces := make([]float64, 1+random.IntN(5)), exactTraces{}
		for j := range b {
			b[j], traces = random.NormFloat64(), append(traces, 2*random.Float64()-1)
		}
		o := newOracle(b, 3, random.NormFloat64())
		points := o.known
		for i, side := range o.b {
			points = append(points, point{side, traces[i/2] * float64(1-2*(i%2)), i})
		}
		// The variables are the points' weights, and the budget's slack.
		cost, rows := make([]float64, len(points)+1), mat.NewDense(2, len(points)+1, nil)
		for i, p := range points {
			cost[i] = -p.trace
			rows.SetCol(i, []float64{1, p.b})
		}
		rows.Set(1, len(points), 1)
		negated, _, infeasible := lp.Simplex(cost, rows, []float64{1, o.budget}, 0, nil)

		answer, found, err := o.best(t.Context(), traces, -2)
		if err != nil || found != (infeasible == nil) {
			t.Fatalf("found %v, %v; simplex says %v", found, err, infeasible)
		}
		if !found {
			continue
		}
		spent := answer.share*answer.first.b + (1-answer.share)*answer.second.b
		if math.Abs(answer.trace()+negated) > 1e-9 || spent > o.budget+1e-12 || answer.share < 0 || answer.share > 1 {
			t.Fatalf("the reply %+v has trace %g for %g, and spends %g of %g", answer, answer.trace(), -negated, spent, o.budget)
		}
	}
}
