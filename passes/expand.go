package passes

import (
	"context"
	"fmt"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// expansions gives each composite gate in Clifford+T, exactly and with no
// ancilla. Qubits 0, 1 and 2 stand for its operands.
var expansions = func() map[gates.Kind][]ir.Op {
	const a, b, c = 0, 1, 2
	on := ir.GateOp
	cx := func(control, target ir.Qubit) ir.Op { return on(gates.CX, control, target) }
	around := func(outer ir.Op, inner []ir.Op) []ir.Op {
		return slices.Concat([]ir.Op{outer}, inner, []ir.Op{outer})
	}
	// 7 T in three layers.
	ccz := []ir.Op{
		on(gates.T, a), on(gates.T, b), on(gates.T, c), cx(a, b), cx(b, c), cx(c, a),
		on(gates.Tdg, a), on(gates.Tdg, b), on(gates.T, c), cx(b, a),
		on(gates.Tdg, a), cx(b, a), cx(c, a), cx(b, c), cx(a, b),
	}
	// 4 T (Gidney, arXiv:1709.06648).
	and := []ir.Op{
		on(gates.H, c), on(gates.T, c), cx(a, c), cx(b, c), cx(c, a), cx(c, b),
		on(gates.Tdg, a), on(gates.Tdg, b), on(gates.T, c), cx(c, a), cx(c, b), on(gates.H, c), on(gates.S, c),
	}
	cs := []ir.Op{on(gates.T, a), on(gates.T, b), cx(a, b), on(gates.Tdg, b), cx(a, b)}
	ccx := around(on(gates.H, c), ccz)
	return map[gates.Kind][]ir.Op{
		gates.Swap: {cx(a, b), cx(b, a), cx(a, b)},
		gates.CH: {
			on(gates.Sdg, b), on(gates.H, b), on(gates.Tdg, b), cx(a, b), on(gates.T, b), on(gates.H, b), on(gates.S, b),
		},
		gates.CS: cs, gates.CSdg: inverted(cs),
		gates.CCZ: ccz, gates.CCX: ccx, gates.CSwap: around(cx(c, b), ccx),
		gates.And: and, gates.Unand: inverted(and),
	}
}()

func inverted(forward []ir.Op) []ir.Op {
	ops := slices.Clone(forward)
	slices.Reverse(ops)
	for i := range ops {
		ops[i].Gate = ops[i].Gate.Inverse()
	}
	return ops
}

// expand leaves only Clifford+T gates and rotations.
func expand(_ context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	// Each outcome is used at once, so one bit serves every un-AND.
	outcome := ir.Bit(r.NumOwnBits())
	added := 0
	for i := range r.Ops() {
		switch op := &r.Ops()[i]; {
		case op.Kind == ir.OpErase && options.Unitary:
			return nil, fmt.Errorf("%q erases qubits by measurement, and has no unitary form", r.Label())
		case op.Kind != ir.OpGate || op.Gate.IsLowered():
		case op.Gate == gates.Unand && !options.Unitary:
			added += measuredUnandOps
		default:
			added += len(expansions[op.Gate])
		}
	}
	if added == 0 {
		return r, nil
	}
	ops := make([]ir.Op, 0, len(r.Ops())+added)
	for _, op := range r.Ops() {
		switch {
		case op.Kind != ir.OpGate || op.Gate.IsLowered() || op.Gate.IsRotation():
			ops = append(ops, op)
		case op.Gate == gates.Unand && op.Guard == nil && !options.Unitary:
			ops = appendMeasuredUnand(ops, op.Qubits, outcome)
		case op.Guard != nil && op.Guard.Parity:
			for i := range op.Guard.Pattern.All() {
				ops = appendExpansion(ops, op.When(op.If+ir.Bit(i)))
			}
		default:
			ops = appendExpansion(ops, op)
		}
	}
	return r.WithOps(ops), nil
}

func appendExpansion(ops []ir.Op, composite ir.Op) []ir.Op {
	for _, op := range expansions[composite.Gate] {
		for k, operand := range op.Operands() {
			op.Qubits[k] = composite.Qubits[operand]
		}
		op.If, op.Guard = composite.If, composite.Guard
		ops = append(ops, op)
	}
	return ops
}

const measuredUnandOps = 4

func appendMeasuredUnand(ops []ir.Op, q [3]ir.Qubit, outcome ir.Bit) []ir.Op {
	return append(ops,
		ir.GateOp(gates.H, q[2]),
		ir.Op{Kind: ir.OpErase, Qubits: [3]ir.Qubit{q[2]}, Bit: outcome},
		ir.GateOp(gates.CZ, q[0], q[1]).When(outcome),
		ir.GateOp(gates.X, q[2]).When(outcome),
	)
}
