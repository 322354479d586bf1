package pathsum

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// The largest problem that is attempted.
const (
	maxVariables = 6000
	maxGates     = 100_000
)

// ErrNotProved is wrapped by every error of Prove but the context's.
var ErrNotProved = errors.New("not proved equal")

// Prove returns nil if two lowered routines are the same operator on their
// ports, and return their other qubits to zero. The reference must not measure.
// The candidate may erase: the proof is then for the branch in which its
// erasures read what outcome returns, in turn.
func Prove(ctx context.Context, reference, candidate *ir.Routine, outcome func() bool) error {
	if reference.NumPortQubits() != candidate.NumPortQubits() {
		return fmt.Errorf("%w: the ports differ", ErrNotProved)
	}
	if reference.NumBits() > 0 {
		return fmt.Errorf("%w: the reference measures", ErrNotProved)
	}
	forward, err := branch(candidate, outcome)
	if err != nil {
		return err
	}
	backward, err := branch(reference, outcome)
	if err != nil {
		return err
	}
	slices.Reverse(backward.steps)
	for i := range backward.steps {
		backward.steps[i].gate = backward.steps[i].gate.Inverse()
	}
	ports, width := reference.NumPortQubits(), max(reference.NumQubits(), candidate.NumQubits())
	variables := ports + 2*width + forward.variables + backward.variables
	if variables > maxVariables {
		return fmt.Errorf("%w: more than %d qubits and Hadamard gates", ErrNotProved, maxVariables)
	}
	s := newSum(ports, width, variables)
	for _, step := range slices.Concat(forward.steps, backward.steps) {
		s.apply(step)
	}
	s.close()
	if err := s.reduce(ctx); err != nil {
		return err
	}
	phase := forward.phase.Add(backward.phase.Neg()).Add(gates.PiTimes(int64(s.eighths), 4))
	if !s.isIdentity() {
		return fmt.Errorf("%w: the sum does not reduce to the identity", ErrNotProved)
	}
	if !phase.Add(phase).IsZero() {
		return fmt.Errorf("%w: the global phases differ by %v", ErrNotProved, phase)
	}
	return nil
}

// step is a gate or, with project, √2 times the projector of qubit a on a value.
type step struct {
	gate           gates.Kind
	a, b           int
	project, value bool
}

type path struct {
	steps     []step
	phase     gates.Angle
	variables int
}

// branch flattens a routine for one choice of outcomes.
func branch(r *ir.Routine, outcome func() bool) (path, error) {
	var p path
	bits := make([]bool, r.NumBits())
	for op := range ir.Flatten(r) {
		switch {
		case len(p.steps) > maxGates:
			return p, fmt.Errorf("%w: more than %d gates", ErrNotProved, maxGates)
		case op.Guard != nil && !op.Guard.Holds(bits[op.If:]):
		case op.Kind == ir.OpPhase:
			p.phase = p.phase.Add(op.Rotation.Angle)
		case op.Kind == ir.OpErase:
			bits[op.Bit] = outcome()
			p.steps = append(p.steps, step{a: int(op.Qubits[0]), project: true, value: bits[op.Bit]})
			p.variables++
		case op.Kind == ir.OpGate && op.Gate.IsLowered():
			p.steps = append(p.steps, step{gate: op.Gate, a: int(op.Qubits[0]), b: int(op.Qubits[1])})
			if op.Gate == gates.H {
				p.variables++
			}
		default:
			return p, fmt.Errorf("%w: %q is not made of Clifford+T gates and erasures", ErrNotProved, r.Label())
		}
	}
	return p, nil
}
