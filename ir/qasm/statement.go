package qasm

import (
	"math/big"

	"qcompile/ir"
)

// unsupported lists the words that start the statements of OpenQASM 3 that
// describe no fixed circuit, or that Qiskit does not write for one.
var unsupported = map[string]bool{
	"angle": true, "array": true, "bool": true, "box": true, "break": true, "cal": true, "complex": true,
	"const": true, "continue": true, "def": true, "defcal": true, "defcalgrammar": true, "duration": true,
	"extern": true, "float": true, "int": true, "let": true, "output": true, "pragma": true, "stretch": true,
	"switch": true, "uint": true, "while": true,
}

// topStatement parses a statement outside any block.
func (p *parser) topStatement() {
	p.statementStart = p.token.offset
	switch word := p.token.text; {
	case p.accept("include"):
		p.include()
	case p.accept("gate"):
		p.gateDefinition(bodyForm)
	case p.accept("opaque"):
		p.gateDefinition(opaqueForm)
	case p.accept("qreg") || p.accept("creg"):
		p.declaration(word == "qreg", false)
	case p.gates[word] == nil && (p.accept("qubit") || p.accept("bit")):
		p.version = 3
		p.declaration(word == "qubit", true)
	default:
		p.statement()
	}
}

func (p *parser) statement() {
	p.statementStart = p.token.offset
	if p.conditionChanged {
		p.fail("an if cannot go on after it measures into its own condition")
	}
	switch {
	case p.token.kind != nameToken:
		p.fail("expected a statement, found %v", p.token)
	case p.accept("measure"):
		qubits := p.operand(true)
		p.expect("->")
		p.measure(qubits, p.operand(false))
		p.expect(";")
	case p.accept("reset"):
		qubits := p.operand(true)
		p.spend(float64(qubits.size))
		for i := range qubits.size {
			p.main.add(ir.Op{Kind: ir.OpReset, Qubits: [3]ir.Qubit{ir.Qubit(qubits.at(i))}})
		}
		p.expect(";")
	case p.accept("barrier"):
		p.operandList()
	case p.accept("if"):
		p.conditional()
	case p.version == 2 || !p.version3Statement():
		p.gateStatement()
	}
}

// version3Statement parses a statement that only OpenQASM 3 has, if one is next.
func (p *parser) version3Statement() bool {
	switch register := p.registers.byName[p.token.text]; {
	case register != nil && !register.quantum:
		bits := p.operand(false)
		p.expect("=")
		p.expect("measure")
		p.measure(p.operand(true), bits)
		p.expect(";")
	case p.gates[p.token.text] != nil:
		return false
	case p.accept("for"):
		p.loop()
	case p.accept("delay"):
		p.expect("[")
		p.sum(nil)
		p.name()
		p.expect("]")
		p.operandList()
	case p.at("input"):
		p.fail("the circuit has an unbound parameter: give it a value before exporting")
	case unsupported[p.token.text]:
		p.fail("OpenQASM 3's %v is not supported", p.token)
	default:
		return false
	}
	return true
}

func (p *parser) gateStatement() {
	use := p.application()
	operands := p.operandList()
	count := p.broadcast(operands)
	p.spend(float64(count) * use.steps(p.main.guard != nil))
	for i := range count {
		p.wires = p.wires[:0]
		for _, o := range operands {
			p.wires = append(p.wires, ir.Qubit(o.at(i)))
		}
		p.checkOperands(&use, p.wires, p.statementStart)
		p.apply(&p.main, &use, nil, p.wires)
	}
}

func (p *parser) measure(qubits, bits operand) {
	if qubits.size != bits.size {
		p.failAt(p.statementStart, "cannot measure %s into %s", plural(qubits.size, "qubit"), plural(bits.size, "bit"))
	}
	p.spend(float64(qubits.size))
	for i := range qubits.size {
		if p.conditionChanged {
			p.failAt(p.statementStart, "an if cannot go on after it measures into its own condition")
		}
		bit := ir.Bit(bits.at(i))
		p.main.add(ir.Op{Kind: ir.OpMeasure, Qubits: [3]ir.Qubit{ir.Qubit(qubits.at(i))}, Bit: bit})
		p.conditionChanged = p.main.guard != nil && p.main.first <= bit && int(bit-p.main.first) < p.main.guard.Width
	}
}

