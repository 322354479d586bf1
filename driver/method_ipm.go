package driver

import (
	"context"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/ipm"
	"qcompile/problems"
)

func interiorPoint(problem problems.Problem) loop {
	program, ok := problem.(*problems.ConeProgram)
	if !ok {
		return nil
	}
	return func(ctx context.Context, quantum *backend.Backend, settings Settings) (*Result, error) {
		var design ipm.Design
		if settings.Design == Tuned {
			design = ipm.Design{Levers: ipm.Tuned(), ReduceRiskCone: true}
		}
		return runInteriorPoint(ctx, program, quantum, settings, design)
	}
}

func runInteriorPoint(
	ctx context.Context, program *problems.ConeProgram, quantum *backend.Backend, settings Settings, design ipm.Design,
) (*Result, error) {
	var preparation []string
	if design.ReduceRiskCone {
		if smaller := program.WithSmallerRiskCone(); smaller != program {
			program, preparation = smaller, []string{"Once, a QR decomposition of the matrix of returns, to shrink the risk cone."}
		}
	}
	iterations := 0
	options := ipm.Options{
		Method: ipm.Method(settings.Method), Levers: design.Levers, NesterovTodd: settings.NesterovTodd,
		Gap: settings.Gap, MaxIterations: settings.MaxIterations,
		Progress: func(_ ipm.Iteration, done float64) {
			iterations++
			settings.report(iterations, done)
		},
	}
	if err := options.Validate(program, quantum.Config); err != nil {
		return nil, badRequest{err}
	}
	solved, err := ipm.Solve(ctx, program, quantum, options)
	if err != nil {
		return nil, err
	}
	result := &Result{
		Status: Status(solved.Status), Reason: solved.Reason, Iterations: len(solved.History),
		Cones: len(program.Cones), ClassicalWork: append(preparation, solved.ClassicalWork...),
	}
	if result.Status == Infeasible || result.Status == Unbounded {
		result.Certificate = &solved.Certificate
	} else {
		result.Answer = &solved.Answer
	}
	for _, step := range solved.History {
		result.History = append(result.History, Iteration{
			Gap: step.Gap, Distance: step.Distance, Infeasibility: step.Infeasibility,
			Dimension: step.Dim, Kappa: step.Kappa, Xi: step.Xi, CircuitRuns: step.Runs,
		})
	}
	worst := solved.Extremes()
	result.StoppedAsAsked = result.Status == Stopped && iterations > 0 &&
		(iterations == settings.MaxIterations || worst.Gap <= settings.Gap)
	if settings.Method == KPS {
		result.Figures = []problems.Metric{
			{Name: "spectral_kappa", Value: worst.SpectralKappa}, {Name: "zeta", Value: worst.Zeta}, {Name: "delta", Value: worst.Delta},
		}
	}
	return result, nil
}
