package simulate

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
)

// targetMatrices holds what each gate does to its last operand where the others
// are 1. Rotations and swaps are not of that form, and their entries go unused.
var targetMatrices = func() []qubit.Matrix {
	var matrices []qubit.Matrix
	for gate := range gates.All() {
		m, size := gate.Matrix(gates.Angle{}), 1<<gate.Arity()
		zero, one := size/2-1, size-1
		matrices = append(matrices, qubit.Matrix{m[zero*size+zero], m[zero*size+one], m[one*size+zero], m[one*size+one]})
	}
	return matrices
}()

func targetMatrix(op *ir.Op) *qubit.Matrix {
	if op.Rotation != nil {
		return (*qubit.Matrix)(op.Gate.Matrix(op.Rotation.Angle))
	}
	return &targetMatrices[op.Gate]
}

func (m *machine) gate(op *ir.Op, at frame) error {
	var operands [3]int
	for k, q := range op.Operands() {
		operands[k] = at.wire(q)
	}
	a, b, c := operands[0], operands[1], operands[2]
	switch op.Gate {
	case gates.Swap:
		m.controlled(&qubit.Flip, a, b)
		m.controlled(&qubit.Flip, b, a)
		m.controlled(&qubit.Flip, a, b)
	case gates.CSwap:
		m.controlled(&qubit.Flip, c, b)
		m.controlled(&qubit.Flip, a, b, c)
		m.controlled(&qubit.Flip, c, b)
	case gates.And:
		if err := m.requireZero(c, "the target of an And"); err != nil {
			return err
		}
		m.controlled(&qubit.Flip, a, b, c)
	case gates.Unand:
		m.controlled(&qubit.Flip, a, b, c)
		return m.requireZero(c, "the target of an Unand, once uncomputed,")
	default:
		m.controlled(targetMatrix(op), operands[:op.Gate.Arity()]...)
	}
	return nil
}

func (m *machine) fanout(op *ir.Op, at frame) {
	for target := range op.Wide.All() {
		if op.Gate.Arity() == 1 {
			m.postpone(at.wire(target), targetMatrix(op))
		} else {
			m.controlled(targetMatrix(op), at.wire(op.Qubits[0]), at.wire(target))
		}
	}
}

// controlled applies a matrix to the last operand where the others are 1.
func (m *machine) controlled(matrix *qubit.Matrix, operands ...int) {
	last := len(operands) - 1
	if last == 0 {
		m.postpone(operands[0], matrix)
		return
	}
	for k, wire := range operands {
		// A diagonal gate commutes with a control, and can go on waiting.
		if k == last || !m.pending[wire].product.IsDiagonal() {
			m.settle(wire)
		}
	}
	g := &m.scratch
	g.Matrix, g.Target, g.NumControls = *matrix, operands[last], last
	copy(g.Control[:], operands[:last])
	m.apply(g)
}

type wordKey struct{}

// wordOf returns the matrix of a routine that is a list of gates on one qubit,
// such as a synthesised rotation, and otherwise nil.
func wordOf(r *ir.Routine) *qubit.Matrix {
	if r.NumQubits() != 1 || r.NumPortQubits() != 1 || r.NumBits() != 0 || r.NeedsGradient() {
		return nil
	}
	return ir.Memo(r, wordKey{}, func() *qubit.Matrix {
		product, ops := qubit.Identity, r.Ops()
		for i := range ops {
			factor := oneQubitMatrix(&ops[i])
			if factor == nil {
				return nil
			}
			product = product.Then(factor)
		}
		product.Tidy()
		return &product
	})
}

// oneQubitMatrix returns what an operation of a one-qubit routine does, or nil
// if that takes a machine to find out.
func oneQubitMatrix(op *ir.Op) *qubit.Matrix {
	switch {
	case op.Kind == ir.OpGate:
		return targetMatrix(op)
	case op.Kind == ir.OpPhase:
		phase := op.Rotation.Angle.Exp()
		return &qubit.Matrix{phase, 0, 0, phase}
	case op.Kind == ir.OpCall && op.Call.Count == 1:
		return wordOf(op.Call.Callee(0))
	}
	return nil
}
