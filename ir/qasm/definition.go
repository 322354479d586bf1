package qasm

import (
	"fmt"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

type form uint8

const (
	// bodyForm is a gate defined in terms of others.
	bodyForm form = iota
	primitiveForm
	phaseForm
	opaqueForm
)

// definition is a gate that a program can name.
type definition struct {
	name               string
	form               form
	parameters, qubits int
	gate               gates.Kind
	body               []application
	standard           bool
	// depth is the longest chain of definitions below this one.
	depth int
	// steps is the work of expanding the body once, and flatSteps the same when
	// no gate in it can stay a call.
	steps, flatSteps float64
	// routine is the body, built at the first call.
	routine *ir.Routine
}

// application is a use of a gate, with its modifiers and parameters.
type application struct {
	gate *definition
	// controls holds the value that each added control must have.
	controls  []bool
	power     int64
	arguments []expression
	// operands are positions among the qubits of the enclosing definition.
	operands []int
}

// staysCall reports whether the gate becomes a routine, with a row in cost
// tables. Others are expanded where they are used.
func (d *definition) staysCall() bool {
	return d.form == bodyForm && !d.standard && d.parameters == 0
}

// modifierSteps is the rough work of deriving one variant of a routine, in gates.
const modifierSteps = 20

func (a *application) modified() bool { return len(a.controls) > 0 || a.power != 1 }

// steps returns the work of expanding the application.
func (a *application) steps(flat bool) float64 {
	steps := 1.0
	for _, argument := range a.arguments {
		steps += float64(len(argument) / 8)
	}
	switch {
	case flat:
		steps += a.gate.flatSteps
	case !a.gate.staysCall():
		steps += a.gate.steps
	}
	if a.modified() {
		steps = (steps + modifierSteps) * float64(1+len(a.controls))
	}
	return steps
}

// measure works out the definition's depth and steps from its body.
func (d *definition) measure() {
	d.steps, d.flatSteps = 0, 0
	for i := range d.body {
		d.depth = max(d.depth, d.body[i].gate.depth+1)
		d.steps += d.body[i].steps(false)
		d.flatSteps += d.body[i].steps(true)
	}
}

// gateDefinition parses what follows "gate" or "opaque".
func (p *parser) gateDefinition(form form) {
	name := p.newName()
	if p.accept("(") && !p.accept(")") {
		p.parameters = p.nameList()
		p.expect(")")
	}
	qubits := p.nameList()
	gate := &definition{name: name.text, form: form, parameters: len(p.parameters), qubits: len(qubits), standard: p.inLibrary}
	if form == opaqueForm {
		p.expect(";")
	} else {
		for p.expect("{"); !p.accept("}"); {
			gate.body = p.bodyStatement(gate.body, qubits)
		}
	}
	p.parameters = nil
	if gate.measure(); gate.depth > MaxNesting {
		p.failAt(name.offset, "gate definitions nest more than %d deep", MaxNesting)
	}
	// Qiskit declares some standard gates, such as delay, as opaque.
	if known := p.library[gate.name]; form == opaqueForm && known != nil && known.parameters == gate.parameters && known.qubits == gate.qubits {
		gate = known
	}
	p.gates[name.text] = gate
}

// nameList parses distinct names between commas, and returns their positions.
func (p *parser) nameList() map[string]int {
	positions := map[string]int{}
	for more := true; more; more = p.accept(",") {
		name := p.name()
		if _, taken := positions[name.text]; taken {
			p.failAt(name.offset, "%v is listed twice", name)
		}
		positions[name.text] = len(positions)
	}
	return positions
}

func (p *parser) bodyStatement(body []application, qubits map[string]int) []application {
	start := p.token.offset
	var use application
	if !p.accept("barrier") {
		use = p.application()
	}
	var wires []ir.Qubit
	for more := !p.at(";"); more; more = p.accept(",") {
		name := p.name()
		position, ok := qubits[name.text]
		if !ok {
			p.failAt(name.offset, "%v is not a qubit of this gate", name)
		}
		use.operands, wires = append(use.operands, position), append(wires, ir.Qubit(position))
	}
	p.expect(";")
	if use.gate == nil {
		return body
	}
	p.checkOperands(&use, wires, start)
	return append(body, use)
}

// application parses a gate's modifiers, name and parameters.
func (p *parser) application() application {
	use := application{power: 1}
	name := p.name()
	for p.version == 3 && p.modifier(&use, name) {
		p.expect("@")
		name = p.name()
	}
	if use.gate = p.gates[name.text]; use.gate == nil {
		use.gate = p.library[name.text]
	}
	if use.gate == nil {
		p.failAt(name.offset, "unknown gate %v", name)
	}
	if p.accept("(") && !p.accept(")") {
		for more := true; more; more = p.accept(",") {
			use.arguments = append(use.arguments, p.sum(nil))
		}
		p.expect(")")
	}
	if len(use.arguments) != use.gate.parameters {
		p.failAt(name.offset, "gate %v takes %s, not %d", name, plural(use.gate.parameters, "parameter"), len(use.arguments))
	}
	for last := len(use.controls) - 1; last >= 0 && use.controls[last] && use.gate.standard; last-- {
		controlled := p.library[withControl[use.gate.name]]
		if controlled == nil {
			break
		}
		use.gate, use.controls = controlled, use.controls[:last]
	}
	return use
}

// modifier parses the rest of a modifier, if word starts one. Whole powers and
// controls commute, so their order need not be kept.
func (p *parser) modifier(use *application, word token) bool {
	switch word.text {
	case "inv":
		use.power = -use.power
	case "pow":
		p.expect("(")
		power := p.integer()
		if !productFits(power, use.power) {
			p.failAt(word.offset, "the power is above 2^61")
		}
		use.power *= power
		p.expect(")")
	case "ctrl", "negctrl":
		count := int64(1)
		if p.accept("(") {
			count = p.integer()
			p.expect(")")
		}
		if count < 1 || count+int64(len(use.controls)) > MaxNesting {
			p.failAt(word.offset, "a gate takes from 1 to %d added controls", MaxNesting)
		}
		for range count {
			use.controls = append(use.controls, word.text == "ctrl")
		}
	default:
		return false
	}
	return true
}

func (p *parser) checkOperands(use *application, wires []ir.Qubit, offset int) {
	if want := len(use.controls) + use.gate.qubits; len(wires) != want {
		p.failAt(offset, "gate %q takes %s, not %d", use.gate.name, plural(want, "qubit"), len(wires))
	}
	if hasRepeat(wires) {
		p.failAt(offset, "gate %q is given the same qubit twice", use.gate.name)
	}
}

func hasRepeat(wires []ir.Qubit) bool {
	sorted := append(make([]ir.Qubit, 0, 8), wires...)
	slices.Sort(sorted)
	return len(slices.Compact(sorted)) < len(wires)
}

func plural(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
