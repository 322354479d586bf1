package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/ipm"
	"qcompile/problems"
	"qcompile/subroutines/qlss"
)

// Parameters stand in for a run of the loop.
type Parameters struct {
	// Kappa bounds α/σ_min of every linear system, and Xi is the precision to which
	// each is read out.
	Kappa, Xi float64
	// Shots is the number of runs of each of tomography's two circuits in one
	// iteration. 0 means the number that Dalzell et al. prove to be enough.
	Shots float64
}

// givenGap is the gap that Dalzell et al. cost, and the default here.
const givenGap = 1e-7

// CostGiven runs no solver. It counts the circuits of the short-step loop of
// Dalzell et al. for dense linear systems of the problem's size, with the given
// parameters in every iteration. The result's status is Stopped.
func CostGiven(ctx context.Context, problem problems.Problem, settings Settings, given Parameters) (*Result, error) {
	if err := errors.Join(settings.check(), problem.Validate(), given.check()); err != nil {
		return nil, badRequest{err}
	}
	settings, _, err := settings.on(ModelBackend).withMethod(problem)
	if err != nil {
		return nil, badRequest{err}
	}
	settings.Gap = cmp.Or(settings.Gap, givenGap)
	result, err := shortStepPlan(problem, settings)
	if err != nil {
		return nil, badRequest{err}
	}
	shots := cmp.Or(math.Ceil(given.Shots), backend.TomographyShots(result.Dimension, given.Xi))
	quantum := backend.New(settings.backendConfig())
	quantum.Assume("No solver was run. In either design these are the published loop's short steps and tomography, " +
		"at the given κ, ξ and shots on a dense matrix, with no retry and no estimate of a norm.")
	if err := quantum.ChargeGiven(ctx, result.Dimension, given.Kappa, given.Xi, shots, result.Iterations); err != nil {
		return nil, err
	}
	result.Problem, result.Settings, result.Status, result.Reason = problem.String(), settings, Stopped, "no solver was run"
	result.Kappa, result.Xi, result.StoppedAsAsked = given.Kappa, given.Xi, true
	result.settle(quantum)
	return result, nil
}

func (p Parameters) check() error {
	switch {
	case !(p.Kappa > 1 && p.Kappa <= qlss.MaxKappa):
		return fmt.Errorf("κ = %g is not above 1 and at most %g", p.Kappa, qlss.MaxKappa)
	case !(p.Xi >= minGivenXi && p.Xi < 1):
		return fmt.Errorf("ξ = %g is not at least %g and below 1", p.Xi, minGivenXi)
	case !(p.Shots >= 0 && p.Shots <= maxGivenShots):
		return fmt.Errorf("%g shots are not between 1 and %g", p.Shots, maxGivenShots)
	}
	return nil
}

const minGivenXi, maxGivenShots = 1e-12, 1e40

// shortStepPlan returns the size and number of a problem's linear systems.
func shortStepPlan(problem problems.Problem, settings Settings) (*Result, error) {
	if settings.Encoding == backend.ArrowheadEncoding {
		return nil, errors.New("κ and ξ alone describe a dense matrix, which has no arrowheads to encode")
	}
	if linear, ok := problem.(*problems.LinearSystem); ok {
		return &Result{Dimension: len(linear.B), Iterations: 1}, nil
	}
	program, ok := problem.(*problems.ConeProgram)
	if !ok || !slices.Contains([]Method{InfeasibleIPM, FeasibleIPM, FeasibleQRIPM}, settings.Method) {
		return nil, fmt.Errorf("κ and ξ alone do not fix the cost of the method %s: leave them out, and it is run", settings.Method)
	}
	// These are Table II and Algorithm 1 of the paper.
	constraints, variables := program.A.Dims()
	dimension := variables + 1
	if settings.Method == InfeasibleIPM {
		dimension = 2*variables + constraints + 3
	}
	cones := len(program.Cones)
	sigma := ipm.ShortStepFactor(cones)
	return &Result{Dimension: dimension, Cones: cones, Iterations: int(math.Ceil(math.Log(settings.Gap) / math.Log(sigma)))}, nil
}
