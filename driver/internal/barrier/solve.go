package barrier

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

const (
	// A start that proves too small is tried again startGrowth times larger.
	maxStarts   = 4
	startGrowth = 100
)

// Solve runs the barrier method, with every slack, gradient and Newton step read
// out of the back end. It returns ErrScale, or an error for an ended context or a
// failure of the back end. A loop that cannot converge is a result, with StatusStopped.
func Solve(ctx context.Context, source *problems.SDP, quantum *backend.Backend, options Options) (*Result, error) {
	if err := source.Validate(); err != nil {
		return nil, err
	}
	options.Composed = options.Composed || options.Published
	if options.Gap == 0 {
		if options.Gap = ModelTolerance; quantum.OnCircuits() {
			options.Gap = CircuitTolerance
		}
	}
	if err := checkScale(source, options); err != nil {
		return nil, err
	}
	s := &solver{Options: options, quantum: quantum, Result: Result{ClassicalWork: options.classicalWork()}}
	j := newJudge(source, options.Gap)
	if err := s.solve(ctx, newProgram(source), j); err != nil {
		return nil, err
	}
	if s.Status == StatusUnbounded {
		if err := s.confirmUnbounded(ctx, j); err != nil {
			return nil, err
		}
	}
	return &s.Result, nil
}

// ErrScale reports a program whose Hessians would overflow or underflow.
var ErrScale = errors.New("the barrier method cannot work at this scale")

// maxScale bounds the first X and S, and their reciprocals.
const maxScale = 1e30

func checkScale(source *problems.SDP, options Options) error {
	p := newProgram(source)
	p.normalize()
	start := p.firstSizes(options.TraceBound, options.Gap)
	for _, size := range []float64{start.x, start.s} {
		if !(size <= maxScale && size >= 1/maxScale) {
			return fmt.Errorf("%w: it would start from X of size %.0e and S of size %.0e, and both must be from %g to %g",
				ErrScale, start.x, start.s, 1/maxScale, maxScale)
		}
	}
	return nil
}

// SolveClassically runs the tuned loop with no quantum call, for a time to compare with.
func SolveClassically(ctx context.Context, source *problems.SDP) (*Result, error) {
	return Solve(ctx, source, backend.New(backend.Config{Kind: backend.Model}), Options{ClassicalProducts: true, classical: true})
}

type solver struct {
	Options
	Result
	quantum *backend.Backend
	// done is the share of the solve last reported.
	done float64
}

// solve runs the design's loop, and sets the status from the judge's findings.
func (s *solver) solve(ctx context.Context, p *program, j *judge) error {
	run := s.longSteps
	if s.Published {
		run = s.shortSteps
	}
	switch err := run(ctx, p, j); {
	case j.certificate != nil:
		s.Status, s.Certificate, s.Answer = Status(j.certificate.Verdict), j.certificate, nil
	case j.over():
		s.Status, s.Answer, s.Trace = StatusOptimal, j.answer, j.trace
	case isDeadEnd(err) || errors.Is(err, errLimit):
		s.Status, s.Answer, s.Trace, s.Reason = StatusStopped, j.answer, j.trace, err.Error()
		if j.answer != nil {
			s.Reason += fmt.Sprintf(", with a relative error of %.1e in the answer", j.leastError)
		}
	default:
		return err
	}
	return nil
}

var (
	errLimit      = errors.New("the limit on iterations was reached")
	errOutgrown   = errors.New("the point has outgrown its start")
	errNoProgress = errors.New("the path no longer brings the answer closer")
)

func isDeadEnd(err error) bool {
	for _, end := range []error{errStalled, errNoProgress, errOutsideCone, errEmbeddingSolved, backend.ErrSingular, backend.ErrNoSignal} {
		if errors.Is(err, end) {
			return true
		}
	}
	return false
}

