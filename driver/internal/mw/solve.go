package mw

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

const (
	// DefaultGap is the bracket's relative width unless one is given.
	DefaultGap = 0.05
	// maxSetbacks bounds the verdicts that may fail their check.
	maxSetbacks = 24
	// maxGuesses is reached only by a bracket that closes in on 0.
	maxGuesses = 200
	// rayTolerance is the error that a proof of infeasibility may have.
	rayTolerance = 1e-8
	// finestShare bounds ε/(R·r) from below: no loop could run for its inverse squared.
	finestShare = 1e-7
)

// Options steer a solve. The zero value is the tuned design.
type Options struct {
	// Published takes the paper's step, precision and number of rounds. It implies Search.
	Published bool
	// Search finds each reply, and H's least eigenvalue, by quantum search. Otherwise
	// each trace is measured, and the eigenvalue is tracked through the free energy.
	Search bool
	Gap    float64
	// TraceBound and DualBound are R and r, for matrices scaled to norm 1. Either
	// is found, and doubled when a check fails, if it is 0.
	TraceBound, DualBound float64
	// MaxIterations bounds the rounds that are run. If it is 0, they are bounded to
	// a few minutes' work.
	MaxIterations int
	// Progress is called after each round, with the share of the solve done.
	Progress func(iteration int, done float64)
}

// Result is what a solve has proved.
type Result struct {
	// Closed is whether the bracket is as narrow as was asked. Otherwise there is
	// a Certificate, or a Reason why not.
	Closed      bool
	Certificate *problems.Certificate
	Reason      string
	// Answer, if both ends were found, holds a feasible point and a feasible dual
	// point. Its two objectives are the ends of the bracket.
	Answer *problems.Answer
	// Iterations counts the rounds of all the Guesses.
	Iterations, Guesses int
	// TraceBound and DualBound are the last R and r.
	TraceBound, DualBound float64
}

// solver is the state of the binary search.
type solver struct {
	Options
	*certifier
	quantum  *backend.Backend
	ensemble *backend.Ensemble
	result   Result

	traceBound, dualBound float64
	// patience doubles when a check fails and no bound is to blame. It multiplies the
	// rounds that the model spends on a published guess, and a tuned one's precision.
	patience float64
	// primal and dual are the best feasible points so far, or nil. low and high are
	// their objectives, or infinite.
	primal    *mat.SymDense
	dual      []float64
	low, high float64
	// dualFeasible is whether any feasible dual point has been seen.
	dualFeasible bool
	// rounds counts those that were run, of which each may stand for several.
	rounds, setbacks int
	done             float64
}

// Solve brackets the optimum of a valid program, of a size that it [Takes].
func Solve(ctx context.Context, program *problems.SDP, quantum *backend.Backend, options Options) (Result, error) {
	f, err := newForm(ctx, program)
	if err != nil {
		return Result{}, err
	}
	options.Gap, options.Search = cmp.Or(options.Gap, DefaultGap), options.Search || options.Published
	options.MaxIterations = cmp.Or(options.MaxIterations, f.affordableRounds())
	s := &solver{Options: options, quantum: quantum, patience: 1, low: math.Inf(-1), high: math.Inf(1)}
	if s.certifier, err = newCertifier(ctx, f); err != nil {
		return Result{}, err
	}
	if s.ensemble, err = quantum.NewEnsemble(f.matrices); err != nil {
		return Result{}, err
	}
	s.ensemble.Coherent = options.Search
	if err := s.findBounds(ctx); err != nil {
		return Result{}, err
	}
	if f.contradiction >= 0 {
		y := make([]float64, len(program.B))
		y[f.contradiction] = -program.B[f.contradiction]
		if s.acceptRay(program.DualRay(y), s.dualFeasible); s.result.Certificate == nil {
			s.result.Reason = "one of the program and its dual is infeasible, and the other may be too"
		}
	}
	for !s.result.Closed && s.result.Certificate == nil && s.result.Reason == "" {
		if err := s.bisect(ctx); err != nil {
			return Result{}, err
		}
	}
	s.result.TraceBound, s.result.DualBound = s.traceBound, s.dualBound
	return s.result, s.ensemble.Settle(ctx)
}

// affordableRounds returns about as many rounds as the model runs in two minutes.
func (f *form) affordableRounds() int {
	const budget, perEstimate, perRow, perCube = 120.0, 1e-5, 2e-8, 1e-8
	n := float64(f.dim)
	seconds := float64(len(f.b)+1) * (perEstimate + perRow*n)
	if _, diagonal := f.combine(0, linalg.Ones(len(f.b))).Diagonal(); !diagonal {
		seconds += perCube * n * n * n
	}
	return int(budget / seconds)
}

