package ir

import (
	"iter"
	"math/bits"
)

// Mask is a set of positions: position i is bit i%64 of word i/64.
type Mask []uint64

// NewMask returns an empty set with room for n positions.
func NewMask(n int) Mask { return make(Mask, (n+63)/64) }

// Set adds position i.
func (m Mask) Set(i int) { m[i/64] |= 1 << (i % 64) }

// Has reports whether position i is in the set.
func (m Mask) Has(i int) bool { return i/64 < len(m) && m[i/64]>>(i%64)&1 == 1 }

// Count returns the size of the set.
func (m Mask) Count() int {
	n := 0
	for _, word := range m {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the positions in rising order.
func (m Mask) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range m {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// bound returns one more than the highest position, or 0 for the empty set.
func (m Mask) bound() int {
	for i := len(m) - 1; i >= 0; i-- {
		if m[i] != 0 {
			return 64*i + bits.Len64(m[i])
		}
	}
	return 0
}
