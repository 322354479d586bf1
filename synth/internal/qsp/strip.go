package qsp

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// directLayers is the number of layers up to which quadratic work beats the FFT.
const directLayers = 256

// transfer is the product of h layers [[z·cos ψ, z·sin ψ], [−sin ψ, cos ψ]], each
// entry a polynomial of h+1 coefficients. The lower row determines the upper.
type transfer struct{ lowerLeft, lowerRight []float64 }

func (t transfer) upper() (left, right []float64) {
	left, right = slices.Clone(t.lowerRight), slices.Clone(t.lowerLeft)
	slices.Reverse(left)
	slices.Reverse(right)
	floats.Scale(-1, right)
	return left, right
}

// stripper peels the layers off a pair of complementary polynomials.
type stripper struct {
	ctx context.Context
	plans
}

// strip finds as many phases as a and b have coefficients, and returns the
// product of their layers. The first half of the phases depends only on the first
// half of the coefficients, so the work is O(d·log² d).
func (s stripper) strip(phases, a, b []float64) (transfer, error) {
	if len(phases) <= directLayers {
		stripDirectly(phases, slices.Clone(a), slices.Clone(b))
		return multiplyDirectly(phases), s.ctx.Err()
	}
	half, end := len(phases)/2, len(phases)
	first, err := s.strip(phases[:half], a[:half], b[:half])
	if err != nil {
		return transfer{}, err
	}
	// What wraps around lands on the coefficients that are dropped.
	n := powerOfTwo(end + 1)
	upperLeft, upperRight := first.upper()
	aValues, bValues := s.values(a, n), s.values(b, n)
	a = s.combine(s.values(upperLeft, n), aValues, s.values(upperRight, n), bValues)
	b = s.combine(s.values(first.lowerLeft, n), aValues, s.values(first.lowerRight, n), bValues)
	second, err := s.strip(phases[half:], a[half:end], b[half:end])
	if err != nil {
		return transfer{}, err
	}
	return s.compose(first, second), nil
}

func stripDirectly(phases, a, b []float64) {
	for k := range phases {
		phases[k] = math.Atan2(b[0], a[0])
		sin, cos := math.Sincos(phases[k])
		for i := range b {
			a[i], b[i] = cos*a[i]+sin*b[i], cos*b[i]-sin*a[i]
		}
		b = b[1:]
	}
}

// multiply returns the product of the layers of the phases.
func (s stripper) multiply(phases []float64) (transfer, error) {
	if len(phases) <= directLayers {
		return multiplyDirectly(phases), s.ctx.Err()
	}
	first, err := s.multiply(phases[:len(phases)/2])
	if err != nil {
		return transfer{}, err
	}
	second, err := s.multiply(phases[len(phases)/2:])
	if err != nil {
		return transfer{}, err
	}
	return s.compose(first, second), nil
}

func multiplyDirectly(phases []float64) transfer {
	left, right := make([]float64, len(phases)+1), make([]float64, len(phases)+1)
	right[0] = 1
	// The row (0, 1) is multiplied by the layers from the last to the first.
	for done := range phases {
		sin, cos := math.Sincos(phases[len(phases)-1-done])
		for i := done; i > 0; i-- {
			left[i], right[i] = cos*left[i-1]-sin*right[i], sin*left[i-1]+cos*right[i]
		}
		left[0], right[0] = -sin*right[0], cos*right[0]
	}
	return transfer{left, right}
}

// compose returns second·first.
func (s stripper) compose(first, second transfer) transfer {
	length := len(first.lowerLeft) + len(second.lowerLeft) - 1
	n := powerOfTwo(length)
	upperLeft, upperRight := first.upper()
	left, right := s.values(second.lowerLeft, n), s.values(second.lowerRight, n)
	return transfer{
		s.combine(left, s.values(upperLeft, n), right, s.values(first.lowerLeft, n))[:length],
		s.combine(left, s.values(upperRight, n), right, s.values(first.lowerRight, n))[:length],
	}
}