// follow iterates until the judge is satisfied, or there is an error.
func (s *solver) follow(ctx context.Context, j *judge, iterate func(context.Context) (Iteration, error)) error {
	for !j.over() {
		if s.MaxIterations > 0 && len(s.History) >= s.MaxIterations {
			return errLimit
		}
		// A difference of totals would lose a cheap iteration after a costly one.
		ledger := &s.quantum.Ledger
		runsBefore := ledger.Runs
		ledger.Runs = 0
		record, err := iterate(ctx)
		record.Runs, ledger.Runs = ledger.Runs, runsBefore+ledger.Runs
		if record.Dim > 0 {
			s.History = append(s.History, record)
			// Progress is measured in digits gained.
			if s.done = max(s.done, min(1, math.Log(j.leastError)/math.Log(j.tolerance))); s.Progress != nil {
				s.Progress(len(s.History), s.done)
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// longSteps runs the tuned loop. The path bends sharply where X or S outgrows its
// start, so it then starts again from a larger one.
func (s *solver) longSteps(ctx context.Context, p *program, j *judge) error {
	p.normalize()
	kernel, err := p.dropDependent(ctx)
	if err != nil {
		return err
	}
	for _, direction := range kernel {
		j.dualRay(direction)
		j.dualRay(linalg.Scaled(-1, direction))
	}
	m, err := newMachine(p, s.quantum, s.Options)
	if err != nil {
		return err
	}
	start := p.firstSizes(s.Options.TraceBound, j.tolerance)
	for attempt := 1; ; attempt++ {
		s.Result.TraceBound, m.ridge, m.gamma = start.x*float64(p.side), 0, 0
		l := newLongStep(m, j, start)
		iterate := func(ctx context.Context) (Iteration, error) {
			if attempt < maxStarts && l.outgrewStart() {
				return Iteration{}, errOutgrown
			}
			return l.iterate(ctx)
		}
		err := s.follow(ctx, j, iterate)
		if isDeadEnd(err) && l.retreat() {
			s.ClassicalWork = slices.Compact(append(s.ClassicalWork, rootFormWork))
			err = s.follow(ctx, j, iterate)
		}
		if !errors.Is(err, errOutgrown) {
			return err
		}
		start = sizes{startGrowth * start.x, startGrowth * start.s}
	}
}

// shortSteps runs the published loop. If its embedding gives no answer, it starts
// again with a larger R, if that bound was met, or else with a smaller δ.
func (s *solver) shortSteps(ctx context.Context, p *program, j *judge) error {
	normalized := newProgram(p.source)
	normalized.normalize()
	e := embedding{p, cmp.Or(s.Options.TraceBound, normalized.firstSizes(0, s.Gap).x), s.Gap}
	for attempt := 1; ; attempt++ {
		s.Result.TraceBound = e.bound
		m, err := newMachine(e.program(), s.quantum, s.Options)
		if err != nil {
			return err
		}
		l := newShortStep(m, j, e)
		switch err := s.follow(ctx, j, l.iterate); {
		case !errors.Is(err, errEmbeddingSolved) || attempt == maxStarts:
			return err
		case !l.boundIsActive():
			e.delta /= startGrowth
		case s.Options.TraceBound == 0:
			e.bound *= startGrowth
		default:
			return fmt.Errorf("%w: the trace bound %g may be too small", err, e.bound)
		}
	}
}

// confirmUnbounded looks for a feasible point, without which an improving ray
// leads nowhere. It drops the objective that the ray improves.
func (s *solver) confirmUnbounded(ctx context.Context, first *judge) error {
	p, j := newProgram(first.source), newJudge(first.source, min(s.Gap, ModelTolerance))
	if j.anyPoint = true; first.rayIsPrimal {
		clear(p.c)
	} else {
		clear(p.b)
	}
	if err := s.solve(ctx, p, j); err != nil {
		return err
	}
	switch s.Answer = nil; s.Status {
	case StatusOptimal:
		s.Status = StatusUnbounded
	case StatusStopped:
		s.Certificate = nil
		s.Reason = "the problem is unbounded or infeasible, but in the search for a feasible point " + s.Reason
	}
	return nil
}
