package ipm

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// The reasons for which a loop can go no further.
var (
	errExhausted = errors.New("the Newton system could not be read out precisely enough")
	errStalled   = errors.New("no step stays near the central path")
)

// loop follows one central path.
type loop struct {
	*path
	Options
	// nullSpace is set for the feasible methods.
	nullSpace *linalg.Sparse

	point []float64
	// tolerated is the residual that the point is meant to have: zero in the
	// embedding, and otherwise what is left of the start's.
	tolerated []float64
	// rowWeights normalise the constraints. Under them, startInfeasibility is the
	// start's residual in the program's own constraints, and at least 1.
	rowWeights         []float64
	startInfeasibility float64
	// sigma is the aim of the next long step, if there is no predictor to choose it.
	sigma float64
	// tangent is what the last step suggests for the unknowns of a step to a gap of 0.
	tangent []float64
	// blocked says that the last step fell short with the plain direction, which can
	// fail far from the central path. The Nesterov–Todd direction cannot, but gives
	// a worse condition number, so it takes over for one step only.
	blocked bool
}

// move is a step that went the given share of the way toward a gap of sigma·μ.
type move struct {
	next          []float64
	sigma, length float64
}

// shrinkage is the factor by which the step should shrink the gap.
func (m move) shrinkage() float64 { return 1 - m.length*(1-m.sigma) }

const firstSigma = 0.6

func newLoop(ctx context.Context, p *path, options Options) (l *loop, err error) {
	l = &loop{path: p, Options: options, point: p.start, tolerated: p.residual(p.start), sigma: firstSigma}
	l.rowWeights = p.constraints.RowNormalization(linalg.Ones(len(p.start)))
	withoutTheta := slices.Clone(p.start)
	clear(p.y(withoutTheta))
	l.startInfeasibility = max(floats.Norm(times(p.residual(withoutTheta), l.rowWeights), 2), 1)
	if p.embedded {
		clear(l.tolerated)
	}
	if options.Method.feasible() {
		l.nullSpace, err = p.nullSpace(ctx, options.Method)
	}
	return l, err
}

// aimAt returns the right-hand side that shrinks the gap by sigma. Its first part
// is the true residual of eq 13 in Dalzell et al., of which their eq 19 omits two terms.
func (l *loop) aimAt(system *newton, sigma float64) aim {
	return aim{sigma, linalg.Plus(l.residual(l.point), -sigma, l.tolerated), system.shortfall(sigma * l.mu(l.point))}
}

func (l *loop) newton(arrowheads bool) *newton {
	return newNewton(l.linearize(l.point, l.NesterovTodd || l.blocked), l.nullSpace, l.Levers, arrowheads)
}

// iterate takes one step, read out of the back end.
func (l *loop) iterate(ctx context.Context, quantum *backend.Backend) (Iteration, error) {
	system := l.newton(quantum.Encoding == backend.ArrowheadEncoding)
	loaded, err := quantum.Load(ctx, backend.Matrix{Entries: system.matrix, Arrowheads: system.arrowheads})
	if err != nil {
		return Iteration{}, err
	}
	record, runsBefore := Iteration{Dim: loaded.Dim, Kappa: loaded.Condition}, quantum.Ledger.Runs
	if l.Method == KPS {
		record.SpectralKappa, record.Zeta = kpsParameters(system.matrix, loaded)
		record.Delta = l.kpsDelta(l.point)
	}

	var step move
	switch from := newReader(l.Levers, system.matrix, loaded); {
	case l.Levers.LongSteps:
		step, err = l.longStep(ctx, system, from)
		record.Xi, record.Readouts = from.effort()
	case l.Method == KPS:
		step, record.Xi, err = l.kpsStep(ctx, system, loaded)
		record.Readouts = 1
	default:
		step, err = l.shortStep(ctx, system, from)
		record.Xi, record.Readouts = from.effort()
	}
	if err != nil {
		return Iteration{}, err
	}
	record.Runs = quantum.Ledger.Runs - runsBefore
	return l.advance(step, record), nil
}

// advance moves to the step's point, and completes the record of its iteration.
func (l *loop) advance(step move, record Iteration) Iteration {
	l.point = step.next
	floats.Scale(step.shrinkage(), l.tolerated)
	record.Gap, record.Distance = l.gap(l.point), l.distance(l.point)
	record.Infeasibility = floats.Norm(l.residual(l.point), 2)
	return record
}