// block parses one statement, or several in braces.
func (p *parser) block() {
	p.descend()
	defer p.ascend()
	if !p.accept("{") {
		p.statement()
		return
	}
	for !p.accept("}") {
		p.statement()
	}
}

// discard parses a block that never runs.
func (p *parser) discard() {
	kept, phase := len(p.main.ops), p.main.phase
	p.block()
	p.main.ops, p.main.phase = p.main.ops[:kept], phase
}

// maxConditionBits bounds the register that an if compares.
const maxConditionBits = 4096

// conditional parses what follows "if".
func (p *parser) conditional() {
	if p.main.guard != nil {
		p.failAt(p.statementStart, "an if inside an if is not supported")
	}
	bits, wanted := p.condition()
	p.guarded(bits, wanted)
	if p.version == 3 && p.at("else") {
		if bits.size != 1 || wanted.BitLen() > 1 {
			p.fail("else is supported only after a test of one bit")
		}
		p.take()
		p.guarded(bits, big.NewInt(1-wanted.Int64()))
	}
	p.main.guard, p.main.first, p.conditionChanged = nil, 0, false
}

func (p *parser) guarded(bits operand, wanted *big.Int) {
	pattern := ir.NewMask(bits.size)
	for i := range bits.size {
		if wanted.Bit(i) == 1 {
			pattern.Set(i)
		}
	}
	p.main.guard, p.main.first = &ir.Guard{Width: bits.size, Pattern: pattern}, ir.Bit(bits.first)
	if wanted.BitLen() > bits.size {
		p.discard()
	} else {
		p.block()
	}
}

// condition parses a test in brackets, and returns its bits and the value they must have.
func (p *parser) condition() (operand, *big.Int) {
	p.expect("(")
	start := p.token.offset
	negated := p.accept("!")
	bits := p.operand(false)
	if bits.size < 1 || bits.size > maxConditionBits {
		p.failAt(start, "an if compares from 1 to %d bits", maxConditionBits)
	}
	wanted := new(big.Int)
	switch {
	case negated:
	case bits.size == 1 && p.at(")"):
		wanted.SetInt64(1)
	default:
		p.expect("==")
		p.comparedValue(wanted)
	}
	p.expect(")")
	return bits, wanted
}

func (p *parser) comparedValue(into *big.Int) {
	switch t := p.take(); {
	case t.text == "true":
		into.SetInt64(1)
	case t.text == "false":
	case len(t.text) > maxConditionBits:
		p.failAt(t.offset, "the number %v is out of range", t)
	default:
		if _, ok := into.SetString(t.text, 10); !ok {
			p.failAt(t.offset, "expected a whole number, found %v", t)
		}
	}
}

// loop parses what follows "for", and unrolls it by reading the body again for each value.
func (p *parser) loop() {
	start := p.statementStart
	if (p.accept("int") || p.accept("uint")) && p.accept("[") {
		p.integer()
		p.expect("]")
	}
	counter := p.name()
	outer, shadows := p.counters[counter.text]
	p.expect("in")
	count, valueAt := p.loopValues()
	body := p.lexer
	if p.counters[counter.text] = valueAt(0); count <= 0 {
		p.discard()
	}
	for i := range count {
		p.lexer, p.counters[counter.text] = body, valueAt(i)
		before := p.steps
		p.block()
		// Text that adds no gate still takes time to read.
		p.statementStart = start
		p.spend(float64(1 + (p.token.offset-body.token.offset)/32))
		if i == 0 && (p.steps-before)*float64(count) > MaxOperations {
			p.spend(MaxOperations)
		}
	}
	if delete(p.counters, counter.text); shadows {
		p.counters[counter.text] = outer
	}
}

// loopValues parses "{a, b, c}", "[first:last]" or "[first:step:last]".
func (p *parser) loopValues() (count int64, valueAt func(int64) int64) {
	if p.accept("{") {
		var values []int64
		for more := true; more; more = p.accept(",") {
			values = append(values, p.integer())
		}
		p.expect("}")
		return int64(len(values)), func(i int64) int64 { return values[i] }
	}
	p.expect("[")
	first, step := p.integer(), int64(1)
	p.expect(":")
	last := p.integer()
	if p.accept(":") {
		step, last = last, p.integer()
	}
	if step == 0 {
		p.fail("a loop's step cannot be 0")
	}
	p.expect("]")
	return (last - first + step) / step, func(i int64) int64 { return first + i*step }
}
