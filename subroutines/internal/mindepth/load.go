package mindepth

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/swapnet"
)

// loader returns the routine that turns, all at once, each cell whose node is
// flagged and whose vector is marked in the one-hot register. With one vector
// that register is empty. The routine is its own inverse.
func loader(angles []float64, nodes int, eps float64) *ir.Routine {
	vectors := len(angles) / nodes
	marks := vectors
	if vectors == 1 {
		marks = 0
	}
	b := ir.NewBuilder("angle loading")
	oneHot, enabled, cells := b.Port("marks", marks), b.Port("flags", nodes), b.Port("cells", len(angles))
	b.Within(func() {
		if marks > 0 {
			enabled = outerProduct(b, oneHot, enabled)
		}
	}, func() {
		for _, group := range byCost(angles) {
			member := func(i int64) *ir.Routine { return turn(angles[group[i]], eps) }
			b.Family(int64(len(group)), member, gather(enabled, group), gather(cells, group))
		}
	})
	return b.Build()
}

// byCost returns the positions of the angles that need synthesis, and of the
// multiples of π, which need only Clifford gates. Zeros are in neither. Counting
// samples a large family, and a sparse matrix has few angles of the first kind.
func byCost(angles []float64) (groups [2][]int32) {
	for i, angle := range angles {
		switch {
		case angle == 0:
		case isMultipleOfPi(angle):
			groups[1] = append(groups[1], int32(i))
		default:
			groups[0] = append(groups[0], int32(i))
		}
	}
	return groups
}

// isMultipleOfPi recognises the angles of nodes with an empty subtree.
func isMultipleOfPi(angle float64) bool { return angle == math.Pi*math.Round(angle/math.Pi) }

func gather(register ir.Qubits, positions []int32) ir.Qubits {
	wires := make([]ir.Qubit, len(positions))
	for i, position := range positions {
		wires[i] = register.At(int(position))
	}
	return ir.List(wires...)
}

// turn returns V·Z·V†, with V = Ry(angle/2) and only Z controlled. It exchanges
// |0⟩ and Ry(angle)|0⟩ where the control is 1, and is exactly the identity
// elsewhere, however V is synthesised.
func turn(angle, eps float64) *ir.Routine {
	b := ir.NewBuilder("")
	control, cell := b.Port("control", 1).At(0), b.Port("cell", 1).At(0)
	half := gates.Radians(angle / 2)
	if isMultipleOfPi(angle) {
		half = gates.PiTimes(int64(angle/math.Pi), 2)
	}
	b.Within(func() { b.Rotate(gates.Ry, cell, half.Neg(), eps) }, func() { b.CZ(control, cell) })
	return b.Build()
}

// outerProduct returns new ancillas that hold rows[i]∧columns[j], row by row.
// Each AND has its own copies of both inputs, so that all run at once.
func outerProduct(b *ir.Builder, rows, columns ir.Qubits) ir.Qubits {
	spread := ir.NewBuilder("")
	source := spread.Port("source", 1).At(0)
	spread.Fanout(gates.CX, spread.Port("copies", columns.Len()), nil, source)

	byRow := b.Allocate(rows.Len() * columns.Len())
	b.Repeat(int64(rows.Len()), spread.Build(), rows, byRow)
	byColumn := swapnet.Copies(b, columns, rows.Len())
	products := b.Allocate(byRow.Len())
	b.Each(gates.And, byRow, byColumn, products)
	return products
}
