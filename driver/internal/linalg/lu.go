package linalg

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/gonum"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// ErrSingular reports a matrix that elimination finds singular.
var ErrSingular = errors.New("the matrix is singular to working precision")

const (
	// MaxDenseDim is the largest dense block that is factorised.
	MaxDenseDim = 6000
	// reusedPivotThreshold is the least size of a pivot, against the rest of its
	// row, at which an earlier matrix's pivot order is kept.
	reusedPivotThreshold = 1e-3
	// rowsBetweenChecks is how often elimination looks at its context.
	rowsBetweenChecks = 32
	// panelWidth is the same for the dense block.
	panelWidth   = 32
	roundingUnit = 0x1p-52
)

// LU is a factorisation of a square matrix: sparse pivots first, and then the
// dense block that they leave. Rows and columns are numbered in pivot order.
type LU struct {
	matrix *Sparse
	// scale is the matrix's largest magnitude.
	scale float64
	*ordering
	diagonal     []float64
	lower, upper []vector
	tail         blas64.General
	tailPivots   []int
}

// Factorize factorises a square matrix. If previous, which may be nil, factorises
// a matrix of the same pattern, its pivot order is tried first.
func Factorize(ctx context.Context, matrix *Sparse, previous *LU) (*LU, error) {
	if previous != nil && slices.Equal(matrix.start, previous.matrix.start) && slices.Equal(matrix.index, previous.matrix.index) {
		if lu, err := eliminate(ctx, matrix, previous.ordering, reusedPivotThreshold); !errors.Is(err, ErrSingular) {
			return lu, err
		}
	}
	order, err := choosePivots(ctx, matrix)
	if err != nil {
		return nil, err
	}
	return eliminate(ctx, matrix, order, 0)
}

// eliminate computes the factors a row at a time, in the given order.
func eliminate(ctx context.Context, matrix *Sparse, order *ordering, threshold float64) (*LU, error) {
	dim, sparse := len(order.rows), len(order.upperPattern)
	dense := dim - sparse
	if dense > MaxDenseDim {
		return nil, fmt.Errorf("factorising the matrix needs a dense block of %d rows, and the limit is %d", dense, MaxDenseDim)
	}
	lu := &LU{
		matrix: matrix, scale: largestMagnitude(matrix.values), ordering: order, diagonal: make([]float64, sparse),
		lower: withPatterns(order.lowerPattern), upper: withPatterns(order.upperPattern),
		tail:       blas64.General{Rows: dense, Cols: dense, Stride: max(dense, 1), Data: make([]float64, dense*dense)},
		tailPivots: make([]int, dense),
	}
	work := make([]float64, dim)
	for i, row := range order.rows {
		if i%rowsBetweenChecks == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		cols, values := matrix.Row(row)
		for k, col := range cols {
			work[order.position[col]] = values[k]
		}
		for k, pivot := range lu.lower[i].index {
			multiplier := work[pivot] / lu.diagonal[pivot]
			lu.lower[i].values[k], work[pivot] = multiplier, 0
			lu.upper[pivot].addTo(work, -multiplier)
		}
		if i >= sparse {
			copy(lu.tail.Data[(i-sparse)*dense:], work[sparse:])
			clear(work[sparse:])
			continue
		}
		lu.diagonal[i], work[i] = work[i], 0
		for k, col := range lu.upper[i].index {
			lu.upper[i].values[k], work[col] = work[col], 0
		}
		if !(math.Abs(lu.diagonal[i]) > threshold*floats.Norm(lu.upper[i].values, math.Inf(1))) {
			return nil, ErrSingular
		}
	}
	if err := factorizeDense(ctx, lu.tail, lu.tailPivots); err != nil {
		return nil, err
	}
	return lu, nil
}

