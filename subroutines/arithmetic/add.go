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

var rippleAdder = shared.NewRoutines(func(n int) *ir.Routine { return adder(n, addByRipple) })

// adder makes a routine of a way to add. Control gates the addend.
func adder(n int, add func(b *ir.Builder, addend, sum ir.Qubits)) *ir.Routine {
	b := ir.NewBuilder("adder")
	if addend, sum := b.Port("addend", n), b.Port("sum", n); n > 0 {
		add(b, addend, sum)
	}
	b.DeclareControlled(func() *ir.Routine {
		b := ir.NewBuilder("adder")
		control, addend, sum := b.Port("control", 1).At(0), b.Port("addend", n), b.Port("sum", n)
		var gated []ir.Qubit
		b.Within(func() {
			for _, q := range addend.All() {
				gated = append(gated, b.And(control, q))
			}
		}, func() {
			if n > 0 {
				add(b, ir.List(gated...), sum)
			}
		})
		return b.Build()
	})
	return b.Build()
}

func addByRipple(b *ir.Builder, addend, sum ir.Qubits) {
	top := sum.Len() - 1
	carries := rippleCarries(b, addend.Slice(0, top), sum.Slice(0, top))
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

// rippleCarries returns new ancillas with the carry out of each digit of x + y.
// It leaves the carry into each digit XORed into both of its qubits.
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
