package ipm

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

const (
	// An answer is optimal when its relative errors are within fineTolerance, or
	// within coarseTolerance on circuits or at a gap that the caller chose.
	fineTolerance   = 1e-6
	coarseTolerance = 1e-3
	// certificateTolerance is the largest error of a ray that counts as a proof.
	certificateTolerance = 1e-8
	// exhaustedGap is the share of the first gap below which only rounding is left.
	exhaustedGap = 1e-18
	// maxLongSteps is several times what any program has been seen to need.
	maxLongSteps = 300

	// kps starts at firstStartSize·e times the data's size. A start that is small
	// beside the solution stalls, and is then tried again startGrowth times larger.
	firstStartSize = 3
	startGrowth    = 1000
	maxStarts      = 3
)

// Solve runs an interior-point method, with every Newton system read out of the
// back end. It returns an error for bad options, an ended context or a failure of
// the back end. A loop that cannot converge is a result, with StatusStopped.
func Solve(ctx context.Context, source *problems.ConeProgram, quantum *backend.Backend, options Options) (*Result, error) {
	if err := errors.Join(source.Validate(), options.Validate(source, quantum.Config)); err != nil {
		return nil, err
	}
	iterate := func(ctx context.Context, l *loop) (Iteration, error) { return l.iterate(ctx, quantum) }
	s := newSolver(options, iterate, quantum.OnCircuits())
	s.result.ClassicalWork = options.describe(quantum)
	return s.run(ctx, source)
}

// solver judges the points of a loop against the original problem.
type solver struct {
	Options
	iterate func(context.Context, *loop) (Iteration, error)
	// tolerance is the largest relative error of an optimal answer.
	tolerance float64
	result    Result
	// leastError is that of result.Answer, and done the share last reported.
	leastError, done float64
	// confirming is set during the search for any feasible point.
	confirming bool
}

func newSolver(options Options, iterate func(context.Context, *loop) (Iteration, error), onCircuits bool) *solver {
	s := &solver{Options: options, iterate: iterate, tolerance: fineTolerance}
	if options.Gap > 0 || onCircuits {
		s.tolerance = coarseTolerance
	}
	return s
}

func (s *solver) run(ctx context.Context, source *problems.ConeProgram) (*Result, error) {
	err := s.solve(ctx, source)
	if err == nil && s.result.Status == StatusUnbounded {
		err = s.confirmUnbounded(ctx, source)
	}
	if err != nil {
		return nil, err
	}
	return &s.result, nil
}

// solve sets the result's status.
func (s *solver) solve(ctx context.Context, source *problems.ConeProgram) error {
	p := newProgram(source, s.Levers.RescaleProgram)
	if s.confirming {
		clear(p.c)
	}
	s.leastError = math.Inf(1)
	size := firstStartSize * max(1, floats.Norm(p.b, math.Inf(1)), floats.Norm(p.c, math.Inf(1)))
	for start := 1; ; start++ {
		var route *path
		if s.Method == KPS {
			route = directPath(p, size)
		} else {
			route = embeddedPath(p)
		}
		l, err := newLoop(ctx, route, s.Options)
		if err != nil {
			return err
		}
		err = s.follow(ctx, l)
		if !isDeadEnd(err) {
			return err
		}
		if s.Method != KPS || start == maxStarts {
			s.stop(err.Error())
			return nil
		}
		size *= startGrowth
	}
}

func isDeadEnd(err error) bool {
	return errors.Is(err, errStalled) || errors.Is(err, errExhausted) || errors.Is(err, errNoProgress) ||
		errors.Is(err, backend.ErrSingular) || errors.Is(err, backend.ErrNoSignal)
}

var errNoProgress = errors.New("the gap no longer brings the answer closer")

// follow iterates until the result has a status.
func (s *solver) follow(ctx context.Context, l *loop) error {
	for steps := 0; !s.judge(l); steps++ {
		if s.MaxIterations > 0 && len(s.result.History) >= s.MaxIterations {
			s.stop(fmt.Sprintf("the limit of %d iterations was reached", s.MaxIterations))
			return nil
		}
		if l.mu(l.point) < exhaustedGap*l.mu(l.start) || s.Levers.LongSteps && steps == maxLongSteps {
			return errNoProgress
		}
		record, err := s.iterate(ctx, l)
		if err != nil {
			return err
		}
		s.result.History = append(s.result.History, record)
		if s.Progress != nil {
			s.Progress(record, s.shareDone(record))
		}
	}
	return nil
}

// judge keeps the best answer so far, and reports whether the solve is over.
func (s *solver) judge(l *loop) bool {
	x, y := l.standardForm(l.point)
	tau, kappa := l.tauKappa(l.point)
	answer := l.source.Recover(linalg.Scaled(1/tau, x), linalg.Scaled(1/tau, y))
	miss := max(answer.Gap, answer.PrimalResidual, answer.DualResidual)
	if s.confirming {
		miss = answer.PrimalResidual
	}
	reached := s.Gap > 0 && l.gap(l.point) <= s.Gap
	if miss <= s.leastError {
		s.result.Answer, s.leastError = answer, miss
	}
	if miss <= s.tolerance && (s.Gap == 0 || reached) {
		s.result.Status, s.result.Answer = StatusOptimal, answer
		return true
	}
	if kappa > tau || !l.embedded {
		for _, ray := range []problems.Certificate{l.source.DualRay(y), l.source.PrimalRay(x)} {
			if ray.Error <= certificateTolerance && (!s.confirming || ray.Verdict == problems.Infeasible) {
				s.result.Status, s.result.Certificate = Status(ray.Verdict), ray
				return true
			}
		}
	}
	// While ϰ > τ the embedding is heading for a certificate, which is worth the wait.
	if reached && kappa <= tau && l.mu(l.point) <= s.Gap {
		s.result.Answer, s.leastError = answer, miss
		s.stop(fmt.Sprintf("the gap %g was reached", s.Gap))
		return true
	}
	return false
}

func (s *solver) stop(cause string) {
	s.result.Status = StatusStopped
	s.result.Reason = fmt.Sprintf("%s, with a relative error of %.1e in the answer", cause, s.leastError)
}

// confirmUnbounded looks for a feasible point, without which an improving ray
// leads nowhere.
func (s *solver) confirmUnbounded(ctx context.Context, source *problems.ConeProgram) error {
	s.Gap, s.confirming = 0, true
	if err := s.solve(ctx, source); err != nil {
		return err
	}
	switch s.result.Status {
	case StatusOptimal:
		s.result.Status = StatusUnbounded
	case StatusStopped:
		s.result.Reason = "the problem is unbounded or infeasible, but in the search for a feasible point " + s.result.Reason
	}
	return nil
}

// shareDone measures progress in digits gained.
func (s *solver) shareDone(last Iteration) float64 {
	share := math.Log(s.leastError) / math.Log(s.tolerance)
	if s.Gap > 0 {
		share = math.Log(last.Gap) / math.Log(s.Gap)
	}
	if share > s.done {
		s.done = min(share, 1)
	}
	return s.done
}
