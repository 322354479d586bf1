// Package region cuts a routine into regions of plain Clifford+T gates, small
// enough for package network, and puts their replacements back. Calls,
// measurements and guarded gates bound a region only on the qubits that they touch.
package region

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes/internal/network"
	"qcompile/passes/internal/work"
)

const (
	// maxT and maxGates bound a region, whose analysis takes quadratic time.
	maxT     = 4200
	maxGates = 1 << 16
	// stepsPerOp is the work of looking at one operation.
	stepsPerOp = 15
)

// Rewriter returns an equal circuit, and whether it is to replace the one given.
type Rewriter func(network.Circuit, *work.Budget) (network.Circuit, bool)

// Rewrite offers each region with at least minT T gates to rewrite, with a share
// of the budget in proportion to them. It returns r itself if none is replaced.
// A replacement's ancillas come after all of r's qubits.
func Rewrite(r *ir.Routine, minT int, budget *work.Budget, rewrite Rewriter) *ir.Routine {
	ops, remainingT := r.Ops(), 0
	for i := range ops {
		if isPlain(&ops[i]) && ops[i].Gate.IsT() {
			remainingT++
		}
	}
	if remainingT < minT {
		return r
	}
	c := newCutter(r)
	var replacements []replacement
	for remainingT >= minT && !budget.Exhausted() {
		budget.Spend(stepsPerOp * c.cut())
		if c.tCount >= minT {
			budget.Within(budget.Left()/int64(remainingT)*int64(c.tCount), func(share *work.Budget) {
				if circuit, ok := rewrite(c.circuit(), share); ok {
					first := len(c.order) - len(c.members)
					replacements = append(replacements, replacement{first, len(c.order), operations(r, circuit, c.qubits)})
				}
			})
		}
		remainingT -= c.tCount
	}
	if replacements == nil {
		return r
	}
	return r.WithOps(splice(ops, c.finish(), replacements))
}

// replacement stands for a range of positions in the cutter's order.
type replacement struct {
	from, to int
	ops      []ir.Op
}

func splice(ops []ir.Op, order []int32, replacements []replacement) []ir.Op {
	length := len(ops)
	for _, r := range replacements {
		length += len(r.ops) - (r.to - r.from)
	}
	out, done := make([]ir.Op, 0, length), 0
	for _, r := range append(replacements, replacement{from: len(order), to: len(order)}) {
		for _, i := range order[done:r.from] {
			out = append(out, ops[i])
		}
		out, done = append(out, r.ops...), r.to
	}
	return out
}

// operations spells a circuit out on the given qubits of r.
func operations(r *ir.Routine, circuit network.Circuit, qubits []ir.Qubit) []ir.Op {
	ancillas := &ir.Wide{Targets: ir.Range(ir.Qubit(r.NumQubits()), circuit.Ancillas)}
	qubits = slices.Clip(qubits)
	for _, q := range ancillas.Targets.All() {
		qubits = append(qubits, q)
	}
	ops := make([]ir.Op, 0, len(circuit.Gates)+3)
	if circuit.Ancillas > 0 {
		ops = append(ops, ir.Op{Kind: ir.OpAllocate, Wide: ancillas})
	}
	outcome := ir.Bit(r.NumOwnBits())
	for _, gate := range circuit.Gates {
		op := ir.Op{Gate: gate.Kind, Qubits: [3]ir.Qubit{qubits[gate.A]}}
		if gate.B != gate.A {
			op.Qubits[1] = qubits[gate.B]
		}
		switch gate.Role {
		case network.Erase:
			op.Kind, op.Bit = ir.OpErase, outcome
		case network.Fix:
			op = op.When(outcome)
		}
		ops = append(ops, op)
	}
	if circuit.Ancillas > 0 {
		ops = append(ops, ir.Op{Kind: ir.OpRelease, Wide: ancillas})
	}
	if circuit.Eighths%8 != 0 {
		ops = append(ops, ir.PhaseOp(gates.PiTimes(int64(circuit.Eighths%8), 4)))
	}
	return ops
}

func isPlain(op *ir.Op) bool { return op.Kind == ir.OpGate && op.Guard == nil && op.Gate.IsLowered() }
