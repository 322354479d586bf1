package ir

import (
	"fmt"
	"sync"

	"qcompile/gates"
)

type controlKey struct{}

// Controlled returns the routine that runs r where a new first port, "control",
// is 1. It meets r's error bound. It panics unless r is invertible.
func (r *Routine) Controlled() *Routine {
	if r.forward != nil {
		// Both orders of control and adjoint give one routine.
		return r.forward.Controlled().Adjoint()
	}
	if !r.reversible {
		panic("ir: " + r.name + " measures, and has no controlled form")
	}
	return Memo(r, controlKey{}, func() *Routine {
		h := r.withControl()
		if r.declaredControl != nil {
			declared := r.declaredControl()
			if !declared.hasPortsOf(&Routine{header: h}) {
				panic("ir: the declared controlled form of " + r.name + " has other ports")
			}
			declared.header = h
			return declared
		}
		b := &Builder{header: h}
		for _, op := range r.ops {
			b.appendControlled(0, op.renumbered(0, func(q Qubit) Qubit { return q + 1 }))
		}
		return newRoutine(h, b.ops)
	})
}

func (h header) withControl() header {
	name := "control"
	for n := 2; (&Routine{header: h}).Port(name).Len > 0; n++ {
		name = fmt.Sprint("control", n)
	}
	ports := []Port{{Name: name, Qubits: Span{0, 1}}}
	for _, port := range h.ports {
		port.Qubits.First++
		ports = append(ports, port)
	}
	h.ports = ports
	h.controls++
	return h
}

func (b *Builder) appendControlled(control Qubit, op Op) {
	switch {
	case op.Uncontrolled || op.Kind == OpAllocate || op.Kind == OpRelease:
		b.Append(op)
	case op.Kind == OpCall:
		call := op.Call.Map((*Routine).Controlled)
		call.Args = append([]Qubits{List(control)}, call.Args...)
		// Calls that share a control run in turn, and so can share work qubits.
		b.Append(Op{Kind: OpCall, Call: call})
	case op.Kind == OpPhase:
		b.Rotate(gates.Rz, control, op.Rotation.Angle, op.Rotation.Eps)
		b.Phase(op.Rotation.Angle.Half(), op.Rotation.Eps)
	case op.Kind == OpFanout:
		b.controlFanout(control, op)
	case op.Rotation != nil:
		b.controlRotation(control, op)
	default:
		b.controlGate(control, op)
	}
}

// directControl lists the gates whose controlled form is in the gate set, and
// needs no ancilla to be cheapest.
var directControl = map[gates.Kind]gates.Kind{
	gates.X: gates.CX, gates.Z: gates.CZ, gates.H: gates.CH, gates.S: gates.CS, gates.Sdg: gates.CSdg,
}

func (b *Builder) controlGate(control Qubit, op Op) {
	q := op.Qubits
	if gate, ok := directControl[op.Gate]; ok {
		b.Gate(gate, control, q[0])
		return
	}
	switch op.Gate {
	case gates.Y:
		b.Within(func() { b.Gate(gates.Sdg, q[0]) }, func() { b.CX(control, q[0]) })
	case gates.Swap:
		b.Within(func() { b.CX(q[1], q[0]) }, func() { b.controlGate(control, GateOp(gates.CX, q[0], q[1])) })
	default:
		args := []Qubits{List(control)}
		for _, operand := range op.Operands() {
			args = append(args, List(operand))
		}
		b.Call(controlledByAnd()[op.Gate], args...)
	}
}

// controlledByAnd holds the controlled form of each gate that acts only where
// its operand 0 is 1: the AND of that operand and the control takes its place.
var controlledByAnd = sync.OnceValue(func() map[gates.Kind]*Routine {
	routines := map[gates.Kind]*Routine{}
	for gate := range gates.All() {
		if !gate.IsT() && (gate.Arity() == 1 || gate == gates.Swap) {
			continue
		}
		b := NewBuilder("")
		control := b.Port("control", 1).At(0)
		operands := make([]Qubit, gate.Arity())
		for k := range operands {
			operands[k] = b.PortAs(string(rune('a'+k)), 1, operandRole(gate, k)).At(0)
		}
		b.Within(func() { operands[0] = b.And(control, operands[0]) }, func() { b.Gate(gate, operands...) })
		routines[gate] = b.Build()
	}
	return routines
})

// controlRotation turns by half the angle and back, with the way back reflected
// where control is 1. Where it is 0 the two words cancel exactly.
func (b *Builder) controlRotation(control Qubit, op Op) {
	target, half, eps := op.Qubits[0], op.Rotation.Angle.Half(), op.Rotation.Eps/2
	reflect := gates.CX
	if op.Gate == gates.Rx {
		reflect = gates.CZ
	}
	b.Within(func() { b.Rotate(op.Gate, target, half, eps) }, func() { b.Gate(reflect, control, target) })
	b.Gate(reflect, control, target)
}

func (b *Builder) controlFanout(control Qubit, op Op) {
	if gate, ok := directControl[op.Gate]; ok {
		b.Fanout(gate, op.Wide.Targets, op.Wide.Selected, control)
		return
	}
	inner := NewBuilder("")
	controls, targets := inner.Port("controls", 2), inner.Port("targets", op.Wide.Targets.Len())
	var both Qubit
	inner.Within(
		func() { both = inner.And(controls.At(0), controls.At(1)) },
		func() { inner.Fanout(op.Gate, targets, op.Wide.Selected, both) },
	)
	b.Call(inner.Build(), List(control, op.Qubits[0]), op.Wide.Targets)
}
