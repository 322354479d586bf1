package ir

import (
	"iter"

	"qcompile/gates"
)

// Flatten yields the routine's gates, phases, measurements and resets in time
// order, on its own wires and bits, without ever holding the flat circuit.
// Fan-outs and parity guards are spelled out. The operation is valid only until
// the next is yielded.
func Flatten(r *Routine) iter.Seq[*Op] { return FlattenExcept(r, nil) }

// FlattenExcept is [Flatten], but yields a call for each instance of a routine
// that keep accepts. Those routines must use no bits.
func FlattenExcept(r *Routine, keep func(*Routine) bool) iter.Seq[*Op] {
	return func(yield func(*Op) bool) {
		f := flattener{yield: yield, keep: keep}
		f.routine(r, frame{})
	}
}

// frame maps a routine's wires and bits to those of the outermost routine.
type frame struct {
	ports []Qubit
	// work is what to add to a wire that is not in ports.
	work Qubit
	bits Bit
}

func (f *frame) wire(q Qubit) Qubit {
	if int(q) < len(f.ports) {
		return f.ports[q]
	}
	return q + f.work
}

type flattener struct {
	yield func(*Op) bool
	keep  func(*Routine) bool
	// stack backs the port maps of all open frames.
	stack []Qubit
	out   Op
}

func (f *flattener) routine(r *Routine, at frame) bool {
	for i := range r.ops {
		switch op := &r.ops[i]; op.Kind {
		case OpAllocate, OpRelease:
		case OpCall:
			if !f.call(op, at, at.bits+Bit(r.ownBits)) {
				return false
			}
		default:
			if !f.primitive(op, &at) {
				return false
			}
		}
	}
	return true
}

func (f *flattener) call(op *Op, at frame, bits Bit) bool {
	base := len(f.stack)
	for i := range op.Call.Count {
		callee := op.Call.Callee(i)
		for k := range op.Call.Args {
			for _, q := range op.Call.Arg(i, k).All() {
				f.stack = append(f.stack, at.wire(q))
			}
		}
		work := op.Work + op.Call.WorkOffset(i) + at.work - Qubit(callee.portQubits)
		if !f.instance(callee, frame{f.stack[base:], work, bits}) {
			return false
		}
		f.stack = f.stack[:base]
	}
	return true
}

func (f *flattener) instance(callee *Routine, at frame) bool {
	if f.keep == nil || !f.keep(callee) {
		return f.routine(callee, at)
	}
	args := make([]Qubits, len(callee.ports))
	for k, port := range callee.ports {
		args[k] = List(at.ports[port.Qubits.First:port.Qubits.End()]...)
	}
	f.out = CallOp(callee, args...)
	f.out.Work = at.work + Qubit(callee.portQubits)
	return f.yield(&f.out)
}

func (f *flattener) primitive(op *Op, at *frame) bool {
	flat := *op
	for k, q := range op.Operands() {
		flat.Qubits[k] = at.wire(q)
	}
	flat.Bit += at.bits
	flat.If += at.bits
	switch {
	case op.Kind == OpFanout:
		flat.Kind, flat.Wide = OpGate, nil
		for target := range op.Wide.All() {
			flat.Qubits[op.Gate.Arity()-1] = at.wire(target)
			if f.out = flat; !f.yield(&f.out) {
				return false
			}
		}
		return true
	case op.Guard != nil && op.Guard.Parity:
		for i := range op.Guard.Pattern.All() {
			if f.out = flat.When(flat.If + Bit(i)); !f.yield(&f.out) {
				return false
			}
		}
		return true
	}
	f.out = flat
	return f.yield(&f.out)
}

// Inline returns the routine with every call flattened into it. Its work qubits
// are one allocation that lasts from start to end.
func Inline(r *Routine) *Routine {
	var ops []Op
	work := &Wide{Targets: Range(Qubit(r.portQubits), r.numWork())}
	if r.numWork() > 0 {
		ops = append(ops, Op{Kind: OpAllocate, Wide: work})
	}
	for op := range Flatten(r) {
		ops = append(ops, *op)
		// A mark means nothing outside the routine that made it.
		ops[len(ops)-1].Uncontrolled = false
	}
	if r.numWork() > 0 {
		ops = append(ops, Op{Kind: OpRelease, Wide: work})
	}
	return r.WithOps(ops)
}

type phaseKey struct{}

// GlobalPhase returns the sum of the routine's phase operations, those of its
// callees included. It builds every member of every family.
func (r *Routine) GlobalPhase() gates.Angle {
	return Memo(r, phaseKey{}, func() gates.Angle {
		var sum gates.Angle
		for i := range r.ops {
			switch op := &r.ops[i]; {
			case op.Kind == OpPhase:
				sum = sum.Add(op.Rotation.Angle)
			case op.Kind == OpCall && !op.Call.IsFamily():
				sum = sum.Add(op.Call.first.GlobalPhase().Times(op.Call.Count))
			case op.Kind == OpCall:
				for k := range op.Call.Count {
					sum = sum.Add(op.Call.Callee(k).GlobalPhase())
				}
			}
		}
		return sum
	})
}
