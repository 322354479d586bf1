package network

import (
	"qcompile/passes/internal/layering"
	"qcompile/passes/internal/work"
)

// Schedule returns the circuit with its T gates in fewer layers, or else c. It
// uses the fewest ancillas that it can for that depth, and at most those given.
func Schedule(c Circuit, ancillas int, budget *work.Budget) Circuit {
	r := c.rotations()
	enough := min(ancillas, MaxWires-c.Wires, len(r.axes))
	layers := layering.Partition(r.axes, enough, budget)
	if len(layers) >= c.TDepth() {
		return c
	}
	for tooFew := -1; tooFew+1 < enough && !budget.Exhausted(); {
		middle := (tooFew + enough) / 2
		if fewer := layering.Partition(r.axes, middle, budget); len(fewer) <= len(layers) {
			layers, enough = fewer, middle
		} else {
			tooFew = middle
		}
	}
	w := newWriter(c)
	for _, members := range layers {
		// Axes are short near their own gates.
		w.copyUpTo(r.homes[members[len(members)/2]], all)
		w.layer(pick(r.axes, members))
	}
	w.copyUpTo(len(c.Gates), all)
	return w.out
}
