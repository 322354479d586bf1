package stateprep

import (
	"qcompile/ir"
	"qcompile/subroutines/internal/mindepth"
	"qcompile/subroutines/spec"
)

// minimumDepth has about four qubits for each entry, and rotates them all at
// once. The angle qubits, one for each entry, are its block port.
func minimumDepth(v []float64, opts spec.Options) (*ir.Routine, error) {
	states := single(v)
	preparation := mindepth.Preparation(states, opts.Eps)
	b := ir.NewBuilder(routineName)
	data := b.Port(spec.DataPort, states.DataQubits)
	block := b.Port(spec.BlockPort, preparation.Port(mindepth.AnglesPort).Len)
	b.Call(preparation, ir.Qubits{}, data, block)
	return b.Build(), nil
}
