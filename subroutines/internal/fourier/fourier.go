// Package fourier gives in closed form what ideal phase estimation does, for
// the contracts of the circuits that use it.
package fourier

import (
	"math"
	"math/cmplx"
)

// Outcome returns the amplitude with which an eigenvalue e^(2iθ) gives an
// outcome: a value of the given number of bits, and above it the side.
func Outcome(angle float64, outcome uint64, bits int) complex128 {
	if outcome>>bits == 1 {
		outcome ^= 1<<bits - 1
	}
	points := math.Ldexp(1, bits+1)
	miss := math.Remainder(angle-math.Pi*(float64(outcome)+0.5)/points, math.Pi)
	if miss == 0 {
		return 1
	}
	// This is the mean of e^(2ik·miss) over the points k.
	return cmplx.Rect(math.Sin(points*miss)/(points*math.Sin(miss)), (points-1)*miss)
}
