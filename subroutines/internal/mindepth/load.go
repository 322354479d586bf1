package mindepth

import (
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
		b.Family(int64(len(angles)), func(i int64) *ir.Routine { return turn(angles[i], eps) }, enabled, cells)
	})
	return b.Build()
}

// turn returns V·Z·V†, with V = Ry(angle/2) and only Z controlled. It exchanges
// |0⟩ and Ry(angle)|0⟩ where the control is 1, and is exactly the identity
// elsewhere, however V is synthesised.
func turn(angle, eps float64) *ir.Routine {
	b := ir.NewBuilder("")
	control, cell := b.Port("control", 1).At(0), b.Port("cell", 1).At(0)
	b.Within(func() { b.Rotate(gates.Ry, cell, gates.Radians(-angle/2), eps) }, func() { b.CZ(control, cell) })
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
