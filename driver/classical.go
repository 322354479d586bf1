package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"qcompile/driver/internal/ipm"
	"qcompile/problems"
)

// ErrNoClassicalSolver reports a kind of problem that [ClassicalTime] cannot time.
var ErrNoClassicalSolver = errors.New("there is no classical solver to time for this kind of problem")

// ClassicalTime measures how long this machine takes to solve a cone program with
// no quantum call: the same interior-point loop to a relative error of 1e-6, with
// each Newton system solved by sparse LU. A specialised solver is faster still.
func ClassicalTime(ctx context.Context, problem problems.Problem) (time.Duration, error) {
	program, ok := problem.(*problems.ConeProgram)
	if !ok {
		return 0, ErrNoClassicalSolver
	}
	start := time.Now()
	solved, err := ipm.SolveClassically(ctx, program.WithSmallerRiskCone())
	if err != nil {
		return 0, err
	}
	if solved.Status == ipm.StatusStopped {
		return 0, fmt.Errorf("the classical solve stopped: %s", solved.Reason)
	}
	return time.Since(start), nil
}
