package ir

import (
	"fmt"
	"slices"
)

// Builder assembles a routine: ports first, then operations in time order.
// Misuse panics; [Validate] checks the rest.
type Builder struct {
	header
	ops      []Op
	nextPort Qubit
	nextBit  Bit
	live     wireSet
	gradient int

	uncontrolled        bool
	group, groups       uint8
	inverse, controlled func() *Routine
}

// NewBuilder starts a routine. The name heads its row in cost tables.
func NewBuilder(name string) *Builder { return &Builder{header: header{name: name}} }

// Port declares a port of n qubits with the role Data.
func (b *Builder) Port(name string, n int) Qubits { return b.PortAs(name, n, Data) }

// PortAs declares a port of n qubits. Use [Builder.Gradient] for the catalyst.
func (b *Builder) PortAs(name string, n int, role Role) Qubits {
	if len(b.ops) > 0 || role == Catalyst || n < 0 || int(b.nextPort)+n > MaxQubits {
		b.fail("cannot declare port %q here", name)
	}
	b.ports = append(b.ports, Port{name, role, Span{b.nextPort, n}})
	b.nextPort += Qubit(n)
	return Range(b.nextPort-Qubit(n), n)
}

// PortsOf declares the ports of r, its catalyst aside, and returns their wires
// as the arguments for a call to it.
func (b *Builder) PortsOf(r *Routine) []Qubits {
	var args []Qubits
	for _, port := range r.ports {
		if port.Role != Catalyst {
			args = append(args, b.PortAs(port.Name, port.Qubits.Len, port.Role))
		}
	}
	return args
}

// Output declares a classical register, before any erasure, and returns its first bit.
func (b *Builder) Output(name string, n int) Bit {
	declared := 0
	for _, output := range b.outputs {
		declared += output.Len
	}
	if int(b.nextBit) != declared {
		b.fail("output %q follows an erasure", name)
	}
	b.outputs = append(b.outputs, Output{name, b.nextBit, n})
	b.nextBit += Bit(n)
	return b.nextBit - Bit(n)
}

// Allocate returns n ancillas in the state zero.
func (b *Builder) Allocate(n int) Qubits {
	if int(b.live.top(b.nextPort))+n > MaxQubits {
		b.fail("needs more than MaxQubits qubits")
	}
	ancillas := b.live.lowestFree(b.nextPort, n)
	if n > 0 {
		b.Append(Op{Kind: OpAllocate, Wide: &Wide{Targets: ancillas}})
	}
	return ancillas
}

// Release gives back ancillas, which must be exactly zero again.
func (b *Builder) Release(ancillas Qubits) {
	if ancillas.Len() > 0 {
		b.Append(Op{Kind: OpRelease, Wide: &Wide{Targets: ancillas}})
	}
}

// Append adds an operation as it stands.
func (b *Builder) Append(op Op) {
	if !b.live.track(&op) {
		b.fail("ancillas %v are allocated or released twice", op.Wide.Targets)
	}
	op.Uncontrolled = op.Uncontrolled || b.uncontrolled
	if op.Measures() {
		b.nextBit = max(b.nextBit, op.Bit+1)
	}
	b.ops = append(b.ops, op)
}

// Call runs a routine once. It passes the phase gradient by itself.
func (b *Builder) Call(callee *Routine, args ...Qubits) { b.Repeat(1, callee, args...) }

// Repeat runs n instances of a routine: in turn on arguments as wide as their
// ports, or across the slices of arguments n times as wide.
func (b *Builder) Repeat(n int64, callee *Routine, args ...Qubits) {
	if n > 0 {
		b.call(&Call{Args: args, Count: n, first: callee})
	}
}

// Family is Repeat with a routine for each instance, built when it is needed.
// member must be a pure function, safe for concurrent use. All members have the
// same ports, and use as many work qubits and bits. Counting samples a large
// family, so its members should cost about the same.
func (b *Builder) Family(n int64, member func(i int64) *Routine, args ...Qubits) {
	if n > 0 {
		b.call(newFamilyCall(n, member, args))
	}
}

func (b *Builder) call(call *Call) {
	call.Args = slices.Clone(call.Args)
	if width := call.first.gradientWidth(); width > 0 && len(call.Args) == len(call.first.ports)-1 {
		call.Args = append(call.Args, b.Gradient(width))
	}
	if err := call.checkWidths(); err != nil {
		b.fail("%v", err)
	}
	b.Append(Op{Kind: OpCall, Call: call, group: b.group})
}

// Parallel gives each call that body makes work qubits of its own, so that
// calls on different qubits can overlap in time.
func (b *Builder) Parallel(body func()) {
	outer := b.group
	if outer == 0 {
		b.groups = b.groups%255 + 1
		b.group = b.groups
	}
	body()
	b.group = outer
}

// Within runs compute, then act, then the adjoint of compute, which also
// releases the ancillas that compute left in scope. Control touches act only.
func (b *Builder) Within(compute, act func()) {
	start := len(b.ops)
	b.Uncontrolled(compute)
	end := len(b.ops)
	act()
	for i := end - 1; i >= start; i-- {
		if !b.ops[i].reversible() {
			b.fail("cannot uncompute a measurement")
		}
		b.Append(b.ops[i].adjoint())
	}
}

// Uncontrolled marks what body adds to stay as it is under control. With every
// other operation of the routine left out, the marked ones must do nothing.
func (b *Builder) Uncontrolled(body func()) {
	outer := b.uncontrolled
	b.uncontrolled = true
	body()
	b.uncontrolled = outer
}

// DeclareInverse gives the routine an adjoint of its own, such as one that
// uncomputes by measurement. build is called at most once, and must return a
// new routine with the same ports.
func (b *Builder) DeclareInverse(build func() *Routine) { b.inverse = build }

// DeclareControlled gives the routine a controlled form of its own. build is
// called at most once, and must return a new routine whose ports are one
// control qubit and then the same ports.
func (b *Builder) DeclareControlled(build func() *Routine) { b.controlled = build }

// Build returns the routine. The builder must not be used afterwards.
func (b *Builder) Build() *Routine {
	if len(b.live) > 0 {
		b.fail("ancillas from wire %d on are never released", b.live[0].First)
	}
	b.placeGradient()
	r := newRoutine(b.header, b.ops)
	r.declaredInverse, r.declaredControl = b.inverse, b.controlled
	return r
}

func (b *Builder) fail(format string, args ...any) {
	panic(fmt.Sprintf("ir: building %q: %s", b.name, fmt.Sprintf(format, args...)))
}
