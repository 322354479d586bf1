package simulate

import (
	"context"
	"errors"
	"fmt"

	"qcompile/ir"
)

// DefaultMaxBytes is the memory that a state may take unless told otherwise.
const DefaultMaxBytes = 4 << 30

// MaxQubits bounds the width of a circuit that is simulated.
const MaxQubits = 1 << 20

// ErrTooLarge is wrapped by the error for a circuit or state beyond these limits.
var ErrTooLarge = errors.New("too large to simulate")

// Method is a way to store and update the state.
type Method uint8

// The methods.
const (
	// Auto starts as Sparse, and goes on as Dense if the state fills up and fits.
	Auto Method = iota
	// Sparse stores the terms that are not zero, of any number of qubits.
	Sparse
	// Dense stores every amplitude, those of work qubits and the gradient
	// included, and uses all cores.
	Dense
	// Fused simulates each inner routine from its gates once, and from then on
	// applies it as an operator, in this run and in later ones. It suits circuits
	// that call the same routines many times on some 20 qubits or fewer, ancillas
	// and the gradient not counted. A wider circuit is run as Sparse.
	Fused
)

// Options control a run. The zero value is ready for use.
type Options struct {
	Method Method
	// Seed decides the outcomes of measurements.
	Seed uint64
	// Erasures, if not empty, forces the outcomes of the erasures in turn, and
	// repeats: {false} makes them all read 0, and {true} all 1.
	Erasures []bool
	// ExpandGradient stores the phase gradient like any other register.
	ExpandGradient bool
	// MaxBytes bounds the memory of the state; 0 means DefaultMaxBytes.
	MaxBytes int64
}

// Run takes an input through a routine.
func Run(ctx context.Context, r *ir.Routine, input Input, options Options) (*State, error) {
	m, err := execute(ctx, r, input, options, nil)
	if err != nil {
		return nil, err
	}
	return &State{r, m.vector, m.bits, m.success, m.gradientError}, nil
}

// execute is Run with a say in the measurements, if choose is not nil.
func execute(ctx context.Context, r *ir.Routine, input Input, options Options, choose chooser) (*machine, error) {
	if r.CountingOnly() {
		return nil, ir.ErrCountingOnly
	}
	if err := ir.Validate(r); err != nil {
		return nil, err
	}
	if r.NumQubits() > MaxQubits {
		return nil, fmt.Errorf("%w: the circuit has %d qubits, and the limit is %d", ErrTooLarge, r.NumQubits(), MaxQubits)
	}
	if options.MaxBytes <= 0 {
		options.MaxBytes = DefaultMaxBytes
	}
	initial, err := initialState(r, input)
	if err != nil {
		return nil, err
	}
	m := newMachine(ctx, initial, r.NumQubits(), r.NumBits(), options)
	m.choose = choose
	return m, m.run(r)
}
