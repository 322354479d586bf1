package arithmetic

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// AddShallow is [Add] in about log₂ n layers of ANDs in place of n, for about
// n·log₂ n of them. It looks ahead for the carries, as in Draper et al.,
// arXiv:quant-ph/0406142, with Sklansky's prefix tree.
func AddShallow(b *ir.Builder, addend, sum ir.Qubits) {
	b.Call(lookaheadAdder.Get(sum.Len()), addend, sum)
}

var lookaheadAdder = shared.NewRoutines(func(n int) *ir.Routine { return adder(n, lookaheadCarries) })

// lookaheadCarries is the carryFinder that takes all digits at once.
func lookaheadCarries(b *ir.Builder, x, y ir.Qubits) []ir.Qubit {
	carries := wires(b.Allocate(x.Len()))
	var found ir.Qubits
	b.Within(func() { found = prefixTree(b, x, y) }, func() { b.Each(gates.CX, found, ir.List(carries...)) })
	for i := 1; i < x.Len(); i++ {
		b.CX(carries[i-1], x.At(i))
		b.CX(carries[i-1], y.At(i))
	}
	return carries
}

// prefixTree returns new ancillas with the carry out of each digit of x + y. It
// leaves x XORed into y, and further ancillas in scope.
func prefixTree(b *ir.Builder, x, y ir.Qubits) ir.Qubits {
	n := x.Len()
	generates := b.Allocate(n)
	b.Each(gates.And, x, y, generates)
	b.Each(gates.CX, x, y)
	propagates := wires(y)
	// Each round doubles the run of digits, ending at i, that the two describe.
	for run := 1; run < n; run *= 2 {
		var left, right []ir.Qubit
		var upper []int
		for i := range n {
			if i&run == 0 {
				continue
			}
			below := i&^(run-1) - 1
			upper = append(upper, i)
			left, right = append(left, propagates[i]), append(right, generates.At(below))
			if i >= 2*run {
				left, right = append(left, propagates[i]), append(right, propagates[below])
			}
		}
		products, next := andLayer(b, left, right), 0
		for _, i := range upper {
			b.CX(products.At(next), generates.At(i))
			if next++; i >= 2*run {
				propagates[i] = products.At(next)
				next++
			}
		}
	}
	return generates
}

// andLayer returns new ancillas with the AND of each pair. It works on copies,
// so that pairs with a qubit in common still take one layer.
func andLayer(b *ir.Builder, left, right []ir.Qubit) ir.Qubits {
	n := len(left)
	products, copies := b.Allocate(n), b.Allocate(2*n)
	for i := range n {
		b.CX(left[i], copies.At(i))
		b.CX(right[i], copies.At(n+i))
	}
	b.Each(gates.And, copies.Slice(0, n), copies.Slice(n, 2*n), products)
	return products
}

func wires(register ir.Qubits) []ir.Qubit {
	list := make([]ir.Qubit, register.Len())
	for i, q := range register.All() {
		list[i] = q
	}
	return list
}
