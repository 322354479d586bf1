package driver

import (
	"context"
	"fmt"
	"time"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/barrier"
	"qcompile/driver/internal/ipm"
	"qcompile/problems"
)

// ClassicalTime measures how long this machine takes to solve a problem with no
// quantum call: a linear system by dense LU, and any other by the same interior-point
// or barrier loop to a relative error of 1e-6, with each Newton system factorised. A
// specialised solver is faster still.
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
	case *problems.LinearSystem:
		var solution mat.VecDense
		if err := solution.SolveVec(program.A, mat.NewVecDense(len(program.B), program.B)); err != nil {
			return 0, err
		}
	}
	if stopped {
		return 0, fmt.Errorf("the classical solve stopped: %s", reason)
	}
	return time.Since(start), nil
}
