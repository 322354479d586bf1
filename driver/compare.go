package driver

import (
	"context"
	"errors"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

// Alternative is one of several ways to solve a problem.
type Alternative struct {
	Name string
	// Result is nil if the solve was refused or failed, and Err then says why.
	Result *Result
	Err    error
}

// CompareMethods solves a problem on the model with each of the methods, such as
// those of [MethodsFor]. Progress counts finished methods in place of iterations.
func CompareMethods(ctx context.Context, problem problems.Problem, settings Settings, methods []Method) ([]Alternative, error) {
	return compare(ctx, problem, settings, methods, func(s *Settings, method Method) { s.Method = method })
}

// CompareEncodings solves a cone program on the model with its Newton matrices
// assembled from arrowheads, and then loaded whole: as dense matrices and, in the
// tuned design, as sparse ones. It returns nothing unless the settings ask for arrowheads.
func CompareEncodings(ctx context.Context, problem problems.Problem, settings Settings) ([]Alternative, error) {
	if settings.Encoding != backend.ArrowheadEncoding {
		return nil, nil
	}
	// The choice of method depends on the encoding, so it is made first.
	settings, _, err := settings.withMethod(problem)
	if err != nil {
		return nil, badRequest{err}
	}
	encodings := []string{backend.ArrowheadEncoding, "lookup", tunedEncoding}
	if settings.Design == Published {
		encodings = []string{backend.ArrowheadEncoding, "min-depth"}
	}
	return compare(ctx, problem, settings, encodings, func(s *Settings, encoding string) { s.Encoding = encoding })
}

func compare[T ~string](
	ctx context.Context, problem problems.Problem, settings Settings, choices []T, choose func(*Settings, T),
) ([]Alternative, error) {
	if err := errors.Join(settings.check(), problem.Validate()); err != nil {
		return nil, badRequest{err}
	}
	alternatives := make([]Alternative, len(choices))
	for i, choice := range choices {
		chosen := settings
		chosen.Backend = ModelBackend
		chosen.Progress = func(_ int, done float64) { settings.report(i, (float64(i)+done)/float64(len(choices))) }
		choose(&chosen, choice)
		result, err := Solve(ctx, problem, chosen)
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		alternatives[i] = Alternative{string(choice), result, err}
	}
	return alternatives, nil
}
