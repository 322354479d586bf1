package gibbs

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// Diagonal is [Purified] for a diagonal H, such as a linear program's, whose
// entries are at least [MinEnergy]. It needs no polynomial, since one rotation for
// each entry applies the exponential. Its copy is empty: the state is
// Σ e^(−H_ii/2)·|i⟩/Alpha, which diagonal observables cannot tell from ρ.
// The style is as for [EncodeDiagonal].
func Diagonal(energies []float64, style string, opts spec.Options) (amplitude.State, error) {
	roots := make([]float64, len(energies))
	for i, energy := range energies {
		// An energy that is too low is cut off, as the polynomial would cut it off.
		roots[i] = math.Exp(-max(energy, MinEnergy) / 2)
	}
	opts.Eps = max(opts.Eps/2, spec.MinEps)
	root, err := encodeDiagonal(roots, math.Exp(-MinEnergy/2.0), style, opts)
	if err != nil {
		return amplitude.State{}, err
	}
	return thermal("diagonal Gibbs state", root, 0, opts)
}

// EncodeDiagonal returns a block-encoding of a diagonal matrix, with one block
// qubit and the largest modulus as its Alpha. The style "multiplexed" synthesises
// a rotation for each entry. Any other looks the angle up.
func EncodeDiagonal(entries []float64, style string, opts spec.Options) (spec.BlockEncoding, error) {
	return encodeDiagonal(entries, floats.Norm(entries, math.Inf(1)), style, opts)
}

func encodeDiagonal(entries []float64, alpha float64, style string, opts spec.Options) (spec.BlockEncoding, error) {
	if err := opts.Check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	if len(entries) == 0 || len(entries) > qram.MaxWords || floats.HasNaN(entries) || alpha == 0 || math.IsInf(alpha, 0) {
		return spec.BlockEncoding{}, fmt.Errorf("a diagonal needs 1 to %d finite entries, not all zero", qram.MaxWords)
	}
	b, eps := ir.NewBuilder("diagonal encoding"), prepare.Budget(opts.Eps)
	data, block := b.Port(spec.DataPort, spec.IndexQubits(len(entries))), b.Port(spec.BlockPort, 1)
	if style == "multiplexed" {
		states := prepare.States{IndexQubits: data.Len(), DataQubits: 1}
		for _, entry := range entries {
			sin, cos := math.Sincos(math.Acos(entry / alpha))
			states.Vectors = append(states.Vectors, []float64{cos, sin})
		}
		b.Call(prepare.Multiplexed(states, opts.WithEps(eps)), data, block)
	} else {
		table := qram.Table{Width: min(int(math.Ceil(math.Log2(math.Pi/eps))), ir.MaxGradient)}
		for _, entry := range entries {
			table.Words = append(table.Words, uint64(math.Round(math.Ldexp(math.Acos(entry/alpha)/(2*math.Pi), table.Width))))
		}
		load, err := qram.Load(table, "select-swap", opts.Minimize)
		if err != nil {
			return spec.BlockEncoding{}, err
		}
		var angle ir.Qubits
		b.Within(func() {
			angle = b.Allocate(table.Width)
			b.Call(load, data, angle)
		}, func() { arithmetic.RotateY(b, angle, block.At(0), opts.Minimize) })
	}
	n := len(entries)
	return spec.BlockEncoding{Routine: b.Build(), Rows: n, Cols: n, Alpha: alpha, Eps: prepare.Achieved(opts.Eps)}, nil
}
