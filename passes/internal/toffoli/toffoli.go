// Package toffoli makes Toffoli gates cheaper with ancillas and measurement.
//
// The AND of two controls is written into an ancilla with 4 T gates, serves every
// Toffoli gate whose controls hold the same two values, and is erased with none
// (Jones, arXiv:1212.5069; Gidney, arXiv:1709.06648). So a gate that computes and
// the one that uncomputes take 4 T gates together.
package toffoli

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes/internal/wires"
)

// ThroughAncillas rewrites the routine's own Toffoli and Fredkin gates as And and
// Unand gates, on at most the given number of new qubits.
func ThroughAncillas(r *ir.Routine, ancillas int) *ir.Routine {
	if ancillas == 0 {
		return r
	}
	ops := withoutFredkins(r.Ops())
	index := wires.New(ops, r.NumQubits())
	v := values{index: index, sums: make([]sum, index.Len()), products: map[string]uint32{}}
	products, uses := make([]uint32, len(ops)), map[uint32]int{}
	for i := range ops {
		if products[i] = v.follow(&ops[i]); products[i] != 0 {
			uses[products[i]]++
		}
	}
	if len(uses) == 0 {
		return r
	}
	var out []ir.Op
	spare, holders := pool{next: ir.Qubit(r.NumQubits()), left: ancillas}, map[uint32]ir.Qubit{}
	for i, op := range ops {
		product, a, b := products[i], op.Qubits[0], op.Qubits[1]
		if product == 0 {
			out = append(out, op)
			continue
		}
		holder, held := holders[product]
		if !held {
			holder = spare.take()
			holders[product] = holder
			out = append(out, scope(ir.OpAllocate, holder), ir.GateOp(gates.And, a, b, holder))
		}
		use := gates.CX
		if op.Gate == gates.CCZ {
			use = gates.CZ
		}
		out = append(out, ir.GateOp(use, holder, op.Qubits[2]))
		// The last ancilla is never held, so that every gate finds one.
		if uses[product]--; uses[product] == 0 || spare.left == 0 {
			out = append(out, ir.GateOp(gates.Unand, a, b, holder), scope(ir.OpRelease, holder))
			delete(holders, product)
			spare.give(holder)
		}
	}
	return r.WithOps(out)
}

// Any reports whether r has a gate of its own that ThroughAncillas would rewrite.
func Any(r *ir.Routine) bool {
	return slices.ContainsFunc(r.Ops(), func(op ir.Op) bool {
		return op.Kind == ir.OpGate && op.Guard == nil && (op.Gate == gates.CCX || op.Gate == gates.CCZ || op.Gate == gates.CSwap)
	})
}

func withoutFredkins(ops []ir.Op) []ir.Op {
	out := make([]ir.Op, 0, len(ops))
	for _, op := range ops {
		if q := op.Qubits; op.Kind == ir.OpGate && op.Guard == nil && op.Gate == gates.CSwap {
			around := ir.GateOp(gates.CX, q[2], q[1])
			out = append(out, around, ir.GateOp(gates.CCX, q[:]...), around)
		} else {
			out = append(out, op)
		}
	}
	return out
}

func scope(kind ir.OpKind, q ir.Qubit) ir.Op {
	return ir.Op{Kind: kind, Wide: &ir.Wide{Targets: ir.List(q)}}
}

// pool hands out ancillas, used ones first.
type pool struct {
	free []ir.Qubit
	next ir.Qubit
	left int
}

func (p *pool) take() (q ir.Qubit) {
	p.left--
	if len(p.free) == 0 {
		p.next++
		return p.next - 1
	}
	q, p.free = p.free[0], p.free[1:]
	return q
}

func (p *pool) give(q ir.Qubit) {
	p.free = append(p.free, q)
	p.left++
}
