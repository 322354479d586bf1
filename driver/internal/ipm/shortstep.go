package ipm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// narrowNeighbourhood is γ in Algorithm 1 of Dalzell et al.
const narrowNeighbourhood = 0.1

// ShortStepFactor returns σ, by which each iteration of Algorithm 1 of Dalzell et
// al. shrinks the gap of a program with that many cones.
func ShortStepFactor(cones int) float64 { return 1 - 1/(20*math.Sqrt(2*float64(cones))) }

// shortStep is the body of Algorithm 1 of Dalzell et al.: read the direction ever
// more finely, until the step stays near the central path.
func (l *loop) shortStep(ctx context.Context, system *newton, from reader) (move, error) {
	sigma, mu := ShortStepFactor(len(l.program.cones)), l.mu(l.point)
	target := l.aimAt(system, sigma)
	from.retarget(system.rhs(target))
	for {
		if err := from.improve(ctx); err != nil {
			return move{}, err
		}
		u, _ := from.solution()
		direction := system.direction(target, u)
		// Eq 64: the length that shrinks the gap by σ, to first order.
		slope := floats.Dot(l.x(direction), l.s(l.point)) + floats.Dot(l.s(direction), l.x(l.point))
		next := linalg.Plus(l.point, mu*(sigma-1)*float64(len(l.cones))/slope, direction)
		if l.distance(next) <= narrowNeighbourhood {
			return move{next, sigma, 1}, nil
		}
	}
}

// The constants χ and ξ in Theorem 4 of Kerenidis, Prakash and Szilágyi.
const (
	kpsStepConstant      = 0.01
	kpsPrecisionConstant = 0.001
)

// kpsDelta is the absolute precision of their eq 8.
func (p *path) kpsDelta(point []float64) float64 {
	return kpsPrecisionConstant / 4 * min(p.cones.leastEigenvalue(p.x(point)), p.cones.leastEigenvalue(p.s(point)))
}

// kpsStep is the body of Algorithm 1 of Kerenidis, Prakash and Szilágyi: a full
// step, whose direction and length are each read to half of the precision δ. It
// also returns the relative precision that this came to.
func (l *loop) kpsStep(ctx context.Context, system *newton, loaded *backend.System) (move, float64, error) {
	const roughError, coarsest = 0.1, 0.5
	sigma := 1 - kpsStepConstant/math.Sqrt(float64(len(l.cones)))
	target := l.aimAt(system, sigma)
	rhs := system.rhs(target)
	length, err := loaded.EstimateNorm(ctx, rhs, 0, roughError)
	if err != nil {
		return move{}, 0, err
	}
	precision := min(l.kpsDelta(l.point)/(2*length*floats.Max(system.colScales)), coarsest)
	// A power of two, as in the other published loop, lets the circuits repeat.
	if precision = math.Exp2(math.Floor(math.Log2(precision))); precision < finestPrecision {
		return move{}, 0, errExhausted
	}
	const standardErrors = 3
	if length, err = loaded.EstimateNorm(ctx, rhs, length, precision/standardErrors); err != nil {
		return move{}, 0, err
	}
	unit, err := loaded.Tomography(ctx, rhs, precision)
	if err != nil {
		return move{}, 0, err
	}
	// A state has no overall sign, but the Newton step is the one that meets rhs.
	length = math.Copysign(length, floats.Dot(system.matrix.Times(unit), rhs))
	next := linalg.Plus(l.point, 1, system.direction(target, linalg.Scaled(length, unit)))
	if !(l.centrality(next) >= wideNeighbourhood) {
		return move{}, 0, errStalled
	}
	return move{next, sigma, 1}, precision, nil
}

// kpsParameters returns the matrix's ratio of singular values κ, and the factor ζ
// by which their block-encoding (Theorem 1) exceeds its norm.
func kpsParameters(entries *linalg.Sparse, loaded *backend.System) (kappa, zeta float64) {
	rowSums, colSums := make([]float64, loaded.Dim), make([]float64, loaded.Dim)
	entries.DoNonZero(func(i, j int, value float64) {
		rowSums[i] += math.Abs(value)
		colSums[j] += math.Abs(value)
	})
	norm := entries.SpectralNorm()
	return loaded.Condition * norm / loaded.Alpha, min(entries.FrobeniusNorm(), max(floats.Max(rowSums), floats.Max(colSums))) / norm
}
