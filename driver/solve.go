package driver

import (
	"context"
	"errors"
	"fmt"
	"time"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

const (
	// autoTimeLimit is the longest predicted time at which circuits are chosen.
	autoTimeLimit = 2 * time.Minute
	// simulationTimeLimit is the longest at which they are run when asked for.
	simulationTimeLimit = 2 * time.Hour
	// maxSimulatedSize bounds the variables or constraints of a problem that is
	// even rehearsed for circuits.
	maxSimulatedSize = 512
)

// ErrBadRequest is wrapped by every error of [Solve] that its problem or
// settings cause. Its other errors are those of a run that failed.
var ErrBadRequest = errors.New("bad request")

type badRequest struct{ error }

func (b badRequest) Is(target error) bool { return target == ErrBadRequest }
func (b badRequest) Unwrap() error        { return b.error }

// Solve runs a method on a problem, with every quantum call answered by a back
// end and charged for. A loop that does not converge is a result, with the
// status Stopped.
func Solve(ctx context.Context, problem problems.Problem, settings Settings) (*Result, error) {
	settings, reason, err := chooseBackend(ctx, problem, settings)
	if err != nil {
		return nil, err
	}
	result, err := solveOn(ctx, problem, settings, backend.New(settings.backendConfig()))
	if err != nil {
		return nil, err
	}
	result.BackendReason = reason
	return result, nil
}

func solveOn(ctx context.Context, problem problems.Problem, settings Settings, quantum *backend.Backend) (*Result, error) {
	settings, run, err := settings.withMethod(problem)
	if err != nil {
		return nil, badRequest{err}
	}
	result, err := run(ctx, quantum, settings)
	if err != nil {
		return nil, err
	}
	result.Problem, result.Settings = problem.String(), settings
	result.settle(quantum)
	return result, nil
}

// chooseBackend checks a request, and returns its settings on the back end that
// will serve it, with the reason if that was left open.
func chooseBackend(ctx context.Context, problem problems.Problem, settings Settings) (Settings, string, error) {
	if err := errors.Join(settings.check(), problem.Validate()); err != nil {
		return settings, "", badRequest{err}
	}
	switch settings.Backend {
	case ModelBackend:
		return settings.on(ModelBackend), "", nil
	case GatesBackend, CircuitBackend:
		settings = settings.on(settings.Backend)
		_, err := rehearse(ctx, problem, settings, simulationTimeLimit)
		if errors.Is(err, backend.ErrTooSlow) {
			err = badRequest{fmt.Errorf("the problem is too large for the %s back end, so use the model: %w", settings.Backend, err)}
		}
		return settings, "", err
	}
	if settings.Design == Published {
		return settings.on(ModelBackend), "the published design is too long and wide to simulate", nil
	}
	seconds, err := rehearse(ctx, problem, settings.on(CircuitBackend), autoTimeLimit)
	if errors.Is(err, backend.ErrTooSlow) {
		return settings.on(ModelBackend), "simulating its circuits is predicted to take over two minutes", nil
	}
	return settings.on(CircuitBackend), fmt.Sprintf("simulating its circuits is predicted to take %.0f s", max(seconds, 1)), err
}

// rehearse predicts how long a solve on circuits takes, from the runs that the
// same solve asks of the model. Nothing but that time is kept.
func rehearse(ctx context.Context, problem problems.Problem, settings Settings, limit time.Duration) (float64, error) {
	if size := sizeOf(problem); size > maxSimulatedSize {
		return 0, fmt.Errorf("%w: it has %d variables or constraints, and the limit is %d", backend.ErrTooSlow, size, maxSimulatedSize)
	}
	config := settings.backendConfig()
	config.Rehearses, config.Kind, config.SkipCosts, config.TimeLimit = config.Kind, backend.Model, true, limit
	quantum := backend.New(config)
	settings.Progress = nil
	_, err := solveOn(ctx, problem, settings, quantum)
	return quantum.PredictedSeconds, err
}

func sizeOf(problem problems.Problem) int {
	switch p := problem.(type) {
	case *problems.ConeProgram:
		return len(p.C)
	case *problems.SDP:
		return max(p.Dimension(), len(p.B))
	case *problems.LinearSystem:
		return len(p.B)
	}
	return 0
}
