package blockenc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/internal/prepare"
)

const (
	// MaxDim is the largest number of rows or columns of a matrix.
	MaxDim = 1 << 20
	// MaxEntries bounds the entries that are read: the nonzeros of a
	// [mat.NonZeroDoer], and otherwise all. A style may take fewer.
	MaxEntries = 1 << 26
)

// matrix holds the nonzeros of a matrix that is finite and not zero.
type matrix struct {
	rows, cols int
	// entries are in order of row, then column.
	entries []nonzero
	// weights is the result of twoSided, once that has run.
	weights *weights
}

type nonzero struct {
	row, col int32
	value    float64
}

func newMatrix(a mat.Matrix) (*matrix, error) {
	m := &matrix{}
	m.rows, m.cols = a.Dims()
	if err := checkDims(m.rows, m.cols); err != nil {
		return nil, err
	}
	add := func(i, j int, x float64) {
		if x != 0 {
			m.entries = append(m.entries, nonzero{int32(i), int32(j), x})
		}
	}
	if sparse, ok := a.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(add)
		slices.SortFunc(m.entries, func(a, b nonzero) int { return cmp.Or(int(a.row-b.row), int(a.col-b.col)) })
	} else {
		if err := m.checkDenseSize(); err != nil {
			return nil, err
		}
		for i := range m.rows {
			for j := range m.cols {
				add(i, j, a.At(i, j))
			}
		}
	}
	return m, m.check()
}

func checkDims(rows, cols int) error {
	if min(rows, cols) < 1 || max(rows, cols) > MaxDim {
		return fmt.Errorf("the matrix is %d×%d, and must have 1 to %d rows and columns", rows, cols, MaxDim)
	}
	return nil
}

func (m *matrix) check() error {
	if len(m.entries) == 0 {
		return errors.New("the matrix is zero, and has no normalisation")
	}
	if len(m.entries) > MaxEntries {
		return fmt.Errorf("the matrix has %d nonzeros, and the limit is %d", len(m.entries), MaxEntries)
	}
	for _, e := range m.entries {
		if math.IsNaN(e.value) || math.IsInf(e.value, 0) {
			return fmt.Errorf("row %d, column %d of the matrix is %v", e.row+1, e.col+1, e.value)
		}
	}
	return prepare.CheckScale("matrix", m.frobenius())
}

func (m *matrix) area() int64 { return int64(m.rows) * int64(m.cols) }

func (m *matrix) checkDenseSize() error {
	if m.area() > MaxEntries {
		return fmt.Errorf("a %d×%d matrix is too large to load densely: the limit is %d entries", m.rows, m.cols, MaxEntries)
	}
	return nil
}

// dense returns the matrix with its zeros, unless it is too large.
func (m *matrix) dense() (*mat.Dense, error) {
	if err := m.checkDenseSize(); err != nil {
		return nil, err
	}
	a := mat.NewDense(m.rows, m.cols, nil)
	for _, e := range m.entries {
		a.Set(int(e.row), int(e.col), e.value)
	}
	return a, nil
}

func (m *matrix) frobenius() float64 { return floats.Norm(m.rowNorms(), 2) }

func (m *matrix) rowNorms() []float64 {
	norms := make([]float64, m.rows)
	var row []float64
	for k, e := range m.entries {
		if row = append(row, e.value); k+1 == len(m.entries) || m.entries[k+1].row != e.row {
			norms[e.row], row = floats.Norm(row, 2), row[:0]
		}
	}
	return norms
}
