package prepare

import (
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// States are vectors, none empty, to be prepared normalised. A zero vector
// stands for any state.
type States struct {
	// Name heads the routine's row in cost tables.
	Name    string
	Vectors [][]float64
	// IndexQubits and DataQubits are the widths of the ports "index" and "data".
	IndexQubits, DataQubits int
}

// Method returns a routine on the ports "index" and "data" that takes |i⟩|0⟩ to
// |i⟩|vector i⟩ within opts.Eps, and never changes the index.
type Method func(states States, opts spec.Options) *ir.Routine
