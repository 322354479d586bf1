package barrier

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// term is the part of one constraint matrix that lies in one block.
type term struct {
	constraint int
	entries    []termEntry
	// rows are those that hold an entry, and later is the number of entries in
	// this term and those after it.
	rows  []int
	later int
}

type termEntry struct {
	row, col int
	value    float64
}

// hessianPlan lists the terms of each block, the fullest first. A term is paired
// only with those after it, so that the sparser of two is the one summed over.
type hessianPlan [][]term

func (p *program) planHessian() hessianPlan {
	plan := make(hessianPlan, len(p.spans))
	p.a.DoNonZero(func(constraint, index int, value float64) {
		block, row, col := p.locate(index)
		if n := len(plan[block]); n == 0 || plan[block][n-1].constraint != constraint {
			plan[block] = append(plan[block], term{constraint: constraint})
		}
		t := &plan[block][len(plan[block])-1]
		if t.entries = append(t.entries, termEntry{row, col, value}); len(t.rows) == 0 || t.rows[len(t.rows)-1] != row {
			t.rows = append(t.rows, row)
		}
	})
	for _, terms := range plan {
		slices.SortStableFunc(terms, func(s, t term) int { return len(t.entries) - len(s.entries) })
		later := 0
		for i := range slices.Backward(terms) {
			later += len(terms[i].entries)
			terms[i].later = later
		}
	}
	return plan
}

// denseAdvantage is about how much faster a matrix product finds an entry than a
// sum for that entry alone.
const denseAdvantage = 4

// hessian returns the matrix of tr(A_i·W·A_j·W), for W = inverse.
func (p *program) hessian(ctx context.Context, plan hessianPlan, inverse []float64) (*mat.SymDense, error) {
	h := mat.NewSymDense(len(p.b), nil)
	var work sandwich
	for block, terms := range plan {
		for i, t := range terms {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			work.set(t, p.spans[block].general(inverse))
			for _, other := range terms[i:] {
				h.SetSym(t.constraint, other.constraint, h.At(t.constraint, other.constraint)+work.dot(other))
			}
		}
	}
	return h, nil
}

// sandwich is W·A·W for one term A, as leftᵀ·right: the rows of W and of A·W in
// which A has entries. If that is cheaper, it is multiplied out in full.
type sandwich struct {
	left, right, full blas64.General
}

func (s *sandwich) set(t term, w blas64.General) {
	n := w.Rows
	s.left, s.right = zeroed(s.left, len(t.rows), n), zeroed(s.right, len(t.rows), n)
	k := -1
	for _, e := range t.entries {
		if k < 0 || t.rows[k] != e.row {
			k++
			copy(s.left.Data[k*n:], w.Data[e.row*n:(e.row+1)*n])
		}
		floats.AddScaled(s.right.Data[k*n:(k+1)*n], e.value, w.Data[e.col*n:(e.col+1)*n])
	}
	if s.full.Rows = 0; denseAdvantage*t.later > n*n {
		s.full = zeroed(s.full, n, n)
		blas64.Gemm(blas.Trans, blas.NoTrans, 1, s.left, s.right, 1, s.full)
	}
}

// dot returns the trace of the product with another term.
func (s *sandwich) dot(t term) (sum float64) {
	n := s.left.Cols
	for _, e := range t.entries {
		if s.full.Rows > 0 {
			sum += e.value * s.full.Data[e.row*n+e.col]
			continue
		}
		for k := range s.left.Rows {
			sum += e.value * s.left.Data[k*n+e.row] * s.right.Data[k*n+e.col]
		}
	}
	return sum
}

// zeroed returns a zero matrix in the storage of m.
func zeroed(m blas64.General, rows, cols int) blas64.General {
	data := slices.Grow(m.Data[:0], rows*cols)[:rows*cols]
	clear(data)
	return blas64.General{Rows: rows, Cols: cols, Stride: cols, Data: data}
}
