package linalg

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

const (
	// minLanczosSteps lets an extreme vector that the random start barely holds emerge.
	minLanczosSteps = 14
	maxLanczosSteps = 80
	// lanczosTolerance is the relative residual at which an eigenvalue is accepted.
	lanczosTolerance = 1e-3
	// invariantTolerance is the relative residual that shows an invariant subspace.
	invariantTolerance = 1e-12
)

// SmallestSingularValue estimates the matrix's least singular value to about
// 0.1%, from below.
func (lu *LU) SmallestSingularValue() float64 {
	return 1 / math.Sqrt(largestEigenvalue(len(lu.rows), func(x []float64) []float64 {
		return lu.substitute(lu.substituteTransposed(x))
	}))
}

// SpectralNorm estimates the largest singular value to about 0.1%, from above.
func (m *Sparse) SpectralNorm() float64 {
	return math.Sqrt(largestEigenvalue(m.cols, func(x []float64) []float64 { return m.TransposeTimes(m.Times(x)) }))
}

// FrobeniusNorm returns the root of the sum of the entries' squares.
func (m *Sparse) FrobeniusNorm() float64 { return floats.Norm(m.values, 2) }

// largestEigenvalue runs Lanczos's method on a positive semidefinite operator,
// and returns the top Ritz value plus the bound on its error.
func largestEigenvalue(dim int, apply func([]float64) []float64) float64 {
	random := rand.New(rand.NewPCG(1, 1))
	v := make([]float64, dim)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	floats.Scale(1/floats.Norm(v, 2), v)
	var basis [][]float64
	var diagonal, offDiagonal []float64
	for {
		basis = append(basis, v)
		next := apply(v)
		diagonal = append(diagonal, floats.Dot(next, v))
		for range 2 { // One pass leaves too much behind when eigenvalues differ vastly.
			for _, earlier := range basis {
				floats.AddScaled(next, -floats.Dot(next, earlier), earlier)
			}
		}
		length := floats.Norm(next, 2)
		if math.IsNaN(length) || math.IsInf(length, 0) {
			return math.Inf(1)
		}
		exhausted := len(basis) == min(dim, maxLanczosSteps) || length <= invariantTolerance*diagonal[0]
		if exhausted || len(basis) >= minLanczosSteps {
			value, weight := topRitzPair(diagonal, offDiagonal)
			if residual := length * weight; exhausted || residual <= lanczosTolerance*value {
				return value + residual
			}
		}
		offDiagonal, v = append(offDiagonal, length), floats.ScaleTo(next, 1/length, next)
	}
}

// topRitzPair returns the largest eigenvalue of a tridiagonal matrix, and the
// size of its eigenvector's last entry.
func topRitzPair(diagonal, offDiagonal []float64) (value, weight float64) {
	n := len(diagonal)
	values, vectors := slices.Clone(diagonal), make([]float64, n*n)
	if !(gonum.Implementation{}).Dsteqr(lapack.EVTridiag, n, values, slices.Clone(offDiagonal), vectors, n, make([]float64, 2*n)) {
		return math.Inf(1), 0
	}
	return values[n-1], math.Abs(vectors[n*n-1])
}
