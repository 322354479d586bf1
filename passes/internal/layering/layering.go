// Package layering sorts Pauli rotations into few layers, each of which can run
// as simultaneous T gates.
//
// The rotations of a layer commute, and are independent but for one for each
// ancilla. Those sets form a matroid, so a rotation that fits nowhere may still
// be placed by a chain of exchanges (Amy, Maslov and Mosca, arXiv:1303.2042).
// Here the exchanges also keep the order of rotations that anticommute.
package layering

import (
	"cmp"
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/work"
)

// Partition returns layers of positions in axes, which is in time order. The
// qubits and the ancillas together must number at most gf2.Size. Once the budget
// is spent, each rotation takes the first layer that has room.
func Partition(axes []pauli.Dense, ancillas int, budget *work.Budget) [][]int {
	best := partition(axes, ancillas, budget)
	if len(best) <= 1 || budget.Exhausted() {
		return best
	}
	reversed := slices.Clone(axes)
	slices.Reverse(reversed)
	layers := partition(reversed, ancillas, budget)
	if len(layers) >= len(best) {
		return best
	}
	slices.Reverse(layers)
	for _, members := range layers {
		for k, i := range members {
			members[k] = len(axes) - 1 - i
		}
	}
	return layers
}

func partition(axes []pauli.Dense, ancillas int, budget *work.Budget) [][]int {
	s := schedule{axes: axes, ancillas: ancillas, budget: budget, place: make([]int, len(axes)), seen: make([]int, len(axes))}
	for _, i := range byUrgency(axes, budget) {
		s.insert(i)
	}
	layers := make([][]int, len(s.layers))
	for k := range layers {
		layers[k] = s.layers[k].members
		slices.Sort(layers[k])
	}
	return layers
}

// byUrgency orders rotations by the longest anticommuting chain that each starts.
func byUrgency(axes []pauli.Dense, budget *work.Budget) []int {
	heights, order := make([]int, len(axes)), make([]int, len(axes))
	for i := len(axes) - 1; i >= 0; i-- {
		order[i] = i
		for j := i + 1; j < len(axes); j++ {
			if heights[j] >= heights[i] && axes[i].Anticommutes(&axes[j]) {
				heights[i] = heights[j] + 1
			}
		}
	}
	budget.Spend(len(axes) * len(axes) / 2)
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(heights[j], heights[i]) })
	return order
}

type layer struct {
	members []int
	// span is labelled by position in members.
	span pauli.Span
	// dependent holds the positions of members that are products of others.
	dependent gf2.Vector
}

type schedule struct {
	axes     []pauli.Dense
	ancillas int
	budget   *work.Budget
	layers   []layer
	// place is the layer of each rotation inserted so far.
	place []int
	// seen holds the number of the last search that reached each rotation.
	seen     []int
	searches int
}

// insert places rotation i, whose predecessors are all placed, as early as it can.
func (s *schedule) insert(i int) {
	s.place[i] = len(s.layers)
	first, _ := s.window(i)
	target := first
	for target < len(s.layers) && !s.obstacles(i, target).IsZero() {
		target++
	}
	if target > first && s.exchange(i, target-1) {
		return
	}
	if target == len(s.layers) {
		s.layers = append(s.layers, layer{})
	}
	s.join(i, target)
}

// window returns the range of layers in which rotation i keeps its order.
func (s *schedule) window(i int) (first, last int) {
	first, last = s.place[i], min(s.place[i], len(s.layers)-1)
	for first > 0 && s.commutes(i, first-1) {
		first--
	}
	for last+1 < len(s.layers) && s.commutes(i, last+1) {
		last++
	}
	return first, last
}

func (s *schedule) commutes(i, k int) bool {
	s.budget.Spend(2 * len(s.layers[k].members))
	for _, j := range s.layers[k].members {
		if s.axes[i].Anticommutes(&s.axes[j]) {
			return false
		}
	}
	return true
}

// obstacles returns the members of layer k of which one must leave for rotation
// i to join, or zero if it has room.
func (s *schedule) obstacles(i, k int) gf2.Vector {
	l := &s.layers[k]
	if len(l.members)-l.span.Rank() < s.ancillas {
		return gf2.Vector{}
	}
	s.budget.Spend(4 * len(l.members))
	factors, inside := l.span.Express(&s.axes[i])
	if !inside {
		return gf2.Vector{}
	}
	return factors.Or(l.dependent)
}

func (s *schedule) join(i, k int) {
	l := &s.layers[k]
	if factors, inside := l.span.Add(&s.axes[i], len(l.members)); inside {
		l.dependent = l.dependent.Or(factors).Flip(len(l.members))
	}
	l.members = append(l.members, i)
	s.place[i] = k
	s.budget.Spend(4 * len(l.members))
}
