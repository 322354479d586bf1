package synth

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/synth/internal/qsp"
)

// MaxPhaseDegree is the highest degree for which phases are found numerically.
const MaxPhaseDegree = 1 << 20

// Chebyshev is the polynomial Σ c[k]·T_k(x).
type Chebyshev []float64

// At evaluates the polynomial.
func (c Chebyshev) At(x float64) float64 { return qsp.Evaluate(c, x) }

// Degree returns the index of the last coefficient that is not zero, or 0.
func (c Chebyshev) Degree() int {
	degree := len(c) - 1
	for degree > 0 && c[degree] == 0 {
		degree--
	}
	return max(degree, 0)
}

// Parity says whether a function is even or odd.
type Parity int

// The parities, which are the degree modulo 2.
const (
	Even Parity = iota
	Odd
)

// Interpolate returns the polynomial of the given degree that agrees with f at
// the extrema of T_degree.
func Interpolate(f func(float64) float64, degree int) Chebyshev {
	if degree < 1 {
		return Chebyshev{f(0)}
	}
	return qsp.Interpolate(f, degree)
}

// roundingNoise is the size, relative to the function, of the coefficients that
// rounding alone produces in an interpolant.
const roundingNoise = 2e-16

// Approximate returns a short Chebyshev series within eps of f on [−1, 1]. f must
// be smooth, have the given parity, and have no feature much narrower than
// width, which sets the first grid. Doubles limit eps to about 1e-13.
func Approximate(ctx context.Context, f func(float64) float64, parity Parity, width, eps float64) (Chebyshev, error) {
	n := 64
	for float64(n)*width < 8 && n <= 2*MaxPhaseDegree {
		n *= 2
	}
	for ; n <= 2*MaxPhaseDegree; n *= 2 {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		series := Interpolate(f, n)
		size := floats.Norm(series, 1)
		if math.IsNaN(size) || math.IsInf(size, 0) {
			return nil, fmt.Errorf("the function is not finite on [-1, 1]")
		}
		for k := 1 - int(parity); k <= n; k += 2 {
			series[k] = 0
		}
		// With the upper half of the series negligible, so is all beyond it, for
		// which a tenth of the error is kept.
		degree, dropped := n-int(parity), 0.0
		for ; degree > 1; degree -= 2 {
			if dropped += max(math.Abs(series[degree])-roundingNoise*size, 0); dropped > 0.9*eps {
				break
			}
		}
		if degree <= n/2 {
			return series[: degree+1 : degree+1], nil
		}
	}
	return nil, fmt.Errorf("an error of %g needs a polynomial of degree above %d", eps, MaxPhaseDegree)
}
