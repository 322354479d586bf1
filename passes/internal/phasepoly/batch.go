package phasepoly

import (
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

// maxProposers is how many points of a subset propose shifts, which bounds memory.
const maxProposers = 128

// batchDescend is TOHPE for long lists. A descent analyses the whole list for
// each move; this makes every move that one analysis allows, small subsets first.
func batchDescend(points []Parity, variables int, budget *work.Budget) []Parity {
	var m moments
	for m.factor(append(slices.Clip(points), Parity{}), variables, budget) {
		subsets := make([][]Parity, len(m.null))
		for k, null := range m.null {
			for i, point := range m.points {
				if null.bit(i) == 1 {
					subsets[k] = append(subsets[k], point)
				}
			}
		}
		budget.Spend(len(m.null) * len(points))
		slices.SortStableFunc(subsets, func(a, b []Parity) int { return len(a) - len(b) })
		before := len(points)
		for _, subset := range subsets {
			if budget.Exhausted() {
				break
			}
			points = moveSubset(points, subset, budget)
		}
		if len(points) == before {
			break
		}
	}
	return points
}

// moveSubset moves a subset with no moments by its best shift, if the sorted
// points still hold it and that saves any.
func moveSubset(points, subset []Parity, budget *work.Budget) []Parity {
	moving, movesOrigin := make(bitset, words(len(points)+1)), false
	budget.Spend(len(moving) + 50*len(subset))
	for _, point := range subset {
		i, present := slices.BinarySearchFunc(points, point, gf2.Compare)
		if point.IsZero() {
			i, movesOrigin = len(points), true
		} else if !present {
			return points
		}
		moving.flip(i)
	}
	// The moved origin is a new point, unless it lands on another.
	cost := 0
	if movesOrigin {
		cost = 1
	}
	subset = subset[:min(len(subset), maxProposers)]
	best, gains := move{subset: moving, gain: cost}, make(map[Parity]int, len(subset)*len(points))
	for _, point := range subset {
		for i, other := range points {
			if moving.bit(i) == 1 {
				continue
			}
			shift := point.Xor(other)
			gain := gains[shift] + 2
			if gains[shift] = gain; gain > best.gain {
				best.shift, best.gain = shift, gain
			}
		}
	}
	budget.Spend(50 * len(subset) * len(points))
	if best.gain == cost {
		return points
	}
	return best.apply(points)
}
