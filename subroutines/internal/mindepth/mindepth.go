package mindepth

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/internal/swapnet"
)

// AnglesPort names the port of the angle qubits.
const AnglesPort = "angles"

// Preparation returns a routine with the ports "index", "data" and [AnglesPort].
// With the last two zero, it prepares in data the vector that index names, to
// within eps, and leaves the angle qubits exactly zero. The vectors must have
// one length.
//
// Control touches only the X gates on flags and the swaps into the data.
func Preparation(states prepare.States, eps float64) *ir.Routine {
	tree, angles := angleTrees(states)
	// The words of unused angles cancel exactly, so only the two words on each
	// level of one path add to the error.
	load := loader(angles, tree.size(), eps/float64(2*states.DataQubits))

	b := ir.NewBuilder(states.Name)
	index, data := b.Port("index", states.IndexQubits), b.Port("data", states.DataQubits)
	cells := b.Port(AnglesPort, len(angles))
	front := cells.Slice(0, tree.size())
	var oneHot ir.Qubits
	b.Within(func() { oneHot = markIndex(b, index, len(states.Vectors)) }, func() {
		flags := b.Allocate(tree.size())
		loadWhereUnflagged := func() {
			b.Fanout(gates.X, flags, nil)
			b.Uncontrolled(func() { b.Call(load, oneHot, flags, cells) })
			b.Fanout(gates.X, flags, nil)
		}

		loadWhereUnflagged()
		b.Within(func() { swapnet.Select(b, index, cells, tree.size()) }, func() {
			// Take the path's qubit from each level. It chooses among the levels below.
			for level := range tree.levels() {
				b.Gate(gates.Swap, tree.branch(data, level), tree.level(front, level).At(0))
				tree.choose(b, data, level, front)
			}
			// Put the other qubits back, and flag the places that are now empty.
			b.Fanout(gates.X, tree.firsts(flags), nil)
			for level := tree.levels() - 1; level >= 0; level-- {
				tree.choose(b, data, level, front, flags)
			}
		})
		loadWhereUnflagged() // it is its own inverse

		for level := range tree.levels() {
			tree.choose(b, data, level, flags)
		}
		b.Fanout(gates.X, tree.firsts(flags), nil)
		b.Release(flags)
	})
	return b.Build()
}

// markIndex returns n new ancillas of which only number index is 1, or none if
// there is no choice to make.
func markIndex(b *ir.Builder, index ir.Qubits, n int) ir.Qubits {
	if n == 1 {
		return ir.Qubits{}
	}
	oneHot := b.Allocate(n)
	b.X(oneHot.At(0))
	swapnet.Deselect(b, index, oneHot, 1)
	return oneHot
}
