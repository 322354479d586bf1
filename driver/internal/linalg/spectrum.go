package linalg

import (
	"errors"

	"gonum.org/v1/gonum/mat"
)

// Spectrum is the eigendecomposition of a symmetric matrix, in no set order.
type Spectrum struct {
	Values []float64
	// vectors is nil for a diagonal matrix, whose values are its entries.
	vectors *mat.Dense
}

// Decompose finds the spectrum of a symmetric matrix.
func Decompose(m *Sparse) (Spectrum, error) {
	if diagonal, ok := m.Diagonal(); ok {
		return Spectrum{Values: diagonal}, nil
	}
	n, _ := m.Dims()
	dense := mat.NewSymDense(n, nil)
	m.DoNonZero(dense.SetSym)
	var eigen mat.EigenSym
	if !eigen.Factorize(dense, true) {
		return Spectrum{}, errors.New("the eigenvalues of a matrix did not converge")
	}
	s := Spectrum{eigen.Values(nil), &mat.Dense{}}
	eigen.VectorsTo(s.vectors)
	return s, nil
}

// Map returns f of the matrix.
func (s Spectrum) Map(f func(float64) float64) mat.Matrix {
	mapped := mat.NewDiagDense(len(s.Values), nil)
	for i, value := range s.Values {
		mapped.SetDiag(i, f(value))
	}
	if s.vectors == nil {
		return mapped
	}
	var scaled, result mat.Dense
	scaled.Apply(func(_, k int, entry float64) float64 { return entry * mapped.At(k, k) }, s.vectors)
	result.Mul(&scaled, s.vectors.T())
	return &result
}

// Diagonal returns a square matrix's diagonal, and whether that is all it has.
func (m *Sparse) Diagonal() (entries []float64, only bool) {
	n, _ := m.Dims()
	entries, only = make([]float64, n), true
	m.DoNonZero(func(i, j int, value float64) {
		if i == j {
			entries[i] = value
		} else {
			only = false
		}
	})
	return entries, only
}

// Dot returns the sum of the products of two matrices' entries.
func (m *Sparse) Dot(other mat.Matrix) (sum float64) {
	m.DoNonZero(func(i, j int, value float64) { sum += value * other.At(i, j) })
	return sum
}

// Combine returns shift·I + Σ weights[k]·matrices[k], for square matrices of one size.
func Combine(shift float64, weights []float64, matrices []*Sparse) *Sparse {
	n, _ := matrices[0].Dims()
	b := NewBuilder(n)
	for i := range n {
		b.Add(i, shift)
		for k, weight := range weights {
			if weight != 0 {
				b.AddRow(0, weight, matrices[k], i)
			}
		}
		b.EndRow()
	}
	return b.Matrix()
}
