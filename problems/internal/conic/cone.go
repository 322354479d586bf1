package conic

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Kind is a family of cones.
type Kind int

// The cones. All but Zero are their own duals.
const (
	Zero Kind = iota
	Nonnegative
	SecondOrder
	// Semidefinite is a matrix's lower triangle by rows, off-diagonal entries
	// times √2, so that the dot product is the trace inner product.
	Semidefinite
)

// Cone is one factor of a product of cones. Order is the side of a
// Semidefinite cone's matrix or the length of a SecondOrder cone, and else 1.
type Cone struct {
	Kind  Kind
	Order int
}

// Len returns the number of coordinates.
func (c Cone) Len() int {
	if c.Kind == Semidefinite {
		return c.Order * (c.Order + 1) / 2
	}
	return c.Order
}

// Spans yields each cone with the index of its first coordinate.
func Spans(cones []Cone) iter.Seq2[int, Cone] {
	return func(yield func(int, Cone) bool) {
		start := 0
		for _, cone := range cones {
			if !yield(start, cone) {
				return
			}
			start += cone.Len()
		}
	}
}

// Packed returns the coordinate of a symmetric matrix's entry in a
// Semidefinite cone, and the weight that multiplies it there.
func Packed(row, column int) (index int, weight float64) {
	high, low := max(row, column), min(row, column)
	if high == low {
		return high*(high+1)/2 + low, 1
	}
	return high*(high+1)/2 + low, math.Sqrt2
}

// shortfall returns the least t ≥ 0 that puts v + t·identity in the cone, and
// |v| for the Zero cone.
func (c Cone) shortfall(v []float64) float64 {
	switch c.Kind {
	case Zero:
		return math.Abs(v[0])
	case Semidefinite:
		return max(0, -smallestEigenvalue(c.Order, v))
	default:
		return max(0, floats.Norm(v[1:], 2)-v[0])
	}
}

// identity yields the coordinates where the cone's identity element is 1.
func (c Cone) identity(yield func(int) bool) {
	if c.Kind != Semidefinite {
		yield(0)
		return
	}
	for i := range c.Order {
		if index, _ := Packed(i, i); !yield(index) {
			return
		}
	}
}

func smallestEigenvalue(order int, packed []float64) float64 {
	if sum := floats.Sum(packed); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.Inf(-1)
	}
	matrix := mat.NewSymDense(order, nil)
	for row := range order {
		for column := range row + 1 {
			index, weight := Packed(row, column)
			matrix.SetSym(row, column, packed[index]/weight)
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(matrix, false) {
		return math.Inf(-1)
	}
	return eigen.Values(nil)[0]
}
