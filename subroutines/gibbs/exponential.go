package gibbs

import (
	"context"
	"fmt"
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// MinEnergy is the least eigenvalue that H may have in an [Exponential]. The
// polynomial must be even, and needs this room to turn round in.
const MinEnergy = 1

const (
	// peak is the polynomial's value at 0.
	peak = 0.99
	// measuredBound is the largest bound whose degree is read off its own series.
	// The degree per unit of bound falls towards a limit, so beyond this it is
	// scaled up, which errs on the high side by under 1%.
	measuredBound = 256
	// maxBound keeps the degree within an int64.
	maxBound = 1e15
	// MinEps is the least error for which doubles can find the polynomial.
	MinEps = 1e-13
)

// Exponential is an even polynomial in E/Bound that is e^(−E/2)/Alpha, within
// its error, for E from [MinEnergy] to Bound.
type Exponential struct {
	Bound, Alpha float64
	// Calls is the degree: from 0.8 to 1.7 times Bound·ln(1/eps).
	Calls int64

	series qsvt.Series
}

// NewExponential returns the polynomial with error eps. It truncates the series
// of e^(−|E|/2) blurred by a Gaussian, which is smooth at 0.
func NewExponential(ctx context.Context, bound, eps float64) (Exponential, error) {
	if !(bound >= MinEnergy && bound <= maxBound) {
		return Exponential{}, fmt.Errorf("the Hamiltonian's normalisation %g is not from %d to %g", bound, MinEnergy, maxBound)
	}
	if !(eps >= MinEps && eps <= spec.MaxEps) {
		return Exponential{}, fmt.Errorf("the exponential's error %g is not from %g to %g", eps, MinEps, spec.MaxEps)
	}
	blur := blurFor(eps / 2)
	upTo := func(bound float64) func(float64) float64 {
		return func(x float64) float64 { return blur.at(bound*x) / blur.alpha() }
	}
	measured := min(bound, measuredBound)
	series, err := synth.Approximate(ctx, upTo(measured), synth.Even, 1/(measured*float64(blur)), eps/2)
	if err != nil {
		return Exponential{}, err
	}
	degree := 2 * int64(math.Ceil(float64(series.Degree())/2*(bound/measured)))
	return Exponential{bound, blur.alpha(), degree, qsvt.Series{At: upTo(bound), Degree: degree, Eps: eps}}, nil
}

// Apply returns a block-encoding of e^(−H/2), for an encoding of a symmetric H
// whose eigenvalues are at least [MinEnergy] and whose Alpha is at most Bound.
// opts.Eps is the error of all the rotations that it adds.
func (x Exponential) Apply(ctx context.Context, h spec.BlockEncoding, opts qsvt.Options) (spec.BlockEncoding, error) {
	if h.Rows != h.Cols || h.Alpha > x.Bound {
		return spec.BlockEncoding{}, fmt.Errorf(
			"the Hamiltonian is %d×%d with normalisation %g, and must be square with at most %g", h.Rows, h.Cols, h.Alpha, x.Bound)
	}
	if h.Alpha < x.Bound {
		opts.Eps = max(opts.Eps/2, spec.MinEps)
		h = damped(h, x.Bound, opts.Eps/float64(max(x.Calls, 1)))
	}
	root, err := x.series.Apply(ctx, h, opts)
	root.Alpha *= x.Alpha
	return root, err
}

// damped raises an encoding's normalisation, so that one polynomial serves many
// Hamiltonians.
func damped(e spec.BlockEncoding, alpha, eps float64) spec.BlockEncoding {
	b := ir.NewBuilder("damped encoding")
	data, block := b.Port(spec.DataPort, e.DataQubits()), b.Port(spec.BlockPort, e.BlockQubits()+1)
	b.Call(e.Routine, data, block.Slice(0, e.BlockQubits()))
	b.Rotate(gates.Ry, block.At(e.BlockQubits()), gates.Radians(2*math.Acos(e.Alpha/alpha)), eps)
	e.Routine, e.Alpha, e.Eps = b.Build(), alpha, e.Eps+eps
	return e
}

// sharpness is the k of the Gaussian e^(−k²E²) with which e^(−|E|/2) is blurred.
type sharpness float64

// blurFor returns about the least sharpness that changes the exponential by at
// most eps from MinEnergy on. The change is greatest there.
func blurFor(eps float64) sharpness {
	k := sharpness(1)
	for k.change(MinEnergy)/k.alpha() > eps {
		k += 1.0 / 64
	}
	return k
}

func (k sharpness) alpha() float64 { return k.at(0) / peak }

func (k sharpness) at(energy float64) float64 {
	gained, lost := k.tails(math.Abs(energy))
	return math.Exp(-math.Abs(energy)/2) + gained - lost
}

// change bounds the difference between the blurred function and e^(−E/2).
func (k sharpness) change(energy float64) float64 {
	gained, lost := k.tails(energy)
	return lost - gained
}

// tails returns what the Gaussian reaches of the function's mirror image, and
// what it would have reached there of the exponential.
func (k sharpness) tails(energy float64) (gained, lost float64) {
	scaled, drift := float64(k)*energy, 1/(4*float64(k))
	// Past this the error functions are 0, and the exponential may overflow.
	const vanished = 28
	if scaled > vanished {
		return 0, 0
	}
	return math.Exp(energy/2) * math.Erfc(scaled+drift) / 2, math.Exp(-energy/2) * math.Erfc(scaled-drift) / 2
}
