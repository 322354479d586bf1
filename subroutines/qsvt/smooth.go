package qsvt

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// Smooth is a function on [−1, 1] of no particular parity, as the sum of an even
// and an odd polynomial.
type Smooth struct {
	parts []synth.Chebyshev
	// eps bounds the polynomials' error, relative to the function's largest modulus.
	eps float64
}

// NewSmooth approximates f to within eps times its largest modulus. f must have
// no feature much narrower than width.
func NewSmooth(ctx context.Context, f func(float64) float64, width, eps float64) (Smooth, error) {
	if !(width >= 1.0/synth.MaxPhaseDegree) {
		return Smooth{}, fmt.Errorf("a feature of width %g needs a polynomial of degree above %d", width, synth.MaxPhaseDegree)
	}
	size, samples := 0.0, int(math.Ceil(8/min(width, 1)))
	for i := range 2*samples + 1 {
		size = max(size, math.Abs(f(float64(i-samples)/float64(samples))))
	}
	if !(size > 0) || math.IsInf(size, 0) {
		return Smooth{}, errors.New("the function is zero, or is not finite")
	}
	s := Smooth{eps: eps}
	for _, parity := range []synth.Parity{synth.Even, synth.Odd} {
		sign := float64(1 - 2*parity)
		part, err := synth.Approximate(ctx, func(x float64) float64 { return (f(x) + sign*f(-x)) / 2 }, parity, width, eps*size/2)
		if err != nil {
			return Smooth{}, err
		}
		if floats.Norm(part, 1) > 0 {
			s.parts = append(s.parts, part)
		}
	}
	return s, nil
}

// Calls returns the greater of the two degrees. Each call to the encoding, up to
// that many, adds its error to the result's.
func (s Smooth) Calls() int64 {
	var calls int
	for _, part := range s.parts {
		calls = max(calls, part.Degree())
	}
	return int64(calls)
}

// Apply returns a block-encoding of f(H/h.Alpha), for a symmetric H. Its Alpha is
// the sum of the largest moduli of f's even and odd parts. All of opts.Eps goes
// to rotations.
func (s Smooth) Apply(ctx context.Context, h spec.BlockEncoding, opts Options) (spec.BlockEncoding, error) {
	opts.Eps = max(opts.Eps/2, spec.MinEps)
	terms := make([]spec.BlockEncoding, len(s.parts))
	for i, part := range s.parts {
		// A polynomial that passes 1 is scaled back to just under it, which wastes nothing.
		stretch := 2 / floats.Norm(part, math.Inf(1))
		term, err := Polynomial(ctx, h, floats.ScaleTo(make([]float64, len(part)), stretch, part), opts)
		if err != nil {
			return spec.BlockEncoding{}, err
		}
		terms[i] = term
		terms[i].Alpha /= stretch
	}
	sum, err := blockenc.Sum(terms, spec.Options{Eps: opts.Eps})
	sum.Eps += s.eps
	return sum, err
}
