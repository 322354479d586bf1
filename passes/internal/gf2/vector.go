// Package gf2 has short vectors over the field of two elements, which fit in
// registers.
package gf2

import (
	"cmp"
	"iter"
	"math/bits"
)

// Size is the number of coordinates of a Vector.
const Size = 128

// Vector is a set of coordinates below Size. Vectors are comparable.
type Vector struct{ Low, High uint64 }

// Unit returns the vector with coordinate i alone.
func Unit(i int) Vector { return Vector{1 << uint(i), 1 << uint(i-64)} }

// Below returns the vector with the coordinates under n.
func Below(n int) Vector {
	if n <= 64 {
		return Vector{Low: 1<<uint(n) - 1}
	}
	return Vector{^uint64(0), 1<<uint(n-64) - 1}
}

// Xor returns the sum.
func (v Vector) Xor(w Vector) Vector { return Vector{v.Low ^ w.Low, v.High ^ w.High} }

// And returns the intersection.
func (v Vector) And(w Vector) Vector { return Vector{v.Low & w.Low, v.High & w.High} }

// Or returns the union.
func (v Vector) Or(w Vector) Vector { return Vector{v.Low | w.Low, v.High | w.High} }

// Without returns the coordinates of v that are not in w.
func (v Vector) Without(w Vector) Vector { return Vector{v.Low &^ w.Low, v.High &^ w.High} }

// Flip returns v with coordinate i changed.
func (v Vector) Flip(i int) Vector { return v.Xor(Unit(i)) }

// IsZero reports whether v has no coordinate.
func (v Vector) IsZero() bool { return v.Low|v.High == 0 }

// Meets reports whether v and w share a coordinate.
func (v Vector) Meets(w Vector) bool { return v.Low&w.Low|v.High&w.High != 0 }

// Has reports whether v has coordinate i.
func (v Vector) Has(i int) bool { return v.Meets(Unit(i)) }

// Count returns the number of coordinates.
func (v Vector) Count() int { return bits.OnesCount64(v.Low) + bits.OnesCount64(v.High) }

// Dot returns the inner product, 0 or 1.
func (v Vector) Dot(w Vector) int { return bits.OnesCount64(v.Low&w.Low^v.High&w.High) & 1 }

// First returns the lowest coordinate, or Size for the zero vector.
func (v Vector) First() int {
	if v.Low != 0 {
		return bits.TrailingZeros64(v.Low)
	}
	return 64 + bits.TrailingZeros64(v.High)
}

// Lowest returns the vector with only the lowest coordinate of v, if it has one.
func (v Vector) Lowest() Vector {
	if v.Low != 0 {
		return Vector{Low: v.Low & -v.Low}
	}
	return Vector{High: v.High & -v.High}
}

// All yields the coordinates in rising order.
func (v Vector) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := v; !rest.IsZero() && yield(rest.First()); {
			rest = rest.Xor(rest.Lowest())
		}
	}
}

// Combine returns the sum of the vectors that v selects.
func (v Vector) Combine(vectors []Vector) (sum Vector) {
	for i := range v.All() {
		sum = sum.Xor(vectors[i])
	}
	return sum
}

// Compare orders vectors as numbers.
func Compare(v, w Vector) int { return cmp.Or(cmp.Compare(v.High, w.High), cmp.Compare(v.Low, w.Low)) }
