package dense

import (
	"slices"

	"qcompile/simulate/internal/kernel"
	"qcompile/simulate/internal/qubit"
)

// maxQueued bounds the queue, and with it the work between looks at the context.
const maxQueued = 2048

// queue fuses each gate into the last one on its target, where it can.
type queue struct {
	gates []kernel.Gate
	// lastTarget and lastSelector hold, for each qubit, one more than the place
	// of the last gate that uses it in that way.
	lastTarget, lastSelector [MaxQubits]int
}

func (q *queue) add(g *qubit.Gate) {
	if !q.canFuse(g) {
		q.gates = append(q.gates, kernel.Gate{Target: g.Target, Matrices: []qubit.Matrix{qubit.Identity}})
		q.lastTarget[g.Target] = len(q.gates)
	}
	place := q.lastTarget[g.Target]
	fused, active := &q.gates[place-1], 0
	for _, control := range g.Controls() {
		k := slices.Index(fused.Selectors, control)
		if k < 0 {
			k = len(fused.Selectors)
			fused.Selectors, fused.Matrices = append(fused.Selectors, control), append(fused.Matrices, fused.Matrices...)
		}
		active |= 1 << k
		q.lastSelector[control] = max(q.lastSelector[control], place)
	}
	for choice := range fused.Matrices {
		if choice&active == active {
			fused.Matrices[choice] = fused.Matrices[choice].Then(&g.Matrix)
		}
	}
}

// canFuse reports whether g commutes with all that follows the last gate on its
// target, and that gate has room for its controls.
func (q *queue) canFuse(g *qubit.Gate) bool {
	place := q.lastTarget[g.Target]
	if place == 0 || q.lastSelector[g.Target] > place {
		return false
	}
	selectors := q.gates[place-1].Selectors
	needed := len(selectors)
	for _, control := range g.Controls() {
		if q.lastTarget[control] > place {
			return false
		}
		if !slices.Contains(selectors, control) {
			needed++
		}
	}
	return needed <= kernel.MaxSelectors
}
