package readout

import (
	"qcompile/ir"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/spec"
)

// BranchPort holds the qubit that tells the sum from the difference.
const BranchPort = "branch"

// Interfere returns the sign circuit of tomography (Dalzell et al.,
// arXiv:2211.12489, eq 49). If the solver leaves w and the reference is r, then
// where the port "block" ends in zero the port "data" holds (r + w)/2 beside a
// branch of 0, and (r − w)/2 beside a branch of 1. The difference of the two
// outcomes' probabilities at index i is so r_i·w_i.
func Interfere(solver qlss.Solution, reference spec.StatePrep) qlss.Solution {
	solverBlock := solver.Routine.Port(spec.BlockPort).Len
	b := ir.NewBuilder("sign circuit")
	data := b.Port(spec.DataPort, solver.Routine.Port(spec.DataPort).Len)
	branch := b.Port(BranchPort, 1)
	block := b.Port(spec.BlockPort, max(solverBlock, reference.BlockQubits()))

	b.Within(func() { b.H(branch.At(0)) }, func() {
		b.Call(solver.Routine.Controlled(), branch, data, block.Slice(0, solverBlock))
		b.Within(func() { b.X(branch.At(0)) }, func() {
			b.Call(reference.Routine.Controlled(),
				branch, data.Slice(0, reference.DataQubits()), block.Slice(0, reference.BlockQubits()))
		})
	})
	return qlss.Solution{Routine: b.Build(), Eps: solver.Eps + reference.Eps}
}
