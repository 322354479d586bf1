package qram

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// bucketBrigade stores the address in a binary tree of routers, each of which
// acts only on its own node (Giovannetti, Lloyd and Maccone, arXiv:0708.1879).
// Each data qubit then goes down the tree in the X basis, is flipped at its leaf
// if the word's bit is 1, and comes back.
//
// For N words of b bits it takes about (b+1)N ANDs on 2N qubits, in T-depth
// O(b log N). To minimise T-depth the data qubits follow one another down the
// tree, in T-depth O(b + log N) on (b+1)N qubits.
func bucketBrigade(t Table, minimize spec.Objective) (*ir.Routine, error) {
	b := ir.NewBuilder(lookupName)
	ports := t.declarePorts(b)
	address, data := ports[0], ports[1]
	together := 1
	if minimize == spec.TDepth {
		together = t.Width
	}
	tree, words := routerTree{table: t}, t.inLeafOrder()
	b.Within(func() {
		for bit := address.Len() - 1; bit >= 0; bit-- {
			tree.routers = append(tree.routers, tree.descend(b, address.At(bit)))
		}
		b.Each(gates.H, data)
	}, func() {
		leaves := make([]ir.Qubits, together)
		for first := 0; first < t.Width; first += together {
			b.Within(func() {
				for k := range leaves {
					leaves[k] = tree.descend(b, data.At(first+k))
				}
			}, func() {
				for k := range leaves {
					b.Fanout(gates.Z, leaves[k], withBitSet(words, first+k))
				}
			})
		}
	})
	return b.Build(), nil
}

// routerTree holds the levels of routers that have been set so far.
//
// A level lists the left children of all but the last node above, then their
// right children, then the children of the last node. So its wires form few
// spans, and the one child that may lie past the table's end comes last.
type routerTree struct {
	table   Table
	routers []ir.Qubits
}

// descend steers a qubit through the routers, and returns a wire for each node
// of the next level: the addressed one holds the qubit, and the others are zero.
// A step to the right is a swap with a zero, so it is an AND, and free to undo.
func (tree routerTree) descend(b *ir.Builder, q ir.Qubit) ir.Qubits {
	left := ir.List(q)
	for level, routers := range tree.routers {
		n := left.Len()
		right := b.Allocate(n)
		b.Each(gates.And, routers, left, right)
		b.Each(gates.CX, right, left)
		children := ir.Concat(left.Slice(0, n-1), right.Slice(0, n-1), left.Slice(n-1, n), right.Slice(n-1, n))
		left = children.Slice(0, tree.table.nodes(level+1))
	}
	return left
}

// nodes returns how many nodes of a level have a word below them.
func (t Table) nodes(level int) int { return t.blocks(t.addressQubits() - level) }

// inLeafOrder returns the words in the order of the leaves of a [routerTree].
func (t Table) inLeafOrder() []uint64 {
	addresses := []uint64{0}
	for level := range t.addressQubits() {
		n := len(addresses)
		left, right := make([]uint64, n), make([]uint64, n)
		for i, prefix := range addresses {
			left[i], right[i] = 2*prefix, 2*prefix+1
		}
		addresses = slices.Concat(left[:n-1], right[:n-1], left[n-1:], right[n-1:])[:t.nodes(level+1)]
	}
	words := make([]uint64, len(addresses))
	for leaf, address := range addresses {
		words[leaf] = t.Words[address]
	}
	return words
}

func withBitSet(words []uint64, bit int) ir.Mask {
	mask := ir.NewMask(len(words))
	for i, word := range words {
		if word>>bit&1 == 1 {
			mask.Set(i)
		}
	}
	return mask
}
