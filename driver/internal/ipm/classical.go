package ipm

import (
	"context"

	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// SolveClassically runs the tuned loop of method ii with no back end, and solves
// each Newton system by sparse LU. It is the yardstick for a quantum solve.
func SolveClassically(ctx context.Context, source *problems.ConeProgram) (*Result, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	var factors *linalg.LU
	iterate := func(ctx context.Context, l *loop) (record Iteration, err error) {
		system := l.newton(false)
		if factors, err = linalg.Factorize(ctx, system.matrix, factors); err != nil {
			return Iteration{}, err
		}
		step, err := l.longStep(ctx, system, &exactReader{factors: factors})
		if err != nil {
			return Iteration{}, err
		}
		return l.advance(step, Iteration{}), nil
	}
	return newSolver(Options{Method: Infeasible, Levers: Tuned()}, iterate, false).run(ctx, source)
}

// exactReader solves each right-hand side once.
type exactReader struct {
	factors *linalg.LU
	rhs, u  []float64
}

func (r *exactReader) startAt([]float64)      {}
func (r *exactReader) retarget(rhs []float64) { r.rhs, r.u = rhs, nil }

func (r *exactReader) improve(context.Context) error {
	if r.u != nil {
		return errExhausted
	}
	r.u = r.factors.Solve(r.rhs)
	return nil
}

func (r *exactReader) solution() ([]float64, float64) { return r.u, 0 }
func (r *exactReader) effort() (float64, int)         { return 0, 0 }
