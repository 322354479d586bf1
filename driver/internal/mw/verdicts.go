package mw

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"qcompile/problems"
)

// checkHigher makes the guess's last state feasible, and raises the bracket's lower
// end to its objective. That must gain at least half of what the verdict promised.
// If it does not, the state broke the constraints too cheaply, so r is doubled.
func (s *solver) checkHigher(ctx context.Context, g *guess, from float64) error {
	x, err := s.primalPoint(ctx, g.weights, s.b, s.traceBound)
	if err != nil {
		return err
	}
	if x != nil && s.matrices[0].Dot(x) > s.low {
		s.primal, s.low = x, s.matrices[0].Dot(x)
	}
	if s.low >= (from+g.value)/2 {
		return nil
	}
	if s.DualBound == 0 {
		s.dualBound *= 2
	}
	s.setBack(fmt.Sprintf("no feasible point bore out the guess, so the dual bound r = %.4g may be too small", s.dualBound))
	return nil
}

// checkLower makes the guess's mean reply feasible, and lowers the bracket's upper
// end to its objective. If that gains too little, the reply leant on Tr X ≤ R, so R
// is doubled.
func (s *solver) checkLower(ctx context.Context, g *guess, from float64) error {
	y, err := s.dualPoint(ctx, g.meanReply(), g.value+g.eps)
	if err != nil {
		return err
	}
	if y != nil && floats.Dot(s.b, y) < s.high {
		s.dual, s.high, s.dualFeasible = y, floats.Dot(s.b, y), true
	}
	if err := s.lookForRay(ctx, g); err != nil || s.result.Certificate != nil || s.high <= (from+g.value+g.eps)/2 {
		return err
	}
	switch proven := s.provenTraceBound(); {
	case s.traceBound >= proven:
		s.patience *= 2
	case s.TraceBound == 0:
		s.traceBound = min(2*s.traceBound, proven)
	}
	s.setBack(fmt.Sprintf("no feasible dual point bore out the guess, so the trace bound R = %.4g may be too small", s.traceBound))
	return nil
}

func (s *solver) setBack(reason string) {
	if s.setbacks++; s.setbacks == maxSetbacks {
		s.result.Reason = reason
	}
}

// lookForRay tries the guess's last state, or its mean reply, as a proof that one
// of the two programs has no feasible point.
func (s *solver) lookForRay(ctx context.Context, g *guess) error {
	if s.primal == nil {
		weights := g.meanReply()
		weights[0] = 0
		y, err := s.dualPoint(ctx, weights, 0)
		if y != nil {
			s.acceptRay(s.program.DualRay(s.multipliers(y)), s.dualFeasible)
		}
		return err
	}
	if s.dual == nil {
		x, err := s.primalPoint(ctx, g.weights, make([]float64, len(s.b)), 1)
		if x != nil {
			s.acceptRay(s.program.PrimalRay(s.blocks(x)), true)
		}
		return err
	}
	return nil
}

// acceptRay ends the solve if a ray holds. It proves a program unbounded only if
// that has a feasible point to start from.
func (s *solver) acceptRay(ray problems.Certificate, feasible bool) {
	if ray.Error <= rayTolerance && (feasible || ray.Verdict == problems.Infeasible) {
		s.result.Certificate, s.result.Reason = &ray, ""
	}
}