// factorizeDense is LAPACK's Getrf, which it calls a panel at a time so as to stop
// when ctx ends.
func factorizeDense(ctx context.Context, a blas64.General, pivots []int) error {
	part := func(row, col, rows, cols int) blas64.General {
		return blas64.General{Rows: rows, Cols: cols, Stride: a.Stride, Data: a.Data[row*a.Stride+col:]}
	}
	for first := 0; first < a.Rows; first += panelWidth {
		if err := ctx.Err(); err != nil {
			return err
		}
		width := min(panelWidth, a.Rows-first)
		end, panel := first+width, part(first, first, a.Rows-first, width)
		if !lapack64.Getrf(panel, pivots[first:end]) {
			return ErrSingular
		}
		for i := first; i < end; i++ {
			pivots[i] += first
		}
		gonum.Implementation{}.Dlaswp(first, a.Data, a.Stride, first, end-1, pivots[:end], 1)
		if rest := a.Rows - end; rest > 0 {
			gonum.Implementation{}.Dlaswp(rest, a.Data[end:], a.Stride, first, end-1, pivots[:end], 1)
			lower := blas64.Triangular{Uplo: blas.Lower, Diag: blas.Unit, N: width, Stride: a.Stride, Data: panel.Data}
			upper := part(first, end, width, rest)
			blas64.Trsm(blas.Left, blas.NoTrans, 1, lower, upper)
			blas64.Gemm(blas.NoTrans, blas.NoTrans, -1, part(end, first, rest, width), upper, 1, part(end, end, rest, rest))
		}
	}
	return nil
}

// withPatterns returns zero vectors of the given patterns, in one allocation.
func withPatterns(patterns [][]int) []vector {
	total := 0
	for _, pattern := range patterns {
		total += len(pattern)
	}
	vectors, values := make([]vector, len(patterns)), make([]float64, total)
	for i, pattern := range patterns {
		vectors[i], values = vector{pattern, values[:len(pattern)]}, values[len(pattern):]
	}
	return vectors
}

// Solve returns matrix⁻¹·rhs, refined while that halves the residual, which makes
// up for the growth that sparse pivots allow.
func (lu *LU) Solve(rhs []float64) []float64 {
	x := lu.substitute(rhs)
	for last := math.Inf(1); ; {
		residual := lu.matrix.Residual(rhs, x)
		length := floats.Norm(residual, 2)
		if !(length < last/2) || length <= roundingUnit*lu.scale*floats.Norm(x, 2) {
			return x
		}
		floats.Add(x, lu.substitute(residual))
		last = length
	}
}

func (lu *LU) substitute(rhs []float64) []float64 {
	work := make([]float64, len(rhs))
	for i, row := range lu.rows {
		work[i] = rhs[row] - lu.lower[i].dot(work)
	}
	tail := work[len(lu.upper):]
	for i, other := range lu.tailPivots {
		tail[i], tail[other] = tail[other], tail[i]
	}
	lu.solveTriangle(blas.Lower, blas.Unit, blas.NoTrans, tail)
	lu.solveTriangle(blas.Upper, blas.NonUnit, blas.NoTrans, tail)
	for i, row := range slices.Backward(lu.upper) {
		work[i] = (work[i] - row.dot(work)) / lu.diagonal[i]
	}
	x := make([]float64, len(rhs))
	for col, position := range lu.position {
		x[col] = work[position]
	}
	return x
}

func (lu *LU) substituteTransposed(rhs []float64) []float64 {
	work := make([]float64, len(rhs))
	for col, position := range lu.position {
		work[position] = rhs[col]
	}
	for i, row := range lu.upper {
		work[i] /= lu.diagonal[i]
		row.addTo(work, -work[i])
	}
	tail := work[len(lu.upper):]
	lu.solveTriangle(blas.Upper, blas.NonUnit, blas.Trans, tail)
	lu.solveTriangle(blas.Lower, blas.Unit, blas.Trans, tail)
	for i, other := range slices.Backward(lu.tailPivots) {
		tail[i], tail[other] = tail[other], tail[i]
	}
	x := make([]float64, len(rhs))
	for i, row := range slices.Backward(lu.rows) {
		x[row] = work[i]
		lu.lower[i].addTo(work, -work[i])
	}
	return x
}

func (lu *LU) solveTriangle(part blas.Uplo, diagonal blas.Diag, transpose blas.Transpose, x []float64) {
	triangle := blas64.Triangular{Uplo: part, Diag: diagonal, N: len(x), Stride: lu.tail.Stride, Data: lu.tail.Data}
	blas64.Trsv(transpose, triangle, blas64.Vector{N: len(x), Inc: 1, Data: x})
}
