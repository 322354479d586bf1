package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/ipm"
	"qcompile/problems"
)

// Stage is a solve with one more lever than the stage before.
type Stage struct {
	// Name is that of the lever, or for the first stage of the published design.
	Name   string
	Result *Result
}

// Waterfall solves a cone program on the model again and again, from the published
// design to the tuned one. Levers that do not apply to the problem or the method
// are left out. The stages choose the design, solver and encoding, so the settings
// must not. Progress counts finished stages in place of iterations.
func Waterfall(ctx context.Context, problem problems.Problem, settings Settings) ([]Stage, error) {
	program, err := checkWaterfall(problem, settings)
	if err != nil {
		return nil, badRequest{err}
	}
	settings.Backend = ModelBackend
	if settings, _, err = settings.withMethod(problem); err != nil {
		return nil, badRequest{err}
	}
	plan := ipm.Waterfall(ipm.Method(settings.Method), program)
	var stages []Stage
	for i, planned := range plan {
		staged := settings
		staged.Design, staged.Solver, staged.Encoding = Tuned, Solver(planned.Solver), planned.Encoding
		if i == 0 {
			staged.Design = Published
		}
		if planned.DenseCosts {
			staged.Minimize = "" // The published circuits have one form.
		}
		staged.Progress = func(_ int, done float64) { settings.report(i, waterfallProgress(i, len(plan), done)) }
		result, err := solveStage(ctx, program, staged.on(ModelBackend), planned.Design)
		if err != nil {
			return nil, fmt.Errorf("at the stage %q: %w", planned.Name, err)
		}
		stages = append(stages, Stage{planned.Name, result})
	}
	return stages, nil
}

func checkWaterfall(problem problems.Problem, settings Settings) (*problems.ConeProgram, error) {
	program, ok := problem.(*problems.ConeProgram)
	switch {
	case !ok:
		return nil, fmt.Errorf("there is a waterfall only for %s", conePrograms)
	case settings.Solver != "" || settings.Encoding != "" || settings.Design == Published:
		return nil, errors.New("the waterfall's stages choose the design, the solver and the encoding themselves")
	case settings.Backend == GatesBackend || settings.Backend == CircuitBackend:
		return nil, errors.New("the waterfall starts from the published design, which runs only on the model")
	}
	return program, cmp.Or(settings.check(), program.Validate())
}

// waterfallProgress gives half of the time to the first stage, with its short steps.
func waterfallProgress(stage, stages int, done float64) float64 {
	if stage == 0 {
		return done / 2
	}
	return (1 + (float64(stage-1)+done)/float64(stages-1)) / 2
}

func solveStage(ctx context.Context, program *problems.ConeProgram, settings Settings, design ipm.Design) (*Result, error) {
	config := settings.backendConfig()
	config.ProvenSteps, config.DenseCosts = design.ProvenSteps, design.DenseCosts
	quantum := backend.New(config)
	result, err := runInteriorPoint(ctx, program, quantum, settings, design)
	if err != nil {
		return nil, err
	}
	result.Problem, result.Settings = program.String(), settings
	result.settle(quantum)
	return result, nil
}
