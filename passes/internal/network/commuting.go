package network

import (
	"iter"
	"slices"

	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/work"
)

// commutingSets yields sets of rotations, as rising positions, that commute and
// can be made adjacent. None can take another rotation, and each rotation is in
// at least one.
func commutingSets(axes []pauli.Dense, budget *work.Budget) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		// The front is the rotations that wait for no other. Each that does wait
		// watches one earlier rotation that it anticommutes with.
		var front []int
		passed, watchers := make([]bool, len(axes)), make([][]int, len(axes))
		waiting := make([]bool, len(axes))
		watch := func(i, from int) {
			for j := from; j >= 0; j-- {
				if !passed[j] && axes[i].Anticommutes(&axes[j]) {
					watchers[j], waiting[i] = append(watchers[j], i), true
					budget.Spend(2 * (from - j))
					return
				}
			}
			budget.Spend(from)
			front, waiting[i] = append(front, i), false
		}
		for i := range axes {
			watch(i, i-1)
		}
		for next := 0; !budget.Exhausted(); {
			slices.Sort(front)
			if !yield(front) {
				return
			}
			for next < len(axes) && !waiting[next] {
				next++
			}
			if next == len(axes) {
				return
			}
			var leaving []int
			front = slices.DeleteFunc(front, func(j int) bool {
				if passed[j] = axes[j].Anticommutes(&axes[next]); passed[j] {
					leaving = append(leaving, j)
				}
				return passed[j]
			})
			for _, j := range leaving {
				for _, i := range watchers[j] {
					watch(i, j-1)
				}
			}
		}
	}
}

// gather finds where the members of a commuting set can meet: just after
// rotation cut, provided that the delayed rotations, which come before it and
// must follow a member, move there too.
func gather(axes []pauli.Dense, members []int) (cut int, delayed []int) {
	cut = members[0]
	for _, member := range members {
		for j := member - 1; j > cut; j-- {
			if axes[j].Anticommutes(&axes[member]) {
				cut = j
			}
		}
	}
	var moving []int
	for i := members[0]; i <= cut; i++ {
		if _, isMember := slices.BinarySearch(members, i); isMember {
			moving = append(moving, i)
		} else if slices.ContainsFunc(moving, func(j int) bool { return axes[i].Anticommutes(&axes[j]) }) {
			moving, delayed = append(moving, i), append(delayed, i)
		}
	}
	return cut, delayed
}
