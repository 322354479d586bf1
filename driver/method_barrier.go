package driver

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/barrier"
	"qcompile/problems"
)

// ComposedEncoding is the Settings.Encoding with which the barrier method composes
// the Hessian's block-encoding from those of its factors, and does not load its entries.
const ComposedEncoding = "composed"

// RobustStep holds the five quantities that Lemma 6.1 of Huang et al. bounds for
// one Newton step. Each is at most 1, which stands for any larger value too.
type RobustStep struct {
	// Decrement is the Newton decrement before the step, which must be at most 0.1.
	Decrement float64 `json:"decrement"`
	// The relative errors of what was read or loaded must be at most 1e-4.
	Slack    float64 `json:"slack_error"`
	Hessian  float64 `json:"hessian_error"`
	Gradient float64 `json:"gradient_error"`
	Step     float64 `json:"step_error"`
	// Holds is whether all five are.
	Holds bool `json:"holds"`
}

var barrierPrograms = fmt.Sprintf("semidefinite and linear programs with up to %d constraints", barrier.MaxConstraints)

// asSDP returns what makes a semidefinite or a linear program an SDP, and that
// SDP's dimension and number of constraints. It returns nil for any other problem.
func asSDP(problem problems.Problem) (convert func() (*problems.SDP, error), dimension, constraints int) {
	switch p := problem.(type) {
	case *problems.SDP:
		return func() (*problems.SDP, error) { return p, nil }, p.Dimension(), len(p.B)
	case *problems.ConeProgram:
		if !slices.ContainsFunc(p.Cones, func(size int) bool { return size > 1 }) {
			return p.SDP, len(p.C), len(p.B)
		}
	}
	return nil, 0, 0
}

func robustBarrier(problem problems.Problem) loop {
	program, side, constraints := asSDP(problem)
	if program == nil || constraints > barrier.MaxConstraints {
		return nil
	}
	return func(ctx context.Context, quantum *backend.Backend, settings Settings) (*Result, error) {
		sdp, err := program()
		if err != nil {
			return nil, badRequest{err}
		}
		options := barrier.Options{
			Published: settings.Design == Published, Composed: settings.Encoding == ComposedEncoding,
			ClassicalProducts: settings.ClassicalProducts,
			Gap:               settings.Gap, TraceBound: settings.TraceBound, MaxIterations: settings.MaxIterations, Progress: settings.Progress,
		}
		switch {
		case settings.Encoding == backend.ArrowheadEncoding:
			return nil, badRequest{errors.New("the barrier method has no arrowhead to encode: choose another encoding")}
		case (options.Published || options.Composed) && side > barrier.MaxComposedSide:
			return nil, badRequest{fmt.Errorf("a Hessian is composed only up to dimension %d, not %d", barrier.MaxComposedSide, side)}
		}
		solved, err := barrier.Solve(ctx, sdp, quantum, options)
		if errors.Is(err, barrier.ErrScale) {
			err = badRequest{err}
		}
		if err != nil {
			return nil, err
		}
		return barrierResult(solved, settings), nil
	}
}

func barrierResult(solved *barrier.Result, settings Settings) *Result {
	result := &Result{
		Status: Status(solved.Status), Reason: solved.Reason, Answer: solved.Answer, Certificate: solved.Certificate,
		Iterations: len(solved.History), ClassicalWork: solved.ClassicalWork,
	}
	result.StoppedAsAsked = result.Status == Stopped && result.Iterations > 0 && result.Iterations == settings.MaxIterations
	robust := 0.0
	for _, step := range solved.History {
		c := step.Conditions
		if c.Hold() {
			robust++
		}
		result.History = append(result.History, Iteration{
			Gap: step.Gap, Distance: step.Decrement, Dimension: step.Dim, Kappa: step.Kappa, Xi: step.Xi, CircuitRuns: step.Runs,
			Robust: &RobustStep{c.Decrement, c.Slack, c.Hessian, c.Gradient, c.Step, c.Hold()},
		})
	}
	result.Figures = []problems.Metric{{Name: "trace_bound", Value: solved.TraceBound}}
	if solved.Answer != nil {
		result.Figures = append(result.Figures,
			problems.Metric{Name: "trace", Value: solved.Trace}, problems.Metric{Name: "bracket_width", Value: solved.Answer.Gap})
	}
	result.Figures = append(result.Figures, problems.Metric{Name: "iterations_within_lemma_6_1", Value: robust})
	return result
}
