package driver

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

// DefaultLinearError is a linear system's relative error unless one is given.
const DefaultLinearError = 1e-3

func linearSolve(problem problems.Problem) loop {
	linear, ok := problem.(*problems.LinearSystem)
	if !ok {
		return nil
	}
	return func(ctx context.Context, quantum *backend.Backend, settings Settings) (*Result, error) {
		system, err := quantum.Load(ctx, backend.Matrix{Entries: linear.A})
		if err != nil {
			return nil, err
		}
		read := refineSolution
		if settings.Design == Published {
			read = readSolutionOnce
		}
		x, xi, err := read(ctx, system, linear.B, cmp.Or(settings.Gap, DefaultLinearError))
		if err != nil {
			return nil, err
		}
		var image mat.VecDense
		image.MulVec(linear.A, mat.NewVecDense(len(x), x))
		residual := floats.Distance(image.RawVector().Data, linear.B, 2) / floats.Norm(linear.B, 2)
		settings.report(1, 1)
		return &Result{
			Status: Optimal, Iterations: 1,
			Answer: &problems.Answer{Objective: math.NaN(), DualObjective: math.NaN(), Values: x, PrimalResidual: residual},
			History: []Iteration{{
				Infeasibility: residual, Dimension: system.Dim, Kappa: system.Condition, Xi: xi, CircuitRuns: quantum.Ledger.Runs,
			}},
			Figures: []problems.Metric{
				{Name: "frobenius_kappa", Value: system.Condition / system.Alpha * mat.Norm(linear.A, 2)},
			},
			ClassicalWork: []string{"One product with the matrix after each read-out, for the residual."},
		}, nil
	}
}

// refineSolution returns the solution, and the precision of each read-out.
func refineSolution(ctx context.Context, system *backend.System, rhs []float64, eps float64) ([]float64, float64, error) {
	refinement, err := system.Solve(ctx, rhs, eps)
	if err != nil {
		return nil, 0, err
	}
	return refinement.Solution, refinement.Precision(), nil
}

// readSolutionOnce takes the direction from one tomography, and the length from
// an estimate of the norm, each to half the error.
func readSolutionOnce(ctx context.Context, system *backend.System, rhs []float64, eps float64) ([]float64, float64, error) {
	// The norm's error is a standard error, so it is asked to be smaller still.
	const standardErrors = 3
	direction, err := system.Tomography(ctx, rhs, eps/2)
	if err != nil {
		return nil, 0, err
	}
	length, err := system.EstimateNorm(ctx, rhs, 0, eps/2/standardErrors)
	return floats.ScaleTo(direction, length, direction), eps / 2, err
}
