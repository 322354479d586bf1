package fold

import (
	"qcompile/gates"
	"qcompile/ir"
)

// axis is a Pauli operator on one qubit.
type axis uint8

const (
	noAxis axis = iota
	axisX
	axisY
	axisZ
)

// gateAxes gives, for each operand of a gate, the axis that the gate commutes with.
var gateAxes = [...][3]axis{
	gates.X: {axisX}, gates.Y: {axisY}, gates.Z: {axisZ},
	gates.S: {axisZ}, gates.Sdg: {axisZ}, gates.T: {axisZ}, gates.Tdg: {axisZ},
	gates.CX: {axisZ, axisX}, gates.CZ: {axisZ, axisZ}, gates.CH: {axisZ},
	gates.CS: {axisZ, axisZ}, gates.CSdg: {axisZ, axisZ},
	gates.CCX: {axisZ, axisZ, axisX}, gates.CCZ: {axisZ, axisZ, axisZ}, gates.CSwap: {axisZ},
	// The value of an AND's target is a promise, which a turn about X would break.
	gates.And: {axisZ, axisZ}, gates.Unand: {axisZ, axisZ},
	gates.Rx: {axisX}, gates.Ry: {axisY}, gates.Rz: {axisZ},
}

// commutingAxis returns the axis on operand k that op commutes with, whatever
// its guard and its outcome.
func commutingAxis(op *ir.Op, k int) axis {
	switch {
	case op.Measures():
		return axisZ
	case op.Kind == ir.OpReset, op.Rotation != nil && op.Rotation.Eps > 0:
		return noAxis
	default:
		return gateAxes[op.Gate][k]
	}
}

func isPlainGate(op *ir.Op) bool { return op.Kind == ir.OpGate && op.Guard == nil }

// phaseEighths gives k for each gate diag(1, e^(ikπ/4)), and 0 for other gates.
var phaseEighths = [len(gateAxes)]int{gates.T: 1, gates.S: 2, gates.Z: 4, gates.Sdg: 6, gates.Tdg: 7}

// phaseGate returns the gate diag(1, e^(ikπ/4)), if there is one.
func phaseGate(k int) (gate gates.Kind, ok bool) {
	gate = [8]gates.Kind{1: gates.T, 2: gates.S, 4: gates.Z, 6: gates.Sdg, 7: gates.Tdg}[k&7]
	return gate, phaseEighths[gate] != 0
}
