package barrier

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

// longStep follows, as θ falls from 1 to 0, the central path of the programs
//
//	S = Σ y_i·A_i − (1 − θ)·C + θ·s₀·I,   tr(A_i·X) = (1 − θ)·b_i + θ·x₀·tr A_i
//
// at 1/η = μ = θ·x₀·s₀. The path starts at y = 0, S = s₀·I and X = x₀·I. Each of
// these programs has an interior, even if the user's has none.
type longStep struct {
	*machine
	judge *judge
	start sizes
	position
	traceA []float64
	// reached holds the mean eigenvalues of the last X and S near the path.
	reached sizes
	// sound is the last point near the path at which the Hessian kept some digits.
	sound position
	watch watch
}

type position struct {
	y     []float64
	theta float64
	// leastGuess is a guess at the least eigenvalue of the slack there.
	leastGuess float64
}

// sizes are the mean eigenvalues of X and of S.
type sizes struct{ x, s float64 }

const (
	// The errors of the slack, the gradient and the step, each in the barrier's own norm.
	slackError, gradientError, stepError = 0.2, 0.02, 0.02
	// residualShare of the duality gap is what the errors in X may hide.
	residualShare = 0.05

	// nearPath is the largest Newton decrement from which θ is lowered.
	nearPath = 0.7
	// leastShrink is the smallest factor on θ in one step.
	leastShrink = 0.05
	// aimShare of the tolerance is what the last step aims for, since κ, and with
	// it the cost, grows as the gap closes.
	aimShare = 0.4

	// startMargin is how much larger than the data suggest the first X and S are.
	startMargin = 10
)

// firstSizes suggests x₀ and s₀, for a program with normalised constraints. The
// path moves b by μ/s₀, and the optimum of a program whose X has no interior by the
// root of that, so a finer tolerance takes a larger s₀.
func (p *program) firstSizes(traceBound, tolerance float64) sizes {
	n := float64(p.side)
	x := startMargin * math.Sqrt(n) * cmp.Or(floats.Norm(p.b, math.Inf(1)), 1)
	return sizes{cmp.Or(traceBound/n, x), max(startMargin, 1/math.Sqrt(tolerance)) * cmp.Or(p.spectralNorm(p.c), 1)}
}

func newLongStep(m *machine, j *judge, start sizes) *longStep {
	first := position{make([]float64, len(m.b)), 1, start.s / math.Sqrt(float64(m.side))}
	return &longStep{machine: m, judge: j, start: start, position: first, sound: first, traceA: m.a.Times(m.identity())}
}

func (l *longStep) mu() float64 { return l.theta * l.start.x * l.start.s }

// iterate takes one step: along the path if it is near, and otherwise towards it.
func (l *longStep) iterate(ctx context.Context) (Iteration, error) {
	if l.watch.givesUp(l.theta, l.judge.lastError) {
		return Iteration{}, errNoProgress
	}
	constant := l.shifted(linalg.Scaled(1-l.theta, l.c), -l.theta*l.start.s)
	s, err := l.readSlack(ctx, l.y, constant, l.leastGuess, slackError)
	if err != nil {
		return Iteration{}, err
	}
	system, err := l.loadHessian(ctx, s)
	if err != nil {
		return Iteration{}, err
	}
	// An error in the gradient, or a residual of the step, leaves μ times as much in
	// the constraints on X.
	maxResidual := residualShare * float64(l.side) / max(norm(l.y), cmp.Or(norm(l.c), 1))
	traces, err := l.traces(ctx, s.inverse, min(gradientError*system.leastRoot(), maxResidual))
	if err != nil {
		return Iteration{}, err
	}
	target := linalg.Scaled(1/l.mu(), linalg.Plus(linalg.Scaled(1-l.theta, l.b), l.theta*l.start.x, l.traceA))
	descent := linalg.Plus(traces, -1, target)
	centring := system.start(descent)
	err = centring.refine(ctx, func(miss, residual float64) bool {
		length := centring.decrement()
		return miss <= stepError*max(1, length) && (length > nearPath || residual <= maxResidual)
	})
	if err != nil {
		return Iteration{}, err
	}
	step := centring.step()
	record := Iteration{Gap: l.mu(), Decrement: centring.decrement(), Dim: len(step)}
	if system.System != nil {
		record.Dim, record.Kappa, record.Xi = system.Dim, system.Condition, centring.refinement.Precision()
		record.Conditions = l.audit(s, system, reading{target, target, descent, step})
	}
	change, err := l.relativeChange(ctx, s, step, stepError*max(1, record.Decrement))
	if err != nil {
		return Iteration{}, err
	}
	if record.Decrement > nearPath {
		l.judge.dualRay(l.sourceY(step))
		return record, l.centre(s, step, change, floats.Dot(step, descent))
	}
	if l.ridge == 0 && record.Kappa < soundKappa {
		l.sound = l.position
	}
	x := centring.primalPoint(l.machine, s, l.mu())
	l.reached = sizes{l.trace(x) / float64(l.side), (floats.Dot(l.traceA, l.y) - l.trace(constant)) / float64(l.side)}
	if l.judge.point(l.sourceX(x), l.sourceY(l.y)); l.judge.over() {
		return record, nil
	}
	if err := l.seekRays(ctx, s, system, x); err != nil || l.judge.over() {
		return record, err
	}
	return record, l.advance(ctx, s, system, step, change)
}

