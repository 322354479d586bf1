package qsp

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// maxGrid bounds the FFT length, and so the memory, of the Weiss step.
	maxGrid = 1 << 25
	// aliasTolerance is how small the coefficients of the logarithm must be half
	// way round the grid. Those that fold back onto the ones in use are far smaller.
	aliasTolerance = 1e-9
	// residualOversampling makes the reported error at most 9% too high.
	residualOversampling = 4
)

// Phases returns the d+1 symmetric phases of a Chebyshev series of degree d and
// definite parity that stays below 1 in modulus. residual bounds the distance on
// [−1, 1] between the series and what the phases give when multiplied out.
func Phases(ctx context.Context, coefficients []float64) (phases []float64, residual float64, err error) {
	b := onCircle(coefficients)
	a, err := complement(ctx, b)
	if err != nil {
		return nil, 0, err
	}
	s := stripper{ctx, plans{}}
	phases = make([]float64, len(b))
	half := (len(b) + 1) / 2
	if _, err := s.strip(phases[:half], a[:half], b[:half]); err != nil {
		return nil, 0, err
	}
	for k := range half {
		phases[len(b)-1-k] = phases[k]
	}
	whole, err := s.multiply(phases)
	if err != nil {
		return nil, 0, err
	}
	floats.Add(b, whole.lowerLeft[:len(b)])
	return phases, s.peak(b, residualOversampling), nil
}

// complement returns the polynomial a with no root in the unit disc for which
// |a|² + |b|² = 1 on the circle. This is Weiss's algorithm: ln a is the analytic
// function whose real part is ½·ln(1 − |b|²).
func complement(ctx context.Context, b []float64) ([]float64, error) {
	for n := powerOfTwo(max(8*len(b), 64)); ; n *= 2 {
		p := plans{}
		values := p.values(b, n)
		for i, value := range values {
			square := real(value)*real(value) + imag(value)*imag(value)
			if !(square < 1) {
				return nil, errors.New("the polynomial reaches 1")
			}
			values[i] = complex(math.Log1p(-square)/2, 0)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		logarithm := p.coefficients(values)
		aliased := floats.Norm(logarithm[n/2-len(b):n/2], math.Inf(1))
		if aliased > aliasTolerance && 2*n <= maxGrid {
			continue
		}
		floats.Scale(2, logarithm[1:n/2])
		values = p.values(logarithm[:n/2+1], n)
		for i, value := range values {
			values[i] = cmplx.Exp(value)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		return slices.Clone(p.coefficients(values)[:len(b)]), nil
	}
}
