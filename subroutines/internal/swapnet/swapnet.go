// Package swapnet builds controlled swaps that spend ancillas to run side by
// side, so that a layer of any width has the T-depth of one Toffoli gate.
package swapnet

import (
	"sync"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// Each swaps left[i] with right[i] where controls[i] is 1. Each swap takes 4 T
// gates and one ancilla.
func Each(b *ir.Builder, controls, left, right ir.Qubits) {
	b.Repeat(int64(controls.Len()), controlledSwap(), controls, left, right)
}

var controlledSwap = sync.OnceValue(func() *ir.Routine {
	b := ir.NewBuilder("")
	control, left, right := b.Port("control", 1).At(0), b.Port("left", 1).At(0), b.Port("right", 1).At(0)
	b.Within(func() { b.CX(right, left) }, func() { b.Toffoli(control, left, right) })
	return b.Build()
})

// Layer swaps two registers where control is 1. Each swap has its own copy of
// the control, and so takes two ancillas.
func Layer(b *ir.Builder, control ir.Qubit, left, right ir.Qubits) {
	if left.Len() > 0 {
		b.Call(layers.Get(left.Len()), ir.List(control), left, right)
	}
}

var layers = shared.NewRoutines(func(n int) *ir.Routine {
	b := ir.NewBuilder("swap network")
	control, left, right := b.Port("control", 1), b.Port("left", n), b.Port("right", n)
	var copies ir.Qubits
	b.Within(func() { copies = Copies(b, control, n) }, func() { Each(b, copies, left, right) })
	return b.Build()
})

// Copies returns n copies of a register, one after another. The first is the
// register itself and the rest are new ancillas, so call it inside
// [ir.Builder.Within].
func Copies(b *ir.Builder, register ir.Qubits, n int) ir.Qubits {
	copies := ir.Concat(register, b.Allocate((n-1)*register.Len()))
	for done := register.Len(); done < copies.Len(); done *= 2 {
		count := min(done, copies.Len()-done)
		b.Each(gates.CX, copies.Slice(0, count), copies.Slice(done, done+count))
	}
	return copies
}

// Exchange swaps two registers. Under control it becomes one [Layer].
func Exchange(b *ir.Builder, left, right ir.Qubits) { b.Call(exchanges.Get(left.Len()), left, right) }

var exchanges = shared.NewRoutines(func(n int) *ir.Routine {
	b := ir.NewBuilder("")
	b.Each(gates.Swap, b.Port("left", n), b.Port("right", n))
	b.DeclareControlled(func() *ir.Routine {
		b := ir.NewBuilder("")
		Layer(b, b.Port("control", 1).At(0), b.Port("left", n), b.Port("right", n))
		return b.Build()
	})
	return b.Build()
})

// Halves returns the qubits that a select network exchanges: those from half to
// twice half, as far as the register reaches, and their partners from 0 on.
func Halves(register ir.Qubits, half int) (low, high ir.Qubits) {
	end := min(2*half, register.Len())
	if end <= half {
		return low, high
	}
	return register.Slice(0, end-half), register.Slice(half, end)
}

// Select brings word number index of a register to its front, and permutes the
// other words. An index past the last word selects some other word.
func Select(b *ir.Builder, index, words ir.Qubits, wordLen int) {
	for bit := index.Len() - 1; bit >= 0; bit-- {
		low, high := Halves(words, wordLen<<bit)
		Layer(b, index.At(bit), low, high)
	}
}

// Deselect undoes [Select].
func Deselect(b *ir.Builder, index, words ir.Qubits, wordLen int) {
	for bit, control := range index.All() {
		low, high := Halves(words, wordLen<<bit)
		Layer(b, control, low, high)
	}
}
