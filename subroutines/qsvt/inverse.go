package qsvt

import (
	"context"
	"fmt"
	"math"

	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// inversePeak is the height to which the inverse's polynomial is scaled.
const inversePeak = 0.99

// Reciprocal is the odd polynomial (1 − F(x))/x, for the Chebyshev filter F of
// even degree. No polynomial of its degree has a smaller relative error from 1/x
// beyond the gap (Gribling, Kerenidis and Szilágyi, arXiv:2109.04248).
type Reciprocal struct {
	// Calls is the degree: about κ·ln(4/eps).
	Calls int64
	// Alpha, times the reciprocal of the encoding's, is the inverse's normalisation:
	// from 1 to 3 times κ.
	Alpha float64

	filter synth.Filter
}

// NewReciprocal returns the polynomial that [Inverse] uses for kappa and opts.Eps.
func NewReciprocal(kappa, eps float64) (Reciprocal, error) {
	if !(kappa >= 1) || math.IsInf(kappa, 0) {
		return Reciprocal{}, fmt.Errorf("the condition number %g is not finite and at least 1", kappa)
	}
	filter, err := synth.NewFilter(1/kappa, eps/2)
	if err != nil {
		return Reciprocal{}, err
	}
	filter.Degree++
	r := Reciprocal{Calls: filter.Degree - 1, filter: filter}
	// The polynomial has one peak inside the gap, and beyond it is under this.
	peak := kappa * (1 + filter.Leak())
	const samples = 200
	for i := range samples {
		peak = max(peak, r.At(filter.Gap*float64(i+1)/samples))
	}
	r.Alpha = peak / inversePeak
	return r, nil
}

// At evaluates the polynomial.
func (r Reciprocal) At(x float64) float64 {
	if x == 0 {
		return 0
	}
	return (1 - r.filter.At(x)) / x
}

// Inverse returns a block-encoding of the inverse, or pseudo-inverse, of e's
// matrix. Its singular values must be 0 or at least e.Alpha/kappa. To choose e.Eps,
// get the number of calls from [NewReciprocal].
func Inverse(ctx context.Context, e spec.BlockEncoding, kappa float64, opts Options) (spec.BlockEncoding, error) {
	if err := opts.check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	reciprocal, err := NewReciprocal(kappa, opts.Eps)
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	series := Series{
		At:     func(x float64) float64 { return reciprocal.At(x) / reciprocal.Alpha },
		Degree: reciprocal.Calls,
		Eps:    reciprocal.filter.Leak() * kappa / reciprocal.Alpha,
	}
	opts.Eps = max(opts.Eps/2, spec.MinEps)
	inverse, err := series.Apply(ctx, blockenc.Transpose(e), opts)
	inverse.Alpha *= reciprocal.Alpha / e.Alpha
	return inverse, err
}

// Apply returns the circuit that prepares v and multiplies it by e's matrix. Its
// amplitude of success, times its Alpha, is the norm of the product.
func Apply(e spec.BlockEncoding, v spec.StatePrep) (amplitude.State, error) {
	if v.Dim != e.Cols {
		return amplitude.State{}, fmt.Errorf("the matrix has %d columns, and the vector %d entries", e.Cols, v.Dim)
	}
	b := ir.NewBuilder("matrix-vector product")
	data := b.Port(spec.DataPort, max(e.DataQubits(), v.DataQubits()))
	// The preparation leaves its workspace zero only up to its error, so the two
	// do not share ancillas.
	block := b.Port(spec.BlockPort, e.BlockQubits()+v.BlockQubits())
	b.Call(v.Routine, data.Slice(0, v.DataQubits()), block.Slice(e.BlockQubits(), block.Len()))
	b.Call(e.Routine, data.Slice(0, e.DataQubits()), block.Slice(0, e.BlockQubits()))
	return amplitude.State{Routine: b.Build(), Alpha: e.Alpha * v.Norm, Eps: e.Eps + v.Eps}, nil
}
