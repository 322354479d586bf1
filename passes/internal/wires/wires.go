// Package wires numbers the qubits that a routine's own gates touch, so that a
// pass pays for the routine's operations and not for its width.
package wires

import (
	"slices"

	"qcompile/ir"
)

// denseQubitsPerOp is the width, for each operation, up to which every qubit
// keeps its own number.
const denseQubitsPerOp = 8

// Index gives consecutive numbers, in rising order, to a set of qubits that
// includes the operands of every operation.
type Index struct {
	n int
	// listed is nil when each qubit is its own number.
	listed []ir.Qubit
}

// New indexes the operands of ops, which act on numQubits qubits.
func New(ops []ir.Op, numQubits int) Index {
	if numQubits <= denseQubitsPerOp*len(ops) {
		return Index{n: numQubits}
	}
	listed := []ir.Qubit{}
	for i := range ops {
		listed = append(listed, ops[i].Operands()...)
	}
	slices.Sort(listed)
	listed = slices.Compact(listed)
	return Index{len(listed), listed}
}

// Len returns the number of indexed qubits.
func (x Index) Len() int { return x.n }

// Of returns the number of an operand, or of the next indexed qubit above q.
func (x Index) Of(q ir.Qubit) int {
	if x.listed == nil {
		return int(q)
	}
	i, _ := slices.BinarySearch(x.listed, q)
	return i
}

// Registers calls visit with half-open ranges of numbers that cover what op
// touches besides its operands: its targets, selected or not, and its arguments.
func (x Index) Registers(op *ir.Op, visit func(from, to int)) {
	var lists []ir.Qubits
	switch {
	case op.Wide != nil:
		lists = []ir.Qubits{op.Wide.Targets}
	case op.Call != nil:
		lists = op.Call.Args
	}
	for _, list := range lists {
		for _, span := range list.Spans() {
			visit(x.Of(span.First), x.Of(span.End()))
		}
	}
}

// All is Registers, and the operands too.
func (x Index) All(op *ir.Op, visit func(from, to int)) {
	for _, q := range op.Operands() {
		w := x.Of(q)
		visit(w, w+1)
	}
	x.Registers(op, visit)
}
