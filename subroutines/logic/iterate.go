package logic

import (
	"fmt"

	"qcompile/ir"
)

// Iterate is unary iteration (Babbush et al., arXiv:1805.03662). For i from 0
// to n−1 it runs visit with a qubit that is 1 just where the address is i, so an
// address from n on is never visited. visit must do nothing where that qubit is
// 0, may use it only as a control, and must not touch the address.
//
// It takes n−2 ANDs if n is a power of two, and otherwise at most one more for
// each address bit. It panics if the address is too narrow for n.
func Iterate(b *ir.Builder, address ir.Qubits, n int, visit func(i int, active ir.Qubit)) {
	top := address.Len() - 1
	if n > 1 && (n-1)>>address.Len() > 0 {
		panic(fmt.Sprintf("logic: %d address qubits cannot count to %d", address.Len(), n))
	}
	if n <= 0 {
		return
	}
	if top < 0 {
		WhereZero(b, address, func(always ir.Qubit) { visit(0, always) })
		return
	}
	walk := iteration{b, address, n, visit}
	bit := address.At(top)
	b.Within(func() { b.X(bit) }, func() { walk.subtree(bit, 0, top) })
	if (n-1)>>top > 0 {
		walk.subtree(bit, 1<<top, top)
	}
}

type iteration struct {
	b       *ir.Builder
	address ir.Qubits
	n       int
	visit   func(int, ir.Qubit)
}

// subtree visits the addresses that differ from first in their low bits only.
func (it iteration) subtree(active ir.Qubit, first, lowBits int) {
	if lowBits == 0 {
		it.visit(first, active)
		return
	}
	b, bit := it.b, it.address.At(lowBits-1)
	var half ir.Qubit
	toggle := func() { b.Uncontrolled(func() { b.CX(active, half) }) }
	b.Within(func() { half = b.And(active, bit) }, func() {
		toggle()
		it.subtree(half, first, lowBits-1)
		toggle()
		if (it.n-1-first)>>(lowBits-1) > 0 {
			it.subtree(half, first+1<<(lowBits-1), lowBits-1)
		}
	})
}
