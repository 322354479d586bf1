package fold

import (
	"qcompile/gates"
	"qcompile/ir"
)

// lookBack is how many commuting gates on one qubit may part two that cancel.
const lookBack = 24

// Cancel deletes pairs of inverse gates, and joins phase gates whose product is
// one gate, where only gates that commute with them lie between. It returns r
// itself if there are none.
func Cancel(r *ir.Routine) *ir.Routine {
	e := newEdits(r)
	e.cancel()
	return e.apply(r)
}

func (e *edits) cancel() {
	ops, index := e.ops, e.index
	c := canceller{edits: e, latest: make([]link, index.Len()), before: make([][3]link, len(ops))}
	for i := range ops {
		switch op := &ops[i]; {
		case e.fates[i] == deleted:
		case !isPlainGate(op):
			index.All(op, func(from, to int) { clear(c.latest[from:to]) })
		case e.gate(i).IsRotation() || !c.absorb(i):
			for k, q := range op.Operands() {
				latest := &c.latest[index.Of(q)]
				c.before[i][k], *latest = *latest, link(4*i+k+1)
			}
		}
	}
}

// canceller chains the gates on each qubit, from the latest back to a barrier.
type canceller struct {
	*edits
	latest []link
	before [][3]link
}

// link names an operand of an operation. The zero link ends a chain.
type link uint32

func (l link) op() int      { return int(l-1) / 4 }
func (l link) operand() int { return int(l-1) % 4 }

// absorb reports whether gate i has vanished into an earlier one.
func (c *canceller) absorb(i int) bool {
	op, gate := &c.ops[i], c.gate(i)
	j := c.search(op, 0, func(j int) bool { return c.combines(j, i) })
	if j < 0 {
		return false
	}
	for k := 1; k < op.Gate.Arity(); k++ {
		if c.search(op, k, func(other int) bool { return other == j }) < 0 {
			return false
		}
	}
	product, remains := phaseGate(phaseEighths[c.gate(j)] + phaseEighths[gate])
	if remains && product.IsT() && gate.IsT() {
		// A T gate that changed places could lengthen the critical path.
		c.delete(j)
		c.replace(i, product)
		return false
	}
	c.delete(i)
	if remains {
		c.replace(j, product)
	} else {
		c.delete(j)
	}
	return true
}

// search returns the latest wanted gate that op can reach on its operand k, or −1.
func (c *canceller) search(op *ir.Op, k int, wanted func(j int) bool) int {
	along := commutingAxis(op, k)
	at := &c.latest[c.index.Of(op.Qubits[k])]
	for steps := 0; *at != 0 && steps < lookBack; {
		j, operand := at.op(), at.operand()
		switch {
		case c.fates[j] == deleted:
			*at = c.before[j][operand]
		case wanted(j):
			return j
		case along == noAxis || commutingAxis(&c.ops[j], operand) != along:
			return -1
		default:
			at = &c.before[j][operand]
			steps++
		}
	}
	return -1
}

// combines reports whether two gates that share a qubit make one gate or none.
func (c *canceller) combines(j, i int) bool {
	first, second := c.gate(j), c.gate(i)
	if first == second.Inverse() {
		return sortedOperands(&c.ops[j]) == sortedOperands(&c.ops[i])
	}
	if phaseEighths[first] == 0 || phaseEighths[second] == 0 {
		return false
	}
	_, single := phaseGate(phaseEighths[first] + phaseEighths[second])
	return single
}

// sortedOperands orders the operands that a gate treats alike.
func sortedOperands(op *ir.Op) (q [3]ir.Qubit) {
	copy(q[:], op.Operands())
	order := func(a, b int) { q[a], q[b] = min(q[a], q[b]), max(q[a], q[b]) }
	switch op.Gate {
	case gates.CZ, gates.Swap, gates.CS, gates.CSdg, gates.CCX, gates.And, gates.Unand:
		order(0, 1)
	case gates.CSwap:
		order(1, 2)
	case gates.CCZ:
		order(0, 1)
		order(1, 2)
		order(0, 1)
	}
	return q
}
