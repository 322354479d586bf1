package barrier

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
)

// blocks is the shape of symmetric block-diagonal matrices. Such a matrix is one
// slice that lists each block in full, row by row, so that the dot product of two
// slices is the trace of the matrices' product.
type blocks struct {
	spans []span
	// side is that of the whole matrix, and length that of its slice.
	side, length int
}

// span places one block: at start in the slice, and from row first of the matrix.
type span struct{ start, first, size int }

func (b *blocks) add(size int) {
	b.spans = append(b.spans, span{b.length, b.side, size})
	b.side, b.length = b.side+size, b.length+size*size
}

func (s span) index(row, col int) int { return s.start + row*s.size + col }

func (s span) of(m []float64) []float64 { return m[s.start : s.start+s.size*s.size] }

func (s span) general(m []float64) blas64.General {
	return blas64.General{Rows: s.size, Cols: s.size, Stride: s.size, Data: s.of(m)}
}

func (s span) symmetric(m []float64) blas64.Symmetric {
	return blas64.Symmetric{Uplo: blas.Upper, N: s.size, Stride: s.size, Data: s.of(m)}
}

func (s span) triangle(m []float64) blas64.Triangular {
	return blas64.Triangular{Uplo: blas.Upper, Diag: blas.NonUnit, N: s.size, Stride: s.size, Data: s.of(m)}
}

// locate returns the block, by number, and the row and column of an index.
func (b blocks) locate(index int) (block, row, col int) {
	block, found := slices.BinarySearchFunc(b.spans, index, func(s span, index int) int { return s.start - index })
	if !found {
		block--
	}
	s := b.spans[block]
	return block, (index - s.start) / s.size, (index - s.start) % s.size
}

// diagonal yields the index of each entry on the diagonal.
func (b blocks) diagonal() iter.Seq[int] {
	return func(yield func(int) bool) {
		for _, s := range b.spans {
			for i := range s.size {
				if !yield(s.index(i, i)) {
					return
				}
			}
		}
	}
}

// shifted adds a multiple of the identity to m, and returns m.
func (b blocks) shifted(m []float64, by float64) []float64 {
	for i := range b.diagonal() {
		m[i] += by
	}
	return m
}

func (b blocks) identity() []float64 { return b.shifted(make([]float64, b.length), 1) }

func (b blocks) trace(m []float64) (sum float64) {
	for i := range b.diagonal() {
		sum += m[i]
	}
	return sum
}

// mirror copies the upper triangle of m to the lower, and returns m.
func (b blocks) mirror(m []float64) []float64 {
	for _, s := range b.spans {
		for i := range s.size {
			for j := range i {
				m[s.index(i, j)] = m[s.index(j, i)]
			}
		}
	}
	return m
}

// eigenvalues returns those of m, block by block.
func (b blocks) eigenvalues(m []float64) []float64 {
	m, values := slices.Clone(m), make([]float64, b.side)
	work := make([]float64, 3*b.side)
	for _, s := range b.spans {
		if !lapack64.Syev(lapack.EVNone, s.symmetric(m), values[s.first:s.first+s.size], work, len(work)) {
			values[s.first] = math.NaN()
		}
	}
	return values
}

// cholesky is the upper triangular U of a positive definite matrix S = UᵀU.
type cholesky struct {
	blocks
	upper []float64
}

// factor reports false unless m is positive definite.
func (b blocks) factor(m []float64) (cholesky, bool) {
	c := cholesky{b, slices.Clone(m)}
	for _, s := range b.spans {
		if _, ok := lapack64.Potrf(s.symmetric(c.upper)); !ok {
			return c, false
		}
	}
	return c, true
}

func (c cholesky) logDet() (sum float64) {
	for i := range c.diagonal() {
		sum += 2 * math.Log(c.upper[i])
	}
	return sum
}

func (c cholesky) inverse() []float64 {
	inverse := slices.Clone(c.upper)
	for _, s := range c.spans {
		lapack64.Potri(s.triangle(inverse))
	}
	return c.mirror(inverse)
}

// relative returns U⁻ᵀ·m·U⁻¹: a change of S, in the frame where S is the identity.
func (c cholesky) relative(m []float64) []float64 { return c.divide(m, blas.Trans) }

// primal returns U⁻¹·m·U⁻ᵀ, which takes the identity to S⁻¹.
func (c cholesky) primal(m []float64) []float64 { return c.divide(m, blas.NoTrans) }

// divide solves from the left twice, with a transposition between, since that
// side runs along rows and is much the faster.
func (c cholesky) divide(m []float64, transpose blas.Transpose) []float64 {
	m = slices.Clone(m)
	for _, s := range c.spans {
		blas64.Trsm(blas.Left, transpose, 1, s.triangle(c.upper), s.general(m))
		for i := range s.size {
			for j := range i {
				m[s.index(i, j)], m[s.index(j, i)] = m[s.index(j, i)], m[s.index(i, j)]
			}
		}
		blas64.Trsm(blas.Left, transpose, 1, s.triangle(c.upper), s.general(m))
	}
	return c.mirror(m)
}
