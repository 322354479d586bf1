package blockenc

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// formula is a matrix whose entries are worked out when they are read, so that
// a claim about a large one costs nothing until it is checked.
type formula struct {
	rows, cols int
	at         func(i, j int) float64
}

func (f formula) Dims() (rows, cols int) { return f.rows, f.cols }
func (f formula) At(i, j int) float64    { return f.at(i, j) }
func (f formula) T() mat.Matrix          { return mat.Transpose{Matrix: f} }

func atOrZero(a mat.Matrix, i, j int) float64 {
	if rows, cols := a.Dims(); i < 0 || j < 0 || i >= rows || j >= cols {
		return 0
	}
	return a.At(i, j)
}

// arrowheadMatrix returns Arw(u) by its definition.
func arrowheadMatrix(u []float64, sizes []int) mat.Matrix {
	var heads []int
	for _, size := range sizes {
		heads = append(heads, slices.Repeat([]int{len(heads)}, size)...)
	}
	return formula{len(u), len(u), func(i, j int) float64 {
		switch head := heads[i]; {
		case heads[j] != head:
			return 0
		case i == j:
			return u[head]
		case min(i, j) == head:
			return u[max(i, j)]
		}
		return 0
	}}
}
