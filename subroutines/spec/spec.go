// Package spec holds what the circuit generators have in common: their options,
// the two kinds of building block that they pass to one another, and the
// contract by which each states what its circuit does.
package spec

import (
	"fmt"
	"math/bits"

	"qcompile/ir"
)

// Objective is the resource to spend least of.
type Objective string

// The objectives. The empty one means TCount.
const (
	TCount Objective = "t-count"
	TDepth Objective = "t-depth"
	Qubits Objective = "qubits"
)

// The range of errors that a generator accepts.
const (
	MinEps = 1e-18
	MaxEps = 0.5
)

// Options are what every generator takes.
type Options struct {
	// Eps bounds the circuit's error in operator norm, given an exact phase
	// gradient. For a block-encoding that is the error in A/α.
	Eps float64
	// Minimize guides the choice of a construction's free parameters.
	Minimize Objective
}

// Check reports an error or an objective that is out of range.
func (o Options) Check() error {
	if !(o.Eps >= MinEps && o.Eps <= MaxEps) {
		return fmt.Errorf("the error %g is not between %g and %g", o.Eps, MinEps, MaxEps)
	}
	switch o.Minimize {
	case "", TCount, TDepth, Qubits:
		return nil
	}
	return fmt.Errorf("cannot minimize %q: choose %s, %s or %s", o.Minimize, TCount, TDepth, Qubits)
}

// WithEps returns the options with another error.
func (o Options) WithEps(eps float64) Options {
	o.Eps = eps
	return o
}

// The names of the ports that building blocks have.
const (
	// DataPort holds the state, or is what the matrix acts on. Its basis state i
	// is entry i of the input.
	DataPort = "data"
	// BlockPort holds the ancillas that start in zero and define the block.
	BlockPort = "block"
	// AddressPort holds the address of a lookup.
	AddressPort = "addr"
)

// BlockEncoding is a unitary whose block, where the port "block" is zero before
// and after, is A/Alpha on the port "data". The routine has those two ports, in
// that order, and perhaps the phase gradient. The block takes A's columns to A's
// rows, and its transpose takes them back, with nothing sent into the padding;
// what it does within the padding is unspecified.
type BlockEncoding struct {
	Routine    *ir.Routine
	Rows, Cols int
	Alpha      float64
	// Eps bounds the error in A/Alpha, in operator norm.
	Eps float64
}

// DataQubits returns the width of the data port.
func (e BlockEncoding) DataQubits() int { return e.Routine.Port(DataPort).Len }

// BlockQubits returns the width of the block port.
func (e BlockEncoding) BlockQubits() int { return e.Routine.Port(BlockPort).Len }

// StatePrep is a unitary that takes zero to v/Norm on the port "data". The
// routine has that port, then "block", and perhaps the phase gradient. The block
// port, often empty, is workspace that only the zero input is sure to leave
// zero, so a reflection about the state must cover it too.
type StatePrep struct {
	Routine *ir.Routine
	Dim     int
	Norm    float64
	// Eps bounds the error in the prepared state, and in the reflection about it
	// to twice as much.
	Eps float64
}

// DataQubits returns the width of the data port.
func (p StatePrep) DataQubits() int { return p.Routine.Port(DataPort).Len }

// BlockQubits returns the width of the block port.
func (p StatePrep) BlockQubits() int { return p.Routine.Port(BlockPort).Len }

// IndexQubits returns the width of a register that indexes n entries: at least 1.
func IndexQubits(n int) int { return bits.Len(uint(max(n, 2) - 1)) }
