package lookup

import (
	"math/bits"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// Walk iterates over the address bits above the low ones. It runs visit with a
// qubit that is 1 for some of their values, and the block of words that the low
// bits then choose from, which visit must not keep. A subtree of one repeated
// word takes one visit, and a subtree of zeros none.
func (t Table) Walk(b *ir.Builder, address ir.Qubits, lowBits int, control []ir.Qubit, visit func(active ir.Qubit, block []uint64)) {
	w := &walker{b: b, address: address, lowBits: lowBits, visit: visit}
	w.walk(t, control)
}

type walker struct {
	b       *ir.Builder
	address ir.Qubits
	lowBits int
	visit   func(ir.Qubit, []uint64)
	// batch is the longest run of words that is decoded all at once.
	batch int
	block []uint64
	// stack has an ancilla for each depth reached so far.
	stack []ir.Qubit
}

func (w *walker) walk(t Table, control []ir.Qubit) {
	b := w.b
	w.block = make([]uint64, 1<<w.lowBits)
	switch bit, zero, one := t.split(); {
	case len(control) > 0:
		w.subtree(t, control[0], 0)
	case bit < w.lowBits:
		var always OneHot
		b.Within(func() { always = NewOneHot(b) }, func() { w.subtree(t, always.wires[0], 0) })
	default:
		// With no control, the first bit that is tested serves as one.
		top := w.address.At(bit)
		w.subtree(one, top, 0)
		b.X(top)
		w.subtree(zero, top, 0)
		b.X(top)
	}
	b.Release(ir.List(w.stack...))
}

func (w *walker) subtree(t Table, active ir.Qubit, depth int) {
	bit, zero, one := t.split()
	if bit < w.lowBits {
		if !t.isZero() {
			t.expand(w.block)
			w.visit(active, w.block)
		}
		return
	}
	if first := t[0].Address; len(t) <= w.batch && first%(2<<bit) == 0 && t[len(t)-1].Address-first == uint64(len(t)-1) {
		w.run(t, active, depth)
		return
	}
	b, tested, half := w.b, w.address.At(bit), w.ancillas(depth, 1)[0]
	b.Gate(gates.And, active, tested, half)
	w.subtree(one, half, depth+1)
	if !zero.isZero() {
		b.CX(active, half)
		w.subtree(zero, half, depth+1)
		b.CX(active, half)
	}
	b.Gate(gates.Unand, active, tested, half)
}

// run visits entries whose low address bits count up from zero.
func (w *walker) run(t Table, active ir.Qubit, depth int) {
	wires := append([]ir.Qubit{active}, w.ancillas(depth, len(t)-1)...)
	decode := runDecoder.Get(len(t))
	args := []ir.Qubits{w.address.Slice(0, bits.Len(uint(len(t)-1))), ir.List(active), ir.List(wires[1:]...)}
	w.b.Call(decode, args...)
	for i, e := range t {
		w.block[0] = e.Word
		w.visit(wires[i], w.block)
	}
	w.b.Call(decode.Adjoint(), args...)
}

// ancillas returns n qubits of the stack, from a depth on.
func (w *walker) ancillas(depth, n int) []ir.Qubit {
	for len(w.stack) < depth+n {
		w.stack = append(w.stack, w.b.Allocate(1).At(0))
	}
	return w.stack[depth : depth+n]
}

// runDecoder moves a 1 from the first of n wires to the one that the address names.
var runDecoder = shared.NewRoutines(func(n int) *ir.Routine {
	b := ir.NewBuilder("")
	address := b.Port("addr", bits.Len(uint(n-1)))
	wires := ir.Concat(b.Port("first", 1), b.PortAs("others", n-1, ir.Fresh))
	for bit := address.Len() - 1; bit >= 0; bit-- {
		for child := 1 << bit; child < n; child += 2 << bit {
			parent := wires.At(child - 1<<bit)
			b.Gate(gates.And, parent, address.At(bit), wires.At(child))
			b.CX(wires.At(child), parent)
		}
	}
	return b.Build()
})
