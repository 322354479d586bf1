package qasm

import "qcompile/ir"

// register is a declared run of qubits or of bits.
type register struct {
	name        string
	quantum     bool
	first, size int
	// scalar registers, declared as "qubit q", stand for one wire.
	scalar bool
}

type registers struct {
	byName       map[string]*register
	inOrder      []*register
	qubits, bits int
	// physical is whether the program uses "$0" in place of declared qubits.
	physical bool
}

// physicalPort names the port that holds physical qubits.
const physicalPort = "q"

func (r *registers) declare(b *ir.Builder) {
	if r.physical {
		b.Port(physicalPort, r.qubits)
	}
	for _, register := range r.inOrder {
		if register.quantum {
			b.Port(register.name, register.size)
		} else {
			b.Output(register.name, register.size)
		}
	}
}

// operand is one wire, or a whole register to broadcast over.
type operand struct {
	first, size int
	whole       bool
}

func (o operand) at(i int) int {
	if o.whole {
		return o.first + i
	}
	return o.first
}

const mixedQubits = "physical qubits, such as $0, cannot be mixed with declared ones"

// newName parses a name that the program has not yet given to anything.
func (p *parser) newName() token {
	name := p.name()
	if p.gates[name.text] != nil || p.registers.byName[name.text] != nil {
		p.failAt(name.offset, "%v is already defined", name)
	}
	return name
}

// declaration parses what follows "qreg" or "creg", or with sizeFirst "qubit" or "bit".
func (p *parser) declaration(quantum, sizeFirst bool) {
	declared := &register{quantum: quantum, size: 1, scalar: sizeFirst && !p.at("[")}
	used := &p.registers.bits
	if quantum {
		used = &p.registers.qubits
	}
	if quantum && p.registers.physical {
		p.fail(mixedQubits)
	}
	if !sizeFirst {
		declared.name = p.newName().text
	}
	if !declared.scalar {
		p.expect("[")
		start := p.token.offset
		size := p.integer()
		if size < 0 || size+int64(*used) > MaxWires {
			p.failAt(start, "a register of size %d: a program has from 0 to %d qubits, and as many bits", size, MaxWires)
		}
		declared.size = int(size)
		p.expect("]")
	}
	if sizeFirst {
		declared.name = p.newName().text
	}
	declared.first = *used
	*used += declared.size
	p.registers.byName[declared.name] = declared
	p.registers.inOrder = append(p.registers.inOrder, declared)
	if !quantum && p.accept("=") {
		p.expect("measure")
		p.measure(p.operand(true), operand{declared.first, declared.size, !declared.scalar})
	}
	p.expect(";")
}

// operand parses a register of qubits or of bits, perhaps with an index.
func (p *parser) operand(quantum bool) operand {
	if quantum && p.at("$") {
		return p.physicalQubit()
	}
	name := p.name()
	register := p.registers.byName[name.text]
	switch {
	case register == nil:
		p.failAt(name.offset, "unknown register %v", name)
	case quantum && !register.quantum:
		p.failAt(name.offset, "%v holds bits, where qubits are needed", name)
	case !quantum && register.quantum:
		p.failAt(name.offset, "%v holds qubits, where bits are needed", name)
	}
	if !p.accept("[") {
		return operand{register.first, register.size, !register.scalar}
	}
	start := p.token.offset
	index, size := p.integer(), int64(register.size)
	if p.version == 3 && -size <= index && index < 0 {
		index += size
	}
	if index < 0 || index >= size {
		p.failAt(start, "index %d is outside %s[%d]", index, register.name, size)
	}
	p.expect("]")
	return operand{first: register.first + int(index), size: 1}
}

func (p *parser) physicalQubit() operand {
	if p.registers.qubits > 0 && !p.registers.physical {
		p.fail(mixedQubits)
	}
	start := p.take().offset
	index := p.integer()
	if index < 0 || index >= MaxWires {
		p.failAt(start, "physical qubit %d is not between 0 and %d", index, MaxWires-1)
	}
	p.registers.physical, p.registers.qubits = true, max(p.registers.qubits, int(index)+1)
	return operand{first: int(index), size: 1}
}

// operandList parses qubit operands up to and including the semicolon.
func (p *parser) operandList() []operand {
	p.operands = p.operands[:0]
	for more := !p.at(";"); more; more = p.accept(",") {
		p.operands = append(p.operands, p.operand(true))
	}
	p.expect(";")
	return p.operands
}

// broadcast returns how many times a statement on the operands applies.
func (p *parser) broadcast(operands []operand) int {
	count, found := 1, false
	for _, o := range operands {
		if !o.whole {
			continue
		}
		if found && o.size != count {
			p.failAt(p.statementStart, "registers of sizes %d and %d are used together", count, o.size)
		}
		count, found = o.size, true
	}
	return count
}
