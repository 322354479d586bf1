package lookup

import (
	"math/bits"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// Grid is a table of words by row and column. Its routines have the ports
// "rows" and "columns", for one-hot codes, and then "data". One column must be
// lit; if no row is, the word is zero.
type Grid struct {
	rows, cols, width int
	// planes[bit][col] holds the rows in which that column has that bit set.
	planes [][]ir.Mask
}

// NewGrid returns a grid of zero words, each of width bits.
func NewGrid(rows, cols, width int) *Grid {
	g := &Grid{rows: rows, cols: cols, width: width, planes: make([][]ir.Mask, width)}
	for bit := range g.planes {
		g.planes[bit] = newMasks(cols, rows)
	}
	return g
}

// Set stores a word in a cell that is still zero.
func (g *Grid) Set(row, col int, word uint64) {
	for ; word != 0; word &= word - 1 {
		g.planes[bits.TrailingZeros64(word)][col].Set(row)
	}
}

// ReadCost returns the most ANDs that reading a grid takes, its codes aside.
func ReadCost(cols, width int) int { return cols / 2 * width }

// Read returns the routine that XORs the word into the data.
func (g *Grid) Read(name string) *ir.Routine { return g.reader(name, ir.Data).Build() }

// Load is Read into a register that is zero. Its adjoint is [Grid.Erase].
func (g *Grid) Load(name, inverseName string) *ir.Routine {
	b := g.reader(name, ir.Fresh)
	b.DeclareInverse(func() *ir.Routine { return g.Erase(inverseName) })
	return b.Build()
}

// Erase returns the routine that clears data that holds the word, by
// measurement and with no T gate.
func (g *Grid) Erase(name string) *ir.Routine {
	b := ir.NewBuilder(name)
	rows, cols, data := b.Port("rows", g.rows), b.Port("columns", g.cols), b.PortAs("data", g.width, ir.Spent)
	for bit, q := range data.All() {
		outcome := b.Erase(q)
		// The cleared qubit relays "the outcome was 1, and this is the column".
		for col, plane := range g.planes[bit] {
			if !isEmpty(plane) {
				b.If(outcome, gates.CX, cols.At(col), q)
				b.Fanout(gates.CZ, rows, plane, q)
				b.If(outcome, gates.CX, cols.At(col), q)
			}
		}
	}
	return b.Build()
}

// parity is the XOR of some row wires and some column wires. On one-hot codes
// that is any function of the row plus any function of the column.
type parity struct{ rows, cols ir.Mask }

// reader writes each bit of the word as a sum of products u(column)·v(row), and
// gets two of them from each AND by Winograd's identity for inner products:
//
//	(u₁ + v₂)(u₂ + v₁) = u₁v₁ + u₂v₂ + u₁u₂ + v₁v₂.
//
// The last two terms are parities, which CNOTs take away again.
func (g *Grid) reader(name string, role ir.Role) *ir.Builder {
	var left, right []parity
	var productBit []int
	direct := make([]parity, g.width)
	for bit, columns := range g.planes {
		direct[bit] = parity{slices.Clone(columns[0]), ir.NewMask(g.cols)}
		for pair := range slices.Chunk(factorise(columns), 2) {
			first, second := pair[0], parity{ir.NewMask(g.rows), ir.NewMask(g.cols)}
			if len(pair) == 2 {
				second = pair[1]
			}
			left = append(left, parity{second.rows, first.cols})
			right = append(right, parity{first.rows, second.cols})
			productBit = append(productBit, bit)
			xorBoth(direct[bit].rows, first.rows, second.rows)
			xorBoth(direct[bit].cols, first.cols, second.cols)
		}
	}

	b := ir.NewBuilder(name)
	rows, cols, data := b.Port("rows", g.rows), b.Port("columns", g.cols), b.PortAs("data", g.width, role)
	b.Call(g.parities(direct), rows, cols, data)
	if n := len(productBit); n > 0 {
		toggleOperands, operands := g.parities(append(left, right...)), b.Allocate(2*n)
		b.Call(toggleOperands, rows, cols, operands)
		var products ir.Qubits
		b.Within(func() {
			products = b.Allocate(n)
			b.Each(gates.And, operands.Slice(0, n), operands.Slice(n, 2*n), products)
		}, func() {
			for i, product := range products.All() {
				b.CX(product, data.At(productBit[i]))
			}
		})
		b.Call(toggleOperands, rows, cols, operands)
		b.Release(operands)
	}
	return b
}

// factorise writes one bit of the grid, less its first column, as a sum of
// products of a set of rows and a set of columns. Elimination over GF(2) makes
// them as few as the rank, so that regular data costs less than random data.
func factorise(columns []ir.Mask) []parity {
	var factors []parity
	var pivots []int
	for col := 1; col < len(columns); col++ {
		rest := slices.Clone(columns[col])
		xor(rest, columns[0])
		for i, factor := range factors {
			if rest.Has(pivots[i]) {
				xor(rest, factor.rows)
				factor.cols.Set(col)
			}
		}
		for pivot := range rest.All() {
			factor := parity{rest, ir.NewMask(len(columns))}
			factor.cols.Set(col)
			factors, pivots = append(factors, factor), append(pivots, pivot)
			break
		}
	}
	return factors
}

// parities returns the routine that XORs a parity into each qubit of its data.
func (g *Grid) parities(wanted []parity) *ir.Routine {
	targets := newMasks(g.rows+g.cols, len(wanted))
	for i, p := range wanted {
		for row := range p.rows.All() {
			targets[row].Set(i)
		}
		for col := range p.cols.All() {
			targets[g.rows+col].Set(i)
		}
	}
	b := ir.NewBuilder("")
	sources := ir.Concat(b.Port("rows", g.rows), b.Port("columns", g.cols))
	data := b.Port("data", len(wanted))
	for i, source := range sources.All() {
		if !isEmpty(targets[i]) {
			b.Fanout(gates.CX, data, targets[i], source)
		}
	}
	return b.Build()
}

// newMasks returns count empty sets, each with room for n positions.
func newMasks(count, n int) []ir.Mask {
	stride := len(ir.NewMask(n))
	words, masks := make(ir.Mask, count*stride), make([]ir.Mask, count)
	for i := range masks {
		masks[i] = words[i*stride : (i+1)*stride]
	}
	return masks
}

func isEmpty(m ir.Mask) bool {
	return !slices.ContainsFunc(m, func(word uint64) bool { return word != 0 })
}

func xor(into, m ir.Mask) {
	for i, word := range m {
		into[i] ^= word
	}
}

// xorBoth toggles the positions that are in both p and q.
func xorBoth(into, p, q ir.Mask) {
	for i := range into {
		into[i] ^= p[i] & q[i]
	}
}
