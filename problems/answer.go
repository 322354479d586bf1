package problems

import (
	"slices"

	"qcompile/problems/internal/conic"
)

// Answer is a solver's point in the user's variables, names, sign and sense,
// with its errors measured on the original problem.
type Answer struct {
	Objective, DualObjective float64
	// Names label Values, or are nil if the input names nothing.
	Names  []string
	Values []float64
	// Duals hold a value for each constraint: for a linear one, the objective's
	// rate of change with its right-hand side. DualNames may be nil too.
	DualNames []string
	Duals     []float64
	// Metrics are further results of the problem's kind, such as an accuracy.
	Metrics []Metric

	// PrimalResidual and DualResidual are the largest violations of a
	// constraint, each relative to the size of that constraint's terms.
	PrimalResidual, DualResidual float64
	// Gap is the objective's relative error: the duality gap, plus what the
	// residuals could hide to first order.
	Gap float64
}

// Metric is a named figure. Its name is in snake case, to serve as a JSON key.
type Metric struct {
	Name  string
	Value float64
}

// Within reports whether the gap and both residuals are at most tolerance.
func (a Answer) Within(tolerance float64) bool {
	return a.Gap <= tolerance && a.PrimalResidual <= tolerance && a.DualResidual <= tolerance
}

// Verdict is what a certificate claims of the user's problem.
type Verdict string

// The verdicts. Unbounded means that an improving ray exists, so the dual is
// infeasible, and the problem is unbounded if it has any feasible point.
const (
	Infeasible Verdict = "infeasible"
	Unbounded  Verdict = "unbounded"
)

// Certificate is a ray, checked on the original problem.
type Certificate struct {
	Verdict Verdict
	// Error is the ray's violation of the constraints, relative to the progress
	// along it: 0 for an exact proof, and +Inf if it makes no progress.
	Error float64
	// Values is the direction of the variables for Unbounded, and the weights
	// of the constraints for Infeasible. Names label it, as in an Answer.
	Names  []string
	Values []float64
}

// origin ties a standard form to the problem that the user stated.
type origin struct {
	model *conic.Model
	// lift maps standard-form vectors to the model's variables and multipliers.
	// The weight of the constant terms is 1 for a point and 0 for a ray.
	lift func(x, y []float64, weight float64) (variables, multipliers []float64)
	// dualised says that the standard form's x stands for the multipliers.
	dualised bool
	// tighten, if set, gives auxiliary variables their best values, so that the
	// objective is exactly that of the variables the user sees.
	tighten func(variables []float64)
	metrics func(variables []float64) []Metric
}

func (o *origin) answer(x, y []float64) Answer {
	variables, multipliers := o.lift(x, y, 1)
	if o.tighten != nil {
		o.tighten(variables)
	}
	quality := o.model.Check(variables, multipliers)
	answer := Answer{
		Objective: quality.Objective, DualObjective: quality.DualObjective,
		Names: o.model.Names, Values: o.values(variables),
		DualNames: o.model.DualNames, Duals: o.duals(multipliers, o.model.Sense()),
		PrimalResidual: quality.PrimalResidual, DualResidual: quality.DualResidual, Gap: quality.Gap,
	}
	if o.metrics != nil {
		answer.Metrics = o.metrics(variables)
	}
	return answer
}

// certificate checks the ray x if primal is set, and else the ray y.
func (o *origin) certificate(x, y []float64, primal bool) Certificate {
	variables, multipliers := o.lift(x, y, 0)
	if primal != o.dualised {
		return Certificate{Unbounded, o.model.UnboundednessError(variables), o.model.Names, o.values(variables)}
	}
	return Certificate{Infeasible, o.model.InfeasibilityError(multipliers), o.model.DualNames, o.duals(multipliers, 1)}
}

func (o *origin) values(variables []float64) []float64 {
	if o.model.Names != nil {
		variables = variables[:len(o.model.Names)]
	}
	return slices.Clone(variables)
}

func (o *origin) duals(multipliers []float64, sign float64) []float64 {
	duals := make([]float64, len(o.model.Duals))
	for i, dual := range o.model.Duals {
		duals[i] = sign*dual.At(multipliers) + 0 // Adding 0 turns −0 into 0.
	}
	return duals
}
