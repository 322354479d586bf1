package qasm

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// sequence collects the operations of one routine.
type sequence struct {
	ops   []ir.Op
	phase gates.Angle
	// guard, if set, is the condition on what is added now, from bit first on.
	guard *ir.Guard
	first ir.Bit
}

func (s *sequence) add(op ir.Op) {
	op.Guard, op.If = s.guard, s.first
	if len(s.ops) == cap(s.ops) {
		// Doubling copies a long circuit far fewer times than append would.
		s.ops = slices.Grow(s.ops, len(s.ops))
	}
	s.ops = append(s.ops, op)
}

// build returns the operations as a routine with the builder's registers.
func (s *sequence) build(registers *ir.Builder) *ir.Routine {
	if !s.phase.IsZero() {
		s.add(ir.PhaseOp(s.phase))
	}
	return registers.Build().WithOps(s.ops)
}

// spend charges work to the current statement, and stops at the limit.
func (p *parser) spend(steps float64) {
	if p.steps += steps; p.steps > MaxOperations {
		p.failAt(p.statementStart, "the program expands to more than %d operations", MaxOperations)
	}
	p.checkContext()
}

// contextInterval is how many steps pass between looks at the context.
const contextInterval = 1 << 12

func (p *parser) checkContext() {
	if p.ticks++; p.ticks%contextInterval == 0 && p.ctx.Err() != nil {
		panic(failure{p.ctx.Err()})
	}
}

// apply adds a use of a gate, within a definition that has the given parameters.
func (p *parser) apply(to *sequence, use *application, parameters []value, wires []ir.Qubit) {
	p.checkContext()
	arguments := make([]value, len(use.arguments))
	for i, argument := range use.arguments {
		var finite bool
		if arguments[i], finite = argument.evaluate(parameters); !finite {
			p.failAt(p.statementStart, "a parameter of gate %q is not a finite number", use.gate.name)
		}
		arguments[i].integer = false
	}
	switch gate := use.gate; {
	case use.modified():
		p.applyModified(to, use, arguments, wires)
	case gate.staysCall() && to.guard == nil:
		to.add(ir.CallOp(p.routine(gate, nil), ir.List(wires...)))
	default:
		p.expand(to, gate, arguments, wires)
	}
}

// maxRadians bounds an angle. Beyond it a float64 has lost most of its fraction of a turn.
const maxRadians = 1e12

func (p *parser) angle(v value) gates.Angle {
	angle := v.angle()
	if x := angle.Float(); x > maxRadians || x < -maxRadians {
		p.failAt(p.statementStart, "the angle %g is beyond ±%g", x, maxRadians)
	}
	return angle
}

func (p *parser) expand(to *sequence, gate *definition, arguments []value, wires []ir.Qubit) {
	switch gate.form {
	case opaqueForm:
		p.failAt(p.statementStart, "gate %q is opaque: give it a definition", gate.name)
	case phaseForm:
		// A phase that depends on a measurement cannot be observed.
		if to.guard == nil {
			to.phase = to.phase.Add(p.angle(arguments[0]))
		}
	case primitiveForm:
		op := ir.GateOp(gate.gate, wires...)
		if gate.gate.IsRotation() {
			if op.Rotation = (&ir.Rotation{Angle: p.angle(arguments[0])}); op.Rotation.Angle.IsZero() {
				return
			}
		}
		to.add(op)
	case bodyForm:
		var operands []ir.Qubit
		for i := range gate.body {
			operands = operands[:0]
			for _, position := range gate.body[i].operands {
				operands = append(operands, wires[position])
			}
			p.apply(to, &gate.body[i], arguments, operands)
		}
	}
}

// routine returns the gate as a routine with one port.
func (p *parser) routine(gate *definition, arguments []value) *ir.Routine {
	if gate.routine != nil {
		return gate.routine
	}
	name := ""
	if gate.staysCall() {
		name = gate.name
		p.spend(gate.steps)
	}
	b := ir.NewBuilder(name)
	var wires []ir.Qubit
	for _, q := range b.Port("qubits", gate.qubits).All() {
		wires = append(wires, q)
	}
	var body sequence
	p.expand(&body, gate, arguments, wires)
	routine := body.build(b)
	if gate.staysCall() {
		gate.routine = routine
	}
	return routine
}

func (p *parser) applyModified(to *sequence, use *application, arguments []value, wires []ir.Qubit) {
	if to.guard != nil {
		p.failAt(p.statementStart, "a gate modifier inside an if is not supported")
	}
	if use.power == 0 {
		return
	}
	routine := p.routine(use.gate, arguments)
	if use.power < 0 {
		routine = routine.Adjoint()
	}
	var args []ir.Qubits
	for i := range use.controls {
		routine, args = routine.Controlled(), append(args, ir.List(wires[i]))
	}
	call := ir.CallOp(routine, append(args, ir.List(wires[len(args):]...))...)
	call.Call.Count = max(use.power, -use.power)
	flipZeroControls := func() {
		for i, onOne := range use.controls {
			if !onOne {
				to.add(ir.GateOp(gates.X, wires[i]))
			}
		}
	}
	flipZeroControls()
	to.add(call)
	flipZeroControls()
}
