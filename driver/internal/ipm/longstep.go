package ipm

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

const (
	// wideNeighbourhood is the least centrality of an iterate.
	wideNeighbourhood = 0.2
	// goodLength is the share of a step that is taken without reading further.
	goodLength = 0.8
	// usefulLength is the share of a step below which a safer aim is tried.
	usefulLength = 0.1
	// shortestLength is where the search for a step gives up.
	shortestLength = 1e-4

	// residualShare bounds the relative residual of an accepted direction, in units
	// of the factor by which its step shrinks the gap.
	residualShare = 0.5
	// infeasibilityShare bounds the noise's part in the infeasibility, until that has
	// shrunk to roundingLevel.
	infeasibilityShare = 10.0
	roundingLevel      = 1e-14
	// settledResidual is the residual at which a direction is taken as exact.
	settledResidual = 0.04
	// predictorResidual is enough for the predictor, which only guides the corrector.
	predictorResidual = 0.4

	// The range of σ, the factor on the gap at which a step aims.
	leastSigma = 0.05
	mostSigma  = 0.9
	// leastPlainSigma and sigmaAdjustment steer σ when there is no predictor.
	leastPlainSigma = 0.3
	sigmaAdjustment = 0.1
)

// longStep aims far along the central path, and goes as far toward that aim as a
// wide neighbourhood allows.
func (l *loop) longStep(ctx context.Context, system *newton, from reader) (step move, err error) {
	target := l.aimAt(system, l.sigma)
	if l.Levers.PredictorCorrector {
		target = l.aimAt(system, 0)
	}
	if l.Levers.WarmStart && l.tangent != nil {
		from.startAt(linalg.Scaled(1-target.sigma, over(l.tangent, system.colScales)))
	}
	if l.Levers.PredictorCorrector {
		if target, err = l.correctedAim(ctx, system, from, target); err != nil {
			return move{}, err
		}
	}
	step, err = l.pursue(ctx, system, from, target, settledResidual)
	if err == nil && step.length < usefulLength {
		step, err = l.pursue(ctx, system, from, l.aimAt(system, mostSigma), settledResidual*settledResidual)
	}
	l.blocked = step.length < usefulLength && system.primalFrame == nil && len(l.cones) < l.conic && l.cones.canFrame()
	switch {
	case err != nil:
		return move{}, err
	case step.length == 0 && !l.blocked:
		return move{}, errStalled
	case step.length == 1:
		l.sigma = max(l.sigma-sigmaAdjustment, leastPlainSigma)
	case step.length < goodLength:
		l.sigma = min(l.sigma+sigmaAdjustment, mostSigma)
	}
	// Along a straight path, a step is in proportion to the gap that it removes.
	u, _ := from.solution()
	l.tangent = linalg.Scaled(step.shrinkage()/(1-step.sigma), times(u, system.colScales))
	return step, nil
}

// estimate is a direction as far as it has been read.
type estimate struct {
	direction []float64
	// residual is that of the scaled system, relative to its right-hand side.
	residual float64
	// miss is the largest error in an eigenvalue of x∘s, in units of μ.
	miss float64
}

func (e estimate) within(tolerance float64) bool { return max(e.residual, e.miss) <= tolerance }

// readUntil improves the direction toward an aim until it is accepted.
func (l *loop) readUntil(ctx context.Context, system *newton, from reader, target aim, accept func(estimate) bool) error {
	rhs := system.rhs(target)
	from.retarget(rhs)
	for {
		if err := from.improve(ctx); err != nil {
			return err
		}
		u, residual := from.solution()
		if l.Levers.Project {
			u = system.project(rhs, u)
		}
		direction := system.direction(target, u)
		miss := system.miss(target.complementarity, direction) / l.mu(l.point)
		if accept(estimate{direction, residual / floats.Norm(rhs, 2), miss}) {
			return nil
		}
	}
}

// correctedAim is Mehrotra's: a rough step toward a gap of 0 shows how far to aim,
// and gives the second-order term that Newton's equations leave out.
func (l *loop) correctedAim(ctx context.Context, system *newton, from reader, affine aim) (aim, error) {
	var predictor []float64
	err := l.readUntil(ctx, system, from, affine, func(e estimate) bool {
		predictor = e.direction
		return e.within(predictorResidual)
	})
	if err != nil {
		return aim{}, err
	}
	length := longestLength(func(length float64) bool { return l.interior(linalg.Plus(l.point, length, predictor)) })
	target := l.aimAt(system, min(max((1-length)*(1-length), leastSigma), mostSigma))
	// The term is trusted only as far as the predictor can go.
	floats.AddScaled(target.complementarity, -length, system.product(predictor))
	return target, nil
}

// pursue reads the direction toward an aim until it allows a good step, or until
// it has settled, and returns the longest step that it allows.
func (l *loop) pursue(ctx context.Context, system *newton, from reader, target aim, settled float64) (step move, err error) {
	err = l.readUntil(ctx, system, from, target, func(e estimate) bool {
		if !(e.residual <= residualShare) {
			return false
		}
		step = l.longestStep(e.direction, target.sigma)
		good := step.length >= goodLength && e.residual <= residualShare*step.shrinkage()
		return (good || e.within(settled)) && l.staysFeasible(system, e.direction, target, step)
	})
	return step, err
}

// staysFeasible reports whether a direction's error in the constraints is small
// beside the infeasibility that the path itself has at the new gap. The scaled
// residual alone would neglect the rows that equilibration has made light.
func (l *loop) staysFeasible(system *newton, direction []float64, target aim, step move) bool {
	if system.feasible {
		return true
	}
	reached := system.equations.Times(direction)[:len(target.feasibility)]
	missed := floats.Norm(times(linalg.Plus(target.feasibility, -1, reached), l.rowWeights), 2)
	return missed <= infeasibilityShare*l.startInfeasibility*max(step.shrinkage()*l.mu(l.point)/l.mu(l.start), roundingLevel)
}

func (l *loop) longestStep(direction []float64, sigma float64) move {
	mu := l.mu(l.point)
	length := longestLength(func(length float64) bool {
		next := linalg.Plus(l.point, length, direction)
		// The gap must fall by at least a fair part of what the step promises.
		const fairPart = 0.1
		return l.centrality(next) >= wideNeighbourhood && l.mu(next) <= mu*(1-fairPart*length*(1-sigma))
	})
	return move{linalg.Plus(l.point, length, direction), sigma, length}
}

// longestLength backs off from a full step, finely at first, until one is allowed.
func longestLength(allowed func(float64) bool) float64 {
	const firstRetreat, steadyRetreat = 0.01, 0.1
	for length, retreat := 1.0, firstRetreat; length >= shortestLength; retreat = min(1.5*retreat, steadyRetreat) {
		if allowed(length) {
			return length
		}
		length *= 1 - retreat
	}
	return 0
}
