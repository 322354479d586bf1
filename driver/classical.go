package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"qcompile/driver/internal/barrier"
	"qcompile/driver/internal/ipm"
	"qcompile/problems"
)

// ErrNoClassicalSolver reports a kind of problem that [ClassicalTime] cannot time.
var ErrNoClassicalSolver = errors.New("there is no classical solver to time for this kind of problem")

// ClassicalTime measures how long this machine takes to solve a cone program or an
// SDP with no quantum call: the same interior-point or barrier loop to a relative
// error of 1e-6, with each Newton system factorised. A specialised solver is faster still.
func ClassicalTime(ctx context.Context, problem problems.Problem) (time.Duration, error) {
	start := time.Now()
	var stopped bool
	var reason string
	switch program := problem.(type) {
	case *problems.ConeProgram:
		solved, err := ipm.SolveClassically(ctx, program.WithSmallerRiskCone())
		if err != nil {
			return 0, err
		}
		stopped, reason = solved.Status == ipm.StatusStopped, solved.Reason
	case *problems.SDP:
		solved, err := barrier.SolveClassically(ctx, program)
		if err != nil {
			return 0, err
		}
		stopped, reason = solved.Status == barrier.StatusStopped, solved.Reason
	default:
		return 0, ErrNoClassicalSolver
	}
	if stopped {
		return 0, fmt.Errorf("the classical solve stopped: %s", reason)
	}
	return time.Since(start), nil
}
