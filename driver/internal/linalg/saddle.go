package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// Saddle is the symmetric matrix [0 B; Bᵀ γ·I], for a B with no more rows than
// columns. It solves systems in B·Bᵀ, and for a γ near B's least singular value
// has only the square root of their condition number.
type Saddle struct {
	B     *mat.Dense
	Gamma float64
}

// Sparse returns the matrix's entries.
func (s Saddle) Sparse() *Sparse {
	rows, cols := s.B.Dims()
	b := NewBuilder(rows + cols)
	for i := range rows {
		b.AddVector(rows, 1, s.B.RawRowView(i))
		b.EndRow()
	}
	column := make([]float64, rows)
	for j := range cols {
		b.AddVector(0, 1, mat.Col(column, j, s.B))
		b.Add(rows+j, s.Gamma)
		b.EndRow()
	}
	return b.Matrix()
}

// SaddleFactors solves systems in a Saddle through B = L·Q. Elimination would
// either square the condition number or fill in the diagonal block.
type SaddleFactors struct {
	gamma float64
	// packed holds L, and above its diagonal the reflections that make up Q.
	packed blas64.General
	tau    []float64
}

// Factorize returns ErrSingular if the rows of B are dependent.
func (s Saddle) Factorize() (*SaddleFactors, error) {
	f := &SaddleFactors{gamma: s.Gamma, packed: mat.DenseCopyOf(s.B).RawMatrix()}
	if f.packed.Rows > f.packed.Cols {
		return nil, ErrSingular
	}
	f.tau = make([]float64, f.packed.Rows)
	size := []float64{0}
	lapack64.Gelqf(f.packed, f.tau, size, -1)
	lapack64.Gelqf(f.packed, f.tau, make([]float64, int(size[0])), int(size[0]))
	for i := range f.tau {
		if !(math.Abs(f.packed.Data[i*f.packed.Stride+i]) > 0) {
			return nil, ErrSingular
		}
	}
	return f, nil
}

// Solve returns the matrix's inverse times rhs.
func (f *SaddleFactors) Solve(rhs []float64) []float64 {
	solution := slices.Clone(rhs)
	x, u := solution[:len(f.tau)], solution[len(f.tau):]
	f.divide(blas.NoTrans, x)
	for i := range f.tau {
		f.reflect(i, u)
	}
	for i := range x {
		x[i], u[i] = u[i]-f.gamma*x[i], x[i]
	}
	floats.Scale(1/f.gamma, u[len(x):])
	f.divide(blas.Trans, x)
	for i := range slices.Backward(f.tau) {
		f.reflect(i, u)
	}
	return solution
}

func (f *SaddleFactors) reflect(i int, u []float64) {
	tail := f.packed.Data[i*f.packed.Stride:][i+1 : f.packed.Cols]
	along := f.tau[i] * (u[i] + floats.Dot(tail, u[i+1:]))
	u[i] -= along
	floats.AddScaled(u[i+1:], -along, tail)
}

func (f *SaddleFactors) divide(transpose blas.Transpose, x []float64) {
	l := blas64.Triangular{Uplo: blas.Lower, Diag: blas.NonUnit, N: len(x), Stride: f.packed.Stride, Data: f.packed.Data}
	blas64.Trsv(transpose, l, blas64.Vector{N: len(x), Inc: 1, Data: x})
}

// SmallestSingularValue estimates the matrix's least singular value to about
// 0.1%, from below.
func (f *SaddleFactors) SmallestSingularValue() float64 {
	squared := 1 / largestEigenvalue(len(f.tau), func(v []float64) []float64 {
		v = slices.Clone(v)
		f.divide(blas.NoTrans, v)
		f.divide(blas.Trans, v)
		return v
	})
	// Each singular value σ of B gives the roots of λ·(λ − γ) = σ², and its kernel γ.
	least := squared / (math.Sqrt(f.gamma*f.gamma/4+squared) + f.gamma/2)
	if f.packed.Cols > f.packed.Rows {
		return min(least, f.gamma)
	}
	return least
}
