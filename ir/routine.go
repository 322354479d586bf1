package ir

import (
	"slices"
	"strings"
	"sync"
)

// Role says what a routine expects of a port.
type Role uint8

// The roles of a port.
const (
	// Data takes any state. A routine whose ports are all Data, Borrowed or
	// Catalyst acts as one unitary on them, whatever its erasures read.
	Data Role = iota
	// Fresh must be zero on entry. It is Spent in the adjoint.
	Fresh
	// Spent must hold what the adjoint would write there, and is left zero.
	Spent
	// Borrowed takes any state, and is left as it was.
	Borrowed
	// Catalyst holds the phase gradient, and is left as it was.
	Catalyst
)

// String returns the role's lower-case name.
func (r Role) String() string {
	return [...]string{"data", "fresh", "spent", "borrowed", "catalyst"}[r]
}

// Port is a named register through which a routine takes qubits. It may be empty.
type Port struct {
	Name   string
	Role   Role
	Qubits Span
}

// Output is a named register of measured bits. A routine with outputs is a
// whole program, and cannot be called.
type Output struct {
	Name  string
	First Bit
	Len   int
}

// Routine is an immutable circuit. It is safe for concurrent use.
type Routine struct {
	header
	ops []Op

	portQubits, numQubits int
	ownBits, numBits      int
	// reversible is whether the operations can be inverted one by one.
	reversible bool

	// forward is the routine that this one is the adjoint of.
	forward *Routine
	// declaredInverse and declaredControl build a generator's own variants.
	declaredInverse, declaredControl func() *Routine

	memos sync.Map
}

// header is what a routine keeps when a pass rewrites its operations.
type header struct {
	name     string
	ports    []Port
	outputs  []Output
	controls int
	adjoint  bool
	// countingOnly is set by the builder, or by a callee that has it.
	countingOnly bool
}

// Name returns the name that the routine was built with. Its variants share it.
// Tables leave out a routine with no name, and charge its gates to its caller.
func (r *Routine) Name() string { return r.name }

// Label returns the name and the variant, as in "lookup (controlled, adjoint)".
func (r *Routine) Label() string {
	notes := slices.Repeat([]string{"controlled"}, r.controls)
	if r.adjoint {
		notes = append(notes, "adjoint")
	}
	if len(notes) == 0 || r.name == "" {
		return r.name
	}
	return r.name + " (" + strings.Join(notes, ", ") + ")"
}

// Ports returns the ports, in wire order. The caller must not change them.
func (r *Routine) Ports() []Port { return r.ports }

// Port returns the wires of the named port, or an empty span if there is none.
func (r *Routine) Port(name string) Span {
	for _, port := range r.ports {
		if port.Name == name {
			return port.Qubits
		}
	}
	return Span{}
}

// Outputs returns the classical registers. The caller must not change them.
func (r *Routine) Outputs() []Output { return r.outputs }

// Ops returns the operations, in time order. The caller must not change them.
func (r *Routine) Ops() []Op { return r.ops }

// NumPortQubits returns the number of qubits in all ports.
func (r *Routine) NumPortQubits() int { return r.portQubits }

// NumQubits returns the width of the routine, work qubits included.
func (r *Routine) NumQubits() int { return r.numQubits }

// NumOwnBits returns the number of bits that the routine's own operations use.
// The bits of the routines that it calls come after them.
func (r *Routine) NumOwnBits() int { return r.ownBits }

// NumBits returns the number of bits in the flattened routine.
func (r *Routine) NumBits() int { return r.numBits }

// WithOps returns a routine with the same name and registers, and other
// operations, which it takes over. Passes use it. Declared variants are not
// carried over, so derive adjoints and controls first.
func (r *Routine) WithOps(ops []Op) *Routine { return newRoutine(r.header, ops) }

// Memo returns compute's result, which is worked out once for each routine and
// comparable key, and lives as long as the routine. Analyses and passes use it
// to do their work once for a shared routine.
func Memo[T any](r *Routine, key any, compute func() T) T {
	cell, ok := r.memos.Load(key)
	if !ok {
		cell, _ = r.memos.LoadOrStore(key, &memo[T]{})
	}
	m := cell.(*memo[T])
	m.once.Do(func() { m.value = compute() })
	return m.value
}

type memo[T any] struct {
	once  sync.Once
	value T
}

func newRoutine(h header, ops []Op) *Routine {
	r := &Routine{header: h, ops: ops, reversible: true}
	for _, port := range h.ports {
		r.portQubits += port.Qubits.Len
	}
	r.placeWork()
	r.countBits()
	for i := range ops {
		r.reversible = r.reversible && ops[i].reversible()
		r.countingOnly = r.countingOnly || ops[i].Kind == OpCall && ops[i].Call.first.countingOnly
	}
	return r
}

// placeWork puts each call's work qubits above the ancillas then in scope.
func (r *Routine) placeWork() {
	var live wireSet
	var group uint8
	var groupTop Qubit
	floor := Qubit(r.portQubits)
	r.numQubits = r.portQubits
	for i := range r.ops {
		op := &r.ops[i]
		live.track(op)
		top := live.top(floor)
		r.numQubits = max(r.numQubits, int(top))
		if op.Kind != OpCall {
			continue
		}
		if op.group != 0 && op.group == group {
			top = max(top, groupTop)
		}
		op.Work = top
		if r.numQubits = max(r.numQubits, int(top)+op.Call.NumWork()); r.numQubits > MaxQubits {
			panic("ir: " + r.name + " needs more than MaxQubits qubits")
		}
		group, groupTop = op.group, top+Qubit(op.Call.NumWork())
	}
}

func (r *Routine) countBits() {
	for _, output := range r.outputs {
		r.ownBits += output.Len
	}
	calleeBits := 0
	for i := range r.ops {
		switch op := &r.ops[i]; {
		case op.Measures():
			r.ownBits = max(r.ownBits, int(op.Bit)+1)
		case op.Kind == OpCall:
			calleeBits = max(calleeBits, op.Call.first.numBits)
		}
	}
	r.numBits = r.ownBits + calleeBits
}

func (r *Routine) numWork() int { return r.numQubits - r.portQubits }

func (r *Routine) hasPortsOf(other *Routine) bool {
	return slices.EqualFunc(r.ports, other.ports, func(a, b Port) bool { return a.Qubits == b.Qubits })
}

// hasShapeOf reports whether r can take the place of a family's first member.
func (r *Routine) hasShapeOf(first *Routine) bool {
	return r.hasPortsOf(first) && r.numQubits <= first.numQubits && r.numBits <= first.numBits
}