// soundKappa is the most at which a Hessian is trusted to have kept some digits.
const soundKappa = 1e11

// retreat goes back to the last sound point, to go on from there with the root
// form. It reports false if that has been tried, or cannot be.
func (l *longStep) retreat() bool {
	if l.gamma > 0 || l.vec != nil || !l.rootFormFits() {
		return false
	}
	l.position, l.watch, l.gamma, l.ridge = l.sound, watch{}, firstGamma, 0
	return true
}

// relativeChange reads the change of S that a step makes, in the frame where S is
// the identity.
func (l *longStep) relativeChange(ctx context.Context, s *slack, step []float64, maxError float64) ([]float64, error) {
	change, err := l.combine(ctx, step, maxError*s.least)
	if err != nil {
		return nil, err
	}
	return s.relative(change), nil
}

var errStalled = errors.New("no step makes progress")

// centre moves along a Newton step to where the barrier is least. The barrier
// falls at the given rate as the step starts.
func (l *longStep) centre(s *slack, step, change []float64, rate float64) error {
	eigenvalues := l.eigenvalues(change)
	if !(rate > 0) || floats.HasNaN(eigenvalues) {
		// Rounding has made the Hessian indefinite.
		if l.raiseRidge(); l.vec != nil || l.gamma > 0 {
			return errStalled
		}
		return nil
	}
	length := lineMinimum(eigenvalues, rate)
	l.y, l.leastGuess = linalg.Plus(l.y, length, step), s.least*min(1, 1+length*slices.Min(eigenvalues))
	return nil
}

// outgrown is how many times larger than at the start X or S must be before the
// path is suspected to end at a ray.
const outgrown = 3

// outgrewStart reports whether X or S has. Either can be forced to by too small a
// start for the other.
func (l *longStep) outgrewStart() bool {
	return l.reached.x > outgrown*l.start.x || l.reached.s > outgrown*l.start.s
}

// seekRays offers the judge the directions in which the point is running away.
func (l *longStep) seekRays(ctx context.Context, s *slack, system *newton, x []float64) error {
	if l.reached.s > outgrown*l.start.s {
		l.judge.dualRay(l.sourceY(l.y))
	}
	if l.reached.x < outgrown*l.start.x || floats.Dot(l.c, x) <= 0 {
		return nil
	}
	// The Newton step for b = 0 gives an X with no trace against any constraint.
	maxResidual := residualShare * certificateTolerance * floats.Dot(l.c, s.inverse) / l.start.s
	traces, err := l.traces(ctx, s.inverse, maxResidual)
	if err != nil {
		return err
	}
	ray := system.start(traces)
	if err := ray.refine(ctx, func(_, residual float64) bool { return residual <= maxResidual }); err != nil {
		return err
	}
	l.judge.primalRay(l.sourceX(ray.primalPoint(l.machine, s, 1)))
	return nil
}

// advance reads the path's tangent, and lowers θ as far as the tangent can be trusted.
func (l *longStep) advance(ctx context.Context, s *slack, system *newton, centring, centringChange []float64) error {
	least := min(max(leastShrink, aimShare*l.judge.tolerance/l.judge.lastError), 0.5)
	maxError := 4 * stepError * least
	// The tangent is θ·dy/dθ. The slack also moves with θ itself, by drift.
	drift := s.relative(l.shifted(linalg.Scaled(l.theta, l.c), l.theta*l.start.s))
	traces, err := l.traces(ctx, s.primal(drift), maxError*system.leastRoot())
	if err != nil {
		return err
	}
	solved := system.start(linalg.Plus(linalg.Scaled(1/l.mu(), l.b), -1, traces))
	if err := solved.refine(ctx, func(miss, _ float64) bool { return miss <= maxError }); err != nil {
		return err
	}
	tangent := solved.step()
	change, err := l.relativeChange(ctx, s, tangent, maxError)
	if err != nil {
		return err
	}
	shrink := prediction{l.blocks, centringChange, linalg.Plus(change, 1, drift)}.leastShrink(least)
	if shrink == 1 {
		return errStalled
	}
	l.y = linalg.Plus(linalg.Plus(l.y, centringWeight(shrink), centring), shrink-1, tangent)
	l.theta, l.leastGuess = shrink*l.theta, shrink*s.least/guessTrust
	return nil
}
