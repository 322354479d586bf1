package gibbs

import (
	"fmt"
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/logic"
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

// Diagonal is [Purified] for a diagonal H, such as a linear program's, given an
// encoding of e^(−H/2) that loads its entries. It needs no polynomial, and its
// copy is empty: the state is Σ e^(−H_ii/2)·|i⟩/Alpha, which diagonal
// observables cannot tell from ρ.
func Diagonal(root spec.BlockEncoding, opts spec.Options) (amplitude.State, error) {
	return thermal("diagonal Gibbs state", root, 0, opts)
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
