package qsvt

import (
	"context"
	"fmt"

	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// Options say how a function is applied.
type Options struct {
	// Eps bounds the error that the polynomial and its rotations add to the block.
	// Half goes to each. The encoding's own error, for each call, comes on top.
	Eps float64
	// CountingOnly puts stand-ins in place of the phases: see [synth.StandInPhases].
	// The degree may then be far above [synth.MaxPhaseDegree].
	CountingOnly bool
}

func (o Options) check() error { return spec.Options{Eps: o.Eps}.Check() }

// standInSeed fixes the stand-in angles, so that counts repeat.
const standInSeed = 1

// Polynomial returns a block-encoding of p, applied to e's matrix over its Alpha.
// p must be even or odd. All of opts.Eps goes to the rotations.
func Polynomial(ctx context.Context, e spec.BlockEncoding, p synth.Chebyshev, opts Options) (spec.BlockEncoding, error) {
	if err := opts.check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	var phases synth.Phases
	var err error
	if opts.CountingOnly {
		phases, err = synth.StandInFor(p, standInSeed)
	} else {
		phases, err = synth.FindPhases(ctx, p)
	}
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	return Transform(e, phases, opts.Eps), nil
}

// Series is a polynomial whose degree is known without its coefficients, so
// that its circuit can be counted where they would be too many.
type Series struct {
	// At is the polynomial, or a function within Eps of the polynomial that
	// truncating its Chebyshev series gives. It stays within ±0.99.
	At     func(x float64) float64
	Degree int64
	Eps    float64
}

// Apply returns a block-encoding of s.At, applied to e's matrix over its Alpha.
// All of opts.Eps goes to the rotations.
func (s Series) Apply(ctx context.Context, e spec.BlockEncoding, opts Options) (spec.BlockEncoding, error) {
	if err := opts.check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	phases := synth.StandInPhases(s.Degree, standInSeed)
	if !opts.CountingOnly {
		if s.Degree > synth.MaxPhaseDegree {
			return spec.BlockEncoding{}, fmt.Errorf(
				"the polynomial has degree %d, and above %d a circuit can only be counted", s.Degree, synth.MaxPhaseDegree)
		}
		var err error
		if phases, err = synth.FindPhases(ctx, s.coefficients()); err != nil {
			return spec.BlockEncoding{}, err
		}
	}
	result := Transform(e, phases, opts.Eps)
	result.Eps += s.Eps
	return result, nil
}

func (s Series) coefficients() synth.Chebyshev {
	// A grid of twice the degree keeps aliasing far below the truncation's error.
	grid := 64
	for grid < 2*int(s.Degree) {
		grid *= 2
	}
	p := synth.Interpolate(s.At, grid)[:s.Degree+1]
	for k := s.Degree - 1; k >= 0; k -= 2 {
		p[k] = 0
	}
	return p
}
