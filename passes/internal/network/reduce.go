package network

import (
	"math/rand/v2"
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/phasepoly"
	"qcompile/passes/internal/work"
)

// Reducer shortens a list of parities; see [phasepoly.Reduce].
type Reducer func(parities []gf2.Vector, variables int, rng *rand.Rand, budget *work.Budget) []gf2.Vector

// Reduce returns a circuit with fewer T gates, or else c. It sweeps in both
// directions over the largest sets of rotations that can be brought together,
// and reduces each as a phase polynomial.
func Reduce(c Circuit, reduce Reducer, rng *rand.Rand, budget *work.Budget) Circuit {
	s := sweeper{reduce: reduce, rng: rng, budget: budget, tried: map[uint64]bool{}}
	for range 2 {
		for improved := true; improved; {
			c, improved = s.improve(c)
		}
		c = c.inverse()
	}
	return c
}

type sweeper struct {
	reduce Reducer
	rng    *rand.Rand
	budget *work.Budget
	// tried holds digests of the polynomials that are as short as they will get.
	tried map[uint64]bool
}

// improve replaces the first set of rotations that can be reduced.
func (s *sweeper) improve(c Circuit) (Circuit, bool) {
	if s.budget.Exhausted() {
		return c, false
	}
	s.budget.Spend(30 * len(c.Gates))
	r := c.rotations()
	for group := range commutingSets(r.axes, s.budget) {
		if removed, added := s.shorten(r.axes, group); len(added) < len(removed) {
			return s.replace(c, r, removed, added), true
		}
	}
	return c, false
}

// shorten returns the members of a commuting group to remove, and the axes to
// add in their place.
func (s *sweeper) shorten(axes []pauli.Dense, group []int) (removed []int, added []pauli.Dense) {
	if len(group) < phasepoly.MinReducible {
		return nil, nil
	}
	parities, generators := coordinates(pick(axes, group))
	s.budget.Spend(8 * len(group) * len(generators))
	key := digest(parities)
	if len(parities)-len(generators) < minDependencies || s.tried[key] {
		return nil, nil
	}
	s.tried[key] = true
	reduced := s.reduce(parities, len(generators), s.rng, s.budget)
	if len(reduced) >= len(parities) {
		return nil, nil
	}
	for k, parity := range parities {
		if at := slices.Index(reduced, parity); at >= 0 {
			reduced = slices.Delete(reduced, at, at+1)
		} else {
			removed = append(removed, group[k])
		}
	}
	for _, parity := range reduced {
		var axis pauli.Dense
		for k := range parity.All() {
			axis = axis.Times(generators[k])
		}
		added = append(added, axis.Unsigned())
	}
	return removed, added
}

// minDependencies is how many rotations of a set must be products of the others
// for a search to be worth making. The smallest reducible sets have four.
const minDependencies = 4

// coordinates writes commuting axes, signs aside, as products of generators.
func coordinates(axes []pauli.Dense) (parities []gf2.Vector, generators []pauli.Dense) {
	var span pauli.Span
	for i := range axes {
		span.Add(&axes[i], 0)
	}
	// Generators on single qubits, where there are such, keep a Toffoli gate one monomial.
	generators = span.Reduced()
	span = pauli.Span{}
	for k := range generators {
		span.Add(&generators[k], k)
	}
	parities = make([]gf2.Vector, len(axes))
	for i := range axes {
		parities[i], _ = span.Express(&axes[i])
	}
	return parities, generators
}

// digest hashes a polynomial. A collision only loses a search.
func digest(parities []gf2.Vector) (hash uint64) {
	for _, parity := range parities {
		block := pauli.Sparse{Blocks: []pauli.Block{{X: parity.Low ^ hash, Z: parity.High}}}
		hash = block.Hash()
	}
	return hash
}

// replace gathers the removed rotations at one place, and writes them there
// with T gates on the added axes.
func (s *sweeper) replace(c Circuit, r rotations, removed []int, added []pauli.Dense) Circuit {
	cut, delayed := gather(r.axes, removed)
	s.budget.Spend(len(r.axes) * len(r.axes))
	taken := make([]bool, len(c.Gates))
	for _, i := range slices.Concat(removed, delayed) {
		taken[r.homes[i]] = true
	}
	isTaken := func(position int) bool { return taken[position] }
	w, old := newWriter(c), pick(r.axes, removed)
	w.copyUpTo(r.homes[cut]+1, isTaken)
	w.inDiagonalBasis(slices.Concat(old, added), func() {
		parities := make([]gf2.Vector, len(added))
		for i, axis := range added {
			parities[i] = w.tableau.Forward(axis).Z
		}
		w.polynomial(w.terms(old), parities, c.Wires, s.budget.Extra(layeringSteps))
	})
	for _, i := range delayed {
		w.layer(r.axes[i : i+1])
	}
	w.copyUpTo(len(c.Gates), isTaken)
	return w.out
}

// layeringSteps is the work spent on the T-depth of a new block.
const layeringSteps = 2e7
