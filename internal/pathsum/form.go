package pathsum

import (
	"math/bits"
	"slices"

	"qcompile/ir"
)

// form is the exclusive or of a set of variables. Variable 0 is the constant 1.
type form ir.Mask

const one = 0

func (f form) has(v int) bool { return f[v/64]>>(v%64)&1 == 1 }
func (f form) flip(v int)     { f[v/64] ^= 1 << (v % 64) }

func (f form) add(g form) {
	for i, word := range g {
		f[i] ^= word
	}
}

func (f form) plus(g form) form {
	sum := slices.Clone(f)
	sum.add(g)
	return sum
}

// last returns the highest variable, or −1 if there is none.
func (f form) last() int {
	for i, word := range slices.Backward(f) {
		if word != 0 {
			return 64*i + bits.Len64(word) - 1
		}
	}
	return -1
}

func (f form) variables() []int { return slices.Collect(ir.Mask(f).All()) }
