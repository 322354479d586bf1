package mw

import (
	"context"

	"qcompile/driver/internal/backend"
)

// finder answers queries about the traces of the signed constraints.
type finder interface {
	Find(context.Context, backend.Query) (index int, trace float64, err error)
}

// point is an inequality in the plane: its right side, and its trace in ρ.
type point struct {
	b, trace float64
	// index is that of a signed constraint, or −1 for one that moves no weight in H.
	index int
}

// reply is a convex combination of two points.
type reply struct {
	first, second point
	// share is the weight of the first.
	share float64
}

func (r reply) trace() float64 { return r.share*r.first.trace + (1-r.share)*r.second.trace }

// oracle is the 2-sparse oracle. With y = r·q, it looks for a convex combination q
// of the points whose right side is at most budget = α/r, and whose trace reaches
// a level. Besides the signed constraints the points are Tr X ≤ R and, so that y
// may sum to less than r, the origin.
type oracle struct {
	budget float64
	known  []point
	// b holds each signed constraint's right side. within is 1 where that is within
	// the budget. left and right are its distance on that side of the budget, or 0.
	b, within, left, right []float64
}

func newOracle(b []float64, traceBound, budget float64) *oracle {
	o := &oracle{budget: budget, known: []point{{0, 0, -1}, {traceBound, 1, -1}}}
	for _, side := range b {
		o.b = append(o.b, side, -side)
	}
	for _, side := range o.b {
		within := 0.0
		if side <= budget {
			within = 1
		}
		o.within = append(o.within, within)
		o.left, o.right = append(o.left, max(budget-side, 0)), append(o.right, max(side-budget, 0))
	}
	return o
}

// reach returns a combination whose trace is at least level, if there is one. It
// takes one search and two minimisations.
func (o *oracle) reach(ctx context.Context, f finder, level float64) (answer reply, found bool, err error) {
	for _, p := range o.known {
		if p.b <= o.budget && p.trace >= level {
			return reply{p, p, 1}, true, nil
		}
	}
	index, trace, err := f.Find(ctx, backend.Query{Level: level, Weights: o.within, Any: true})
	if err != nil {
		return reply{}, false, err
	}
	if index >= 0 {
		p := point{o.b[index], trace, index}
		return reply{p, p, 1}, true, nil
	}
	// If any segment passes above (budget, level), so does the one between the
	// points that are seen highest from there, on the left and on the right.
	left, found, err := o.steepest(ctx, f, level, o.left, -1)
	if !found {
		return reply{}, false, err
	}
	right, found, err := o.steepest(ctx, f, level, o.right, 1)
	if !found {
		return reply{}, false, err
	}
	answer = reply{left, right, (right.b - o.budget) / (right.b - left.b)}
	return answer, answer.trace() >= level, nil
}

func (o *oracle) steepest(ctx context.Context, f finder, level float64, distances []float64, side float64) (best point, found bool, err error) {
	index, trace, err := f.Find(ctx, backend.Query{Level: level, Weights: distances})
	if err != nil {
		return point{}, false, err
	}
	if found = index >= 0; found {
		best = point{o.b[index], trace, index}
	}
	slope := func(p point) float64 { return (p.trace - level) / (side * (p.b - o.budget)) }
	for _, p := range o.known {
		if side*(p.b-o.budget) > 0 && (!found || slope(p) > slope(best)) {
			best, found = p, true
		}
	}
	return best, found, nil
}

// levelStep is the least rise that best asks for, which ends its loop.
const levelStep = 1e-12

// best is reach for the combination with the highest trace. It asks many times,
// so it suits traces that have been measured.
func (o *oracle) best(ctx context.Context, f finder, level float64) (answer reply, found bool, err error) {
	for {
		higher, reached, err := o.reach(ctx, f, level)
		if !reached {
			return answer, found, err
		}
		answer, found, level = higher, true, higher.trace()+levelStep
	}
}
