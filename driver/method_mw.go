package driver

import (
	"context"
	"fmt"
	"math"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/mw"
	"qcompile/problems"
	"qcompile/subroutines/blockenc"
)

var weightsPrograms = fmt.Sprintf(
	"semidefinite and linear programs of dimension up to %d, with up to %d constraints", mw.MaxDimension, mw.MaxConstraints)

func multiplicativeWeights(problem problems.Problem) loop {
	convert, dimension, constraints := asSDP(problem)
	if convert == nil || !mw.Takes(dimension, constraints) {
		return nil
	}
	return func(ctx context.Context, quantum *backend.Backend, settings Settings) (*Result, error) {
		if !slices.Contains(blockenc.Styles(), settings.Encoding) {
			return nil, badRequest{fmt.Errorf("multiplicative weights has no %s encoding: choose from %v", settings.Encoding, blockenc.Styles())}
		}
		program, err := convert()
		if err != nil {
			return nil, badRequest{err}
		}
		solved, err := mw.Solve(ctx, program, quantum, mw.Options{
			Published: settings.Design == Published, Search: settings.QuantumSearch, Gap: settings.Gap,
			TraceBound: settings.TraceBound, DualBound: settings.DualBound,
			MaxIterations: settings.MaxIterations, Progress: settings.Progress,
		})
		if err != nil {
			return nil, err
		}
		return bracketResult(solved), nil
	}
}

// bracketResult reports the middle of the bracket as the objective.
func bracketResult(solved mw.Result) *Result {
	result := &Result{
		Status: Stopped, Reason: solved.Reason, Iterations: solved.Iterations,
		ClassicalWork: []string{
			"The norm of each matrix, and a first feasible point of the program and of its dual, whose sizes suggest R and r.",
			"The sum H and its normalisation in each iteration.",
			"After each guess, the eigendecompositions and projections that make its verdict a feasible point.",
		},
	}
	switch {
	case solved.Certificate != nil:
		result.Status, result.Certificate = Status(solved.Certificate.Verdict), solved.Certificate
	case solved.Answer != nil:
		answer := *solved.Answer
		result.Figures = []problems.Metric{
			{Name: "lower_bound", Value: min(answer.Objective, answer.DualObjective)},
			{Name: "upper_bound", Value: max(answer.Objective, answer.DualObjective)},
			{Name: "solution_objective", Value: answer.Objective},
		}
		answer.Objective, answer.DualObjective = (answer.Objective+answer.DualObjective)/2, math.NaN()
		if result.Answer = &answer; solved.Closed {
			result.Status = Optimal
		}
	}
	result.Figures = append(result.Figures,
		problems.Metric{Name: "guesses", Value: float64(solved.Guesses)},
		problems.Metric{Name: "trace_bound", Value: solved.TraceBound},
		problems.Metric{Name: "dual_bound", Value: solved.DualBound},
	)
	return result
}
