package simulate

import (
	"cmp"
	"context"
	"iter"
	"math/rand/v2"

	"qcompile/ir"
	"qcompile/simulate/internal/dense"
	"qcompile/simulate/internal/fused"
	"qcompile/simulate/internal/qubit"
)

// vector is a state vector, however it is stored.
type vector interface {
	Apply(g *qubit.Gate)
	Scale(factor complex128)
	// Weights returns the squared norms of the parts in which q is 0 and 1.
	Weights(q int) (zero, one float64)
	// Project keeps the part in which q has the given value, times scale.
	Project(q int, one bool, scale float64)
	// Clear removes the part in which q is 1, and returns its squared norm.
	Clear(q int) float64
	// Len returns the number of amplitudes stored.
	Len() int
	All() iter.Seq2[[]uint64, complex128]
}

// workBetweenPolls is how many amplitudes are updated between looks at the context.
const workBetweenPolls = 1 << 16

// machine walks a routine's operations and applies them to a vector.
type machine struct {
	ctx     context.Context
	options Options
	vector  vector
	qubits  int
	bits    []bool

	// pending holds each wire's one-qubit gates, multiplied together, until
	// something else needs the wire. phase does the same for global phases.
	pending []pendingGates
	phase   complex128
	// closing lists the open wires that may have gates pending.
	closing []int

	erasures     int
	erasureDraws rand.PCG
	measureDraws rand.PCG
	choose       chooser
	success      float64

	gradientDraws rand.PCG
	gradientCalls uint64
	gradientError float64
	// gradientStored is whether the vector holds the gradient's wires just now.
	gradientStored bool

	// mayGoDense lets a sparse vector that fills up be replaced by a dense one.
	mayGoDense bool
	// unitaryOnly refuses every measurement but an erasure. fusing is whether the
	// vector holds the columns of an operator.
	unitaryOnly, fusing bool
	// calls counts a fused run's calls of each routine, and room is how many more
	// ancillas its state can take.
	calls map[*ir.Routine]int
	room  int

	// stack backs the port maps of all open frames.
	stack []int
	// work counts the amplitudes updated, and polled is its value at the last look at the context.
	work, polled int64
	// scratch spares an allocation for each gate.
	scratch qubit.Gate
	// halt, once set, ends the run at the next operation.
	halt error
}

func newMachine(ctx context.Context, state vector, qubits, bits int, options Options) *machine {
	return &machine{
		ctx: ctx, options: options, vector: state, qubits: qubits,
		bits: make([]bool, bits), pending: make([]pendingGates, qubits), phase: 1, success: 1,
		erasureDraws:   *rand.NewPCG(options.Seed, 1),
		measureDraws:   *rand.NewPCG(options.Seed, 2),
		gradientDraws:  *rand.NewPCG(options.Seed, 3),
		gradientStored: options.ExpandGradient,
		halt:           ctx.Err(),
	}
}

// frame maps a routine's wires and bits to the machine's.
type frame struct {
	ports []int
	// work is what to add to a wire that is not in ports.
	work int
	bits int
}

func (f frame) wire(q ir.Qubit) int {
	if int(q) < len(f.ports) {
		return f.ports[q]
	}
	return int(q) + f.work
}

// run runs a whole circuit, and leaves the vector up to date.
func (m *machine) run(r *ir.Routine) error {
	if err := m.store(r); err != nil {
		return err
	}
	if m.gradientStored {
		m.turnGradient(catalystOf(r), false)
	}
	if err := m.routine(r, frame{}); err != nil {
		return err
	}
	if m.gradientStored {
		m.turnGradient(catalystOf(r), true)
	}
	m.settleAll()
	if queued, ok := m.vector.(*dense.Vector); ok {
		queued.Flush()
	}
	return cmp.Or(m.ctx.Err(), m.halt)
}

func (m *machine) routine(r *ir.Routine, at frame) error {
	if !m.gradientStored {
		if supply := gradientSupplyOf(r); supply != nil {
			m.phase *= supply.phase
			m.gradientError += supply.distance
			return m.operations(r, 1, 2, at)
		}
		if _, ok := m.vector.(*fused.Vector); ok {
			return m.planned(r, at)
		}
		if touchesGradient(r) {
			return m.kickBack(r, 0, len(r.Ops()), at)
		}
	}
	return m.operations(r, 0, len(r.Ops()), at)
}

// operations runs operations from to to−1 of r.
func (m *machine) operations(r *ir.Routine, from, to int, at frame) error {
	ops := r.Ops()
	for i := from; i < to; i++ {
		if err := m.operation(r, &ops[i], at); err != nil || m.halt != nil {
			return m.locate(err, r, i)
		}
	}
	return nil
}

func (m *machine) operation(r *ir.Routine, op *ir.Op, at frame) error {
	if op.Guard != nil && !op.Guard.Holds(m.bits[at.bits+int(op.If):]) {
		return nil
	}
	switch op.Kind {
	case ir.OpGate:
		return m.gate(op, at)
	case ir.OpFanout:
		m.fanout(op, at)
	case ir.OpPhase:
		m.phase *= op.Rotation.Angle.Exp()
	case ir.OpCall:
		return m.call(op, at, at.bits+r.NumOwnBits())
	case ir.OpAllocate:
	case ir.OpRelease:
		for q := range op.Wide.All() {
			if err := m.requireZero(at.wire(q), "a released ancilla"); err != nil {
				return err
			}
		}
	default:
		return m.measure(op, at)
	}
	return nil
}

func (m *machine) call(op *ir.Op, at frame, bits int) error {
	base := len(m.stack)
	for i, callee := range membersOf(op.Call) {
		m.stack = appendArguments(m.stack, op.Call, i, at)
		var err error
		if word := wordOf(callee); word != nil {
			m.postpone(m.stack[base], word)
		} else {
			work := int(op.Work+op.Call.WorkOffset(i)) + at.work - callee.NumPortQubits()
			if inner := (frame{m.stack[base:], work, bits}); !m.fusing || !m.byColumns(callee, inner) {
				err = m.routine(callee, inner)
			}
		}
		m.stack = m.stack[:base]
		if m.spend(1); err != nil || m.halt != nil {
			return err
		}
	}
	return nil
}

// wiresUsedBy returns the lists of wires that an operation names.
func wiresUsedBy(op *ir.Op) []ir.Qubits {
	switch {
	case op.Call != nil:
		return op.Call.Args
	case op.Wide != nil:
		return []ir.Qubits{ir.List(op.Operands()...), op.Wide.Targets}
	}
	return []ir.Qubits{ir.List(op.Operands()...)}
}

// appendArguments adds the wires that instance i of a call gets for its ports.
func appendArguments(wires []int, call *ir.Call, i int64, at frame) []int {
	for k := range call.Args {
		for _, span := range call.Arg(i, k).Spans() {
			for q := span.First; q < span.End(); q++ {
				wires = append(wires, at.wire(q))
			}
		}
	}
	return wires
}

// apply applies a gate now, unless the state might outgrow its memory.
func (m *machine) apply(g *qubit.Gate) {
	if m.halt == nil {
		m.makeRoom(g)
	}
	if m.halt == nil {
		m.vector.Apply(g)
		m.spend(m.vector.Len())
	}
}

// spend accounts for work done, and now and then looks at the context.
func (m *machine) spend(amplitudes int) {
	const overhead = 16
	if m.work += int64(amplitudes) + overhead; m.work >= m.polled+workBetweenPolls && m.halt == nil {
		m.polled, m.halt = m.work, m.ctx.Err()
	}
}
