package region

import (
	"slices"

	"qcompile/ir"
	"qcompile/passes/internal/network"
	"qcompile/passes/internal/wires"
)

// cutter reorders operations into regions and what lies between them. A gate
// overtakes an operation only if they share no qubit; nothing else overtakes.
type cutter struct {
	ops   []ir.Op
	index wires.Index
	// order lists the operations dealt with. The rest are those on the stack
	// waiting, and then those from next on.
	order, waiting []int32
	next           int

	// The latest region is members, on qubits.
	members []int32
	qubits  []ir.Qubit
	tCount  int
	// local holds one more than each wire's position in qubits, or 0.
	local []uint8
	// blocked marks the wires of the operations that the region has passed over.
	blocked []bool
	passed  []int32
}

func newCutter(r *ir.Routine) *cutter {
	index := wires.New(r.Ops(), r.NumQubits())
	return &cutter{ops: r.Ops(), index: index, local: make([]uint8, index.Len()), blocked: make([]bool, index.Len())}
}

func (c *cutter) pop() (i int32, ok bool) {
	if last := len(c.waiting) - 1; last >= 0 {
		i, c.waiting = c.waiting[last], c.waiting[:last]
		return i, true
	}
	if c.next == len(c.ops) {
		return 0, false
	}
	c.next++
	return int32(c.next - 1), true
}

// cut moves the next region to the end of order, and returns how many
// operations it looked at.
func (c *cutter) cut() (looked int) {
	for _, q := range c.qubits {
		c.local[c.index.Of(q)] = 0
	}
	c.members, c.qubits, c.passed, c.tCount = c.members[:0], c.qubits[:0], c.passed[:0], 0
	// Looking ahead in proportion to the region keeps the whole cut linear.
	for len(c.passed) <= 16+4*len(c.members) && c.tCount < maxT && len(c.members) < maxGates {
		i, ok := c.pop()
		if !ok {
			break
		}
		looked++
		switch op := &c.ops[i]; {
		case isPlain(op) && c.admit(op):
			c.members = append(c.members, i)
		case len(c.members) == 0 || op.Kind == ir.OpPhase:
			c.order = append(c.order, i)
		default:
			c.passed = append(c.passed, i)
			c.index.All(op, c.block)
		}
	}
	for _, i := range slices.Backward(c.passed) {
		c.index.All(&c.ops[i], func(from, to int) { clear(c.blocked[from:to]) })
		c.waiting = append(c.waiting, i)
	}
	c.order = append(c.order, c.members...)
	return looked
}

func (c *cutter) block(from, to int) {
	if from == to {
		return
	}
	// Doubling fills a wide register at the speed of a copy.
	marks := c.blocked[from:to]
	marks[0] = true
	for filled := 1; filled < len(marks); filled *= 2 {
		copy(marks[filled:], marks[:filled])
	}
}

// admit adds a gate's qubits to the region, if it can join.
func (c *cutter) admit(op *ir.Op) bool {
	width := len(c.qubits)
	for _, q := range op.Operands() {
		w := c.index.Of(q)
		if c.local[w] == 0 {
			width++
		}
		if c.blocked[w] || width > network.MaxWires {
			return false
		}
	}
	for _, q := range op.Operands() {
		if local := &c.local[c.index.Of(q)]; *local == 0 {
			c.qubits = append(c.qubits, q)
			*local = uint8(len(c.qubits))
		}
	}
	if op.Gate.IsT() {
		c.tCount++
	}
	return true
}

func (c *cutter) circuit() network.Circuit {
	circuit := network.Circuit{Wires: len(c.qubits), Gates: make([]network.Gate, len(c.members))}
	for k, i := range c.members {
		operands := c.ops[i].Operands()
		first, last := c.index.Of(operands[0]), c.index.Of(operands[len(operands)-1])
		circuit.Gates[k] = network.Gate{Kind: c.ops[i].Gate, A: c.local[first] - 1, B: c.local[last] - 1}
	}
	return circuit
}

// finish returns the order of all the operations.
func (c *cutter) finish() []int32 {
	for i, ok := c.pop(); ok; i, ok = c.pop() {
		c.order = append(c.order, i)
	}
	return c.order
}
