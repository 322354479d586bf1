package driver

import (
	"context"
	"errors"
	"fmt"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
	"qcompile/subroutines/spec"
)

var errStepFound = errors.New("the step's circuit was found")

// Step returns the circuit with which [Solve] first reads out a linear system's
// solution in the given iteration, counted from 1. It runs the solve up to there,
// on the same back end, since each iteration's data depends on the shots before it.
func Step(ctx context.Context, problem problems.Problem, settings Settings, iteration int, variant Variant) (*Circuit, error) {
	if iteration < 1 {
		return nil, badRequest{fmt.Errorf("iterations are counted from 1, so there is no iteration %d", iteration)}
	}
	settings.SkipCosts, settings.NoOptimize = true, settings.NoOptimize || variant.NoOptimize
	settings, _, err := chooseBackend(ctx, problem, settings)
	if err != nil {
		return nil, err
	}
	quantum := backend.New(settings.backendConfig())
	finished, outer := 0, settings
	settings.Progress = func(n int, _ float64) {
		finished = n
		outer.report(n, float64(n)/float64(iteration))
	}
	var found spec.Circuit
	var gradientEps float64
	quantum.BeforeRun = func(system *backend.System, run backend.Run) (err error) {
		if finished != iteration-1 || run.Probe {
			return nil
		}
		if found, gradientEps, err = system.Circuit(run); err != nil {
			return err
		}
		return errStepFound
	}

	switch result, err := solveOn(ctx, problem, settings, quantum); {
	case err == nil:
		return nil, badRequest{fmt.Errorf("the method %s ends after %d iterations, with no linear system in iteration %d",
			result.Settings.Method, result.Iterations, iteration)}
	case !errors.Is(err, errStepFound):
		return nil, err
	}
	if variant.Controlled {
		found = controlled(found)
	}
	options := quantum.PassOptions()
	options.Unitary = variant.Unitary
	return compileWith(ctx, found, gradientEps, options)
}
