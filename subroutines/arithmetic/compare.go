package arithmetic

import (
	"math/bits"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// FlipIfLess flips target where x < y, for registers of one width n. It takes n
// ANDs. For two's-complement numbers, flip both top qubits before and after.
func FlipIfLess(b *ir.Builder, x, y ir.Qubits, target ir.Qubit) {
	b.Call(comparator.Get(x.Len()), x, y, ir.List(target))
}

// FlipIfBelow flips target where x is less than a constant.
func FlipIfBelow(b *ir.Builder, x ir.Qubits, bound uint64, target ir.Qubit) {
	if bits.Len64(bound) > x.Len() {
		b.X(target)
		return
	}
	if bound == 0 {
		return
	}
	// The digits under the bound's lowest 1 cannot decide the comparison.
	low := bits.TrailingZeros64(bound)
	x = x.Slice(low, x.Len())
	var y ir.Qubits
	b.Within(func() {
		y = b.Allocate(x.Len())
		b.Fanout(gates.X, y, ir.Mask{bound >> low})
	}, func() { FlipIfLess(b, x, y, target) })
}

// comparator uses that x < y just where the complement of x, plus y, carries out.
var comparator = shared.NewRoutines(func(n int) *ir.Routine {
	b := ir.NewBuilder("comparator")
	x, y, target := b.Port("left", n), b.Port("right", n), b.Port("target", 1).At(0)
	if n > 0 {
		var carries []ir.Qubit
		b.Within(func() {
			b.Fanout(gates.X, x, nil)
			carries = rippleCarries(b, x, y)
		}, func() { b.CX(carries[n-1], target) })
	}
	return b.Build()
})
