package mindepth

import (
	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/internal/swapnet"
)

// tree lays the nodes of an angle tree out in a register, level by level. It
// holds where each level starts, and then the end. Padding has no nodes.
type tree []int

// angleTrees returns the layout that the vectors share, and their angles in it,
// one vector after another.
func angleTrees(states prepare.States) (tree, []float64) {
	layout := tree{0}
	for _, level := range prepare.Angles(states.Vectors[0], states.DataQubits) {
		layout = append(layout, layout.size()+len(level))
	}
	angles := make([]float64, 0, len(states.Vectors)*layout.size())
	for _, v := range states.Vectors {
		for _, level := range prepare.Angles(v, states.DataQubits) {
			angles = append(angles, level...)
		}
	}
	return layout, angles
}

func (t tree) levels() int { return len(t) - 1 }
func (t tree) size() int   { return t[t.levels()] }

func (t tree) level(nodes ir.Qubits, level int) ir.Qubits { return nodes.Slice(t[level], t[level+1]) }

// firsts returns the first node of each level.
func (t tree) firsts(nodes ir.Qubits) ir.Qubits {
	firsts := make([]ir.Qubit, t.levels())
	for level := range firsts {
		firsts[level] = nodes.At(t[level])
	}
	return ir.List(firsts...)
}

// branch returns the data qubit that a level decides: the root decides the highest.
func (t tree) branch(data ir.Qubits, level int) ir.Qubit { return data.At(t.levels() - 1 - level) }

// choose exchanges the two subtrees of a level's first node, in each register,
// where the level's data qubit is 1. It is its own inverse, and is never controlled.
func (t tree) choose(b *ir.Builder, data ir.Qubits, level int, registers ...ir.Qubits) {
	var left, right ir.Qubits
	for _, nodes := range registers {
		for below := level + 1; below < t.levels(); below++ {
			low, high := swapnet.Halves(t.level(nodes, below), 1<<(below-level-1))
			left, right = ir.Concat(left, low), ir.Concat(right, high)
		}
	}
	b.Uncontrolled(func() { swapnet.Layer(b, t.branch(data, level), left, right) })
}