// provenTraceBound returns a bound on the trace of every feasible point.
func (s *solver) provenTraceBound() float64 {
	if s.cover == nil {
		return math.Inf(1)
	}
	return floats.Dot(s.b, s.cover)
}

// findBounds takes R and r from the sizes of two feasible points that know
// nothing of the optimum. Those points never become ends of the bracket.
func (s *solver) findBounds(ctx context.Context) error {
	weights := make([]float64, len(s.b))
	s.traceBound = 2 * floats.Norm(s.b, math.Inf(1))
	x, err := s.primalPoint(ctx, weights, s.b, cmp.Or(s.traceBound, 1))
	if err != nil {
		return err
	}
	if x != nil {
		s.traceBound = 2 * x.Trace()
	}
	if proven := s.provenTraceBound(); proven > 0 {
		s.traceBound = min(s.traceBound, proven)
	}
	weights[0] = -1
	y, err := s.dualPoint(ctx, weights, math.Inf(-1))
	if s.dualBound, s.dualFeasible = 1, y != nil; y != nil {
		s.dualBound = max(floats.Norm(y[1:], 1), 1)
	}
	s.traceBound, s.dualBound = cmp.Or(s.TraceBound, s.traceBound, 1), cmp.Or(s.DualBound, s.dualBound)
	return err
}

// nextRound counts a round, if the limit allows one.
func (s *solver) nextRound() bool {
	if s.rounds >= s.MaxIterations {
		return false
	}
	s.rounds++
	s.result.Iterations += int(s.ensemble.Repeats)
	if s.Progress != nil {
		s.Progress(s.result.Iterations, s.done)
	}
	return true
}

// bisect tries one guess, and moves an end of the bracket if its verdict holds.
func (s *solver) bisect(ctx context.Context) error {
	// With every norm 1, no point of trace R has an objective beyond ±R.
	low, high := s.low, s.high
	if s.primal == nil {
		low = min(-s.traceBound, high-s.traceBound)
	}
	if s.dual == nil {
		high = max(s.traceBound, low+s.traceBound)
	}
	width, target := high-low, s.targetWidth(low, high)
	// A verdict leaves (width + ε)/2. The tuned ε is as coarse as still makes good
	// progress, or as lets this guess be the last.
	eps := min(target/2, width/4)
	if !s.Published {
		eps = min(max(width/4, 2*target-width), 0.75*width)
	}
	if eps < finestShare*s.traceBound*s.dualBound || s.result.Guesses == maxGuesses {
		s.result.Reason = "the bracket cannot be narrowed further, as happens if the optimum is near 0"
		return nil
	}
	s.result.Guesses++
	g := s.newGuess(low+(width-eps)/2, eps)
	play := g.playTuned
	if s.Published {
		play = g.playPublished
	}
	outcome, err := play(ctx)
	if err != nil {
		return err
	}
	switch outcome {
	case higher:
		err = s.checkHigher(ctx, g, low)
	case lower:
		err = s.checkLower(ctx, g, high)
	default:
		s.result.Reason = fmt.Sprintf("the limit of %d iterations was reached", s.MaxIterations)
	}
	s.review()
	return err
}

// targetWidth returns, in the form's units, about how narrow the bracket must be.
func (s *solver) targetWidth(low, high float64) float64 {
	size := max(math.Abs(low), math.Abs(high))
	if answer := s.result.Answer; answer != nil {
		// The user's objective may have an offset and a scale.
		ends := [2]float64{math.Abs(answer.Objective), math.Abs(answer.DualObjective)}
		if size = min(ends[0], ends[1]); s.Published || size == 0 {
			size = (ends[0] + ends[1]) / 2
		}
		size *= (high - low) / math.Abs(answer.Objective-answer.DualObjective)
	}
	return s.Gap * size
}

// review restates the bracket in the user's terms, and sees whether it is closed.
func (s *solver) review() {
	if s.primal == nil || s.dual == nil && !s.noObjective {
		return
	}
	y := s.multipliers(s.dual)
	if s.noObjective {
		clear(y)
	}
	answer := s.program.Recover(s.blocks(s.primal), y)
	s.result.Answer = &answer
	width := math.Abs(answer.Objective - answer.DualObjective)
	target := s.Gap * min(math.Abs(answer.Objective), math.Abs(answer.DualObjective))
	if width <= target || s.noObjective {
		s.result.Closed, s.result.Reason = true, ""
	}
	s.done = max(s.done, min(target/width, 1))
}
