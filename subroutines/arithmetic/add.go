package arithmetic

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// Add adds a register into one of the same width n, modulo 2^n. It takes n−1
// ANDs, and n more under control.
func Add(b *ir.Builder, addend, sum ir.Qubits) { b.Call(rippleAdder.Get(sum.Len()), addend, sum) }

// Subtract undoes [Add].
func Subtract(b *ir.Builder, subtrahend, difference ir.Qubits) {
	b.Call(rippleAdder.Get(difference.Len()).Adjoint(), subtrahend, difference)
}

// AddConstant adds a number, which may be negative, into a register of n qubits,
// modulo 2^n. Given a control, it does so only where that is 1, at no more cost.
func AddConstant(b *ir.Builder, constant int64, sum ir.Qubits, control ...ir.Qubit) {
	// The constant's low zeros leave the low qubits alone.
	for sum.Len() > 0 && constant&1 == 0 {
		constant, sum = constant>>1, sum.Slice(1, sum.Len())
	}
	if sum.Len() == 0 {
		return
	}
	digits := ir.NewMask(sum.Len())
	for i := range sum.Len() {
		if constant>>i&1 == 1 {
			digits.Set(i)
		}
	}
	flip := gates.X
	if len(control) > 0 {
		flip = gates.CX
	}
	addend := b.Allocate(sum.Len())
	b.Fanout(flip, addend, digits, control...)
	b.Uncontrolled(func() { Add(b, addend, sum) })
	b.Fanout(flip, addend, digits, control...)
	b.Release(addend)
}

var rippleAdder = shared.NewRoutines(func(n int) *ir.Routine { return adder(n, rippleCarries) })

// carryFinder returns new ancillas with the carry out of each digit of x + y. It
// leaves the carry into each digit XORed into both of that digit's qubits.
type carryFinder func(b *ir.Builder, x, y ir.Qubits) []ir.Qubit

// adder returns the adder that finds its carries in a given way. Its inverse
// finds them in that way too, and control gates the addend.
func adder(n int, findCarries carryFinder) *ir.Routine {
	const name = "adder"
	body := ir.NewBuilder("")
	if addend, sum := body.Port("addend", n), body.Port("sum", n); n > 0 {
		writeSum(body, addend, sum, findCarries(body, addend.Slice(0, n-1), sum.Slice(0, n-1)))
	}
	add := body.Build()

	// variant runs add on the addend, or on its AND with a control. Between two
	// complements of the sum, that subtracts.
	variant := func(controlled, subtracts bool) *ir.Builder {
		b := ir.NewBuilder(name)
		var control ir.Qubits
		if controlled {
			control = b.Port("control", 1)
		}
		addend, sum := b.Port("addend", n), b.Port("sum", n)
		b.Within(func() {
			if subtracts {
				b.Fanout(gates.X, sum, nil)
			}
			if controlled {
				var gated []ir.Qubit
				for _, q := range addend.All() {
					gated = append(gated, b.And(control.At(0), q))
				}
				addend = ir.List(gated...)
			}
		}, func() { b.Call(add, addend, sum) })
		return b
	}
	b := variant(false, false)
	b.DeclareInverse(func() *ir.Routine { return variant(false, true).Build() })
	b.DeclareControlled(func() *ir.Routine {
		b := variant(true, false)
		b.DeclareInverse(func() *ir.Routine { return variant(true, true).Build() })
		return b.Build()
	})
	return b.Build()
}

// writeSum finishes an addition whose carries are found, and erases them from
// the top down with no T gate.
func writeSum(b *ir.Builder, addend, sum ir.Qubits, carries []ir.Qubit) {
	top := sum.Len() - 1
	b.CX(addend.At(top), sum.At(top))
	if top > 0 {
		b.CX(carries[top-1], sum.At(top))
	}
	for i := top - 1; i >= 0; i-- {
		if i > 0 {
			b.CX(carries[i-1], carries[i])
		}
		b.Unand(addend.At(i), sum.At(i), carries[i])
		if i > 0 {
			b.CX(carries[i-1], addend.At(i))
		}
		b.CX(addend.At(i), sum.At(i))
	}
}

// rippleCarries is the carryFinder that takes one digit after another.
func rippleCarries(b *ir.Builder, x, y ir.Qubits) []ir.Qubit {
	carries := make([]ir.Qubit, x.Len())
	for i := range carries {
		if i > 0 {
			b.CX(carries[i-1], x.At(i))
			b.CX(carries[i-1], y.At(i))
		}
		carries[i] = b.And(x.At(i), y.At(i))
		if i > 0 {
			b.CX(carries[i-1], carries[i])
		}
	}
	return carries
}
