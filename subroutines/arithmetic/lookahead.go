package arithmetic

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// AddShallow is [Add] in about 2·log₂ n layers of ANDs in place of n, for about
// 2n·log₂ n of them. It looks ahead for the carries, as in Draper et al.,
// arXiv:quant-ph/0406142, with Sklansky's prefix tree.
func AddShallow(b *ir.Builder, addend, sum ir.Qubits) {
	b.Call(lookaheadAdder.Get(sum.Len()), addend, sum)
}

var lookaheadAdder = shared.NewRoutines(func(n int) *ir.Routine { return adder(n, addByLookahead) })

func addByLookahead(b *ir.Builder, addend, sum ir.Qubits) {
	top := sum.Len() - 1
	carries := b.Allocate(top)
	toggleCarries := func() {
		var found ir.Qubits
		b.Within(
			func() { found = lookaheadCarries(b, addend.Slice(0, top), sum.Slice(0, top)) },
			func() { b.Each(gates.CX, found, carries) },
		)
	}
	toggleCarries()
	b.Each(gates.CX, addend, sum)
	b.Each(gates.CX, carries, sum.Slice(1, top+1))
	// The addend and the complement of the sum give the same carries again.
	b.Within(func() { b.Fanout(gates.X, sum, nil) }, toggleCarries)
	b.Release(carries)
}

// lookaheadCarries returns new ancillas with the carry out of each digit of
// x + y. It leaves x XORed into y, and further ancillas in scope.
func lookaheadCarries(b *ir.Builder, x, y ir.Qubits) ir.Qubits {
	n := x.Len()
	generates := b.Allocate(n)
	b.Each(gates.And, x, y, generates)
	b.Each(gates.CX, x, y)
	propagates := make([]ir.Qubit, n)
	for i, q := range y.All() {
		propagates[i] = q
	}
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
	products := b.Allocate(n)
	var copies ir.Qubits
	b.Within(func() {
		copies = b.Allocate(2 * n)
		for i := range n {
			b.CX(left[i], copies.At(i))
			b.CX(right[i], copies.At(n+i))
		}
	}, func() { b.Each(gates.And, copies.Slice(0, n), copies.Slice(n, 2*n), products) })
	return products
}
