package gibbs

import (
	"context"
	"fmt"
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
)

// CopyPort holds the half of a purified state that is traced out.
const CopyPort = "copy"

// Purified returns the state whose success leaves ρ on the port "data", given an
// encoding of e^(−H/2). The amplitude of |i⟩ there and |j⟩ on the port "copy" is
// entry (i, j) of that matrix over the state's Alpha. So the chance of success
// is Tr e^(−H)/Alpha². opts.Eps goes to the superposition that it starts from.
func Purified(root spec.BlockEncoding, opts spec.Options) (amplitude.State, error) {
	return thermal("purified Gibbs state", root, root.DataQubits(), opts)
}

func thermal(name string, root spec.BlockEncoding, copied int, opts spec.Options) (amplitude.State, error) {
	if root.Rows != root.Cols {
		return amplitude.State{}, fmt.Errorf("the matrix is %d×%d, not square", root.Rows, root.Cols)
	}
	uniform, err := logic.Uniform(root.Cols, opts)
	if err != nil {
		return amplitude.State{}, err
	}
	b := ir.NewBuilder(name)
	data, block := b.Port(spec.DataPort, root.DataQubits()), b.Port(spec.BlockPort, root.BlockQubits())
	copies := b.Port(CopyPort, copied)
	b.Call(uniform.Routine, data.Slice(0, uniform.DataQubits()), ir.Qubits{})
	b.Each(gates.CX, data.Slice(0, copied), copies)
	b.Call(root.Routine, data, block)
	return amplitude.State{
		Routine: b.Build(), Alpha: root.Alpha * math.Sqrt(float64(root.Cols)), Eps: root.Eps + uniform.Eps,
	}, nil
}

// Recipe splits the error of a purified Gibbs state over its parts. A quarter
// each goes to the polynomial, its rotations, the calls to H's encoding, and the
// superposition that it starts from.
type Recipe struct {
	Exponential
	// Encoding is what to encode H with.
	Encoding spec.Options

	quarter spec.Options
}

// NewRecipe plans a state with the error opts.Eps, for any H whose encoding's
// Alpha is at most bound.
func NewRecipe(ctx context.Context, bound float64, opts spec.Options) (Recipe, error) {
	quarter := opts.WithEps(opts.Eps / 4)
	x, err := NewExponential(ctx, bound, quarter.Eps)
	return Recipe{x, opts.WithEps(max(quarter.Eps/float64(max(x.Calls, 1)), spec.MinEps)), quarter}, err
}

// Build returns the state for an encoding of H. With countingOnly its polynomial
// has stand-in phases.
func (r Recipe) Build(ctx context.Context, h spec.BlockEncoding, countingOnly bool) (amplitude.State, error) {
	root, err := r.Apply(ctx, h, qsvt.Options{Eps: r.quarter.Eps, CountingOnly: countingOnly})
	if err != nil {
		return amplitude.State{}, err
	}
	// A little of the last quarter is left for the error of the phases.
	return Purified(root, r.quarter.WithEps(r.quarter.Eps/2))
}
