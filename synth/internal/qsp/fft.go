package qsp

import (
	"math"
	"math/bits"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
)

// plans keeps an FFT plan for each length. It is not safe for concurrent use.
type plans map[int]*fourier.FFT

func (p plans) of(n int) *fourier.FFT {
	if p[n] == nil {
		p[n] = fourier.NewFFT(n)
	}
	return p[n]
}

// values evaluates a real polynomial at the first n/2+1 of the n-th roots of unity.
func (p plans) values(coefficients []float64, n int) []complex128 {
	padded := make([]float64, n)
	copy(padded, coefficients)
	return p.of(n).Coefficients(nil, padded)
}

// coefficients is the inverse of values.
func (p plans) coefficients(values []complex128) []float64 {
	n := 2 * (len(values) - 1)
	coefficients := p.of(n).Sequence(nil, values)
	floats.Scale(1/float64(n), coefficients)
	return coefficients
}

// combine returns the coefficients of w·x + y·z, given the values of all four.
func (p plans) combine(w, x, y, z []complex128) []float64 {
	sum := make([]complex128, len(w))
	for i := range sum {
		sum[i] = w[i]*x[i] + y[i]*z[i]
	}
	return p.coefficients(sum)
}

// peak bounds the modulus of a polynomial on the unit circle from above. On a
// grid the maximum is missed by at most a factor of cos(π·degree/2n).
func (p plans) peak(coefficients []float64, oversampling int) float64 {
	n := powerOfTwo(oversampling * len(coefficients))
	var peak float64
	for _, value := range p.values(coefficients, n) {
		peak = max(peak, cmplx.Abs(value))
	}
	return peak / math.Cos(math.Pi*float64(len(coefficients)-1)/float64(2*n))
}

// powerOfTwo returns the least power of two that is at least n and 2.
func powerOfTwo(n int) int { return 1 << bits.Len(uint(max(n, 2)-1)) }
