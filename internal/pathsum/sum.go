package pathsum

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// term is the phase e^(i·weight·π/4) where a form is 1.
type term struct {
	form   form
	weight int
}

// sum is the matrix whose entry, for given inputs and outputs, is
// √2^scale·e^(i·eighths·π/4) times the sum, over the open path variables, of the
// product of the terms. The variables are the constant, an input for each port
// qubit, an output for each wire, and then the path variables.
type sum struct {
	ports, size    int
	wires          []form
	terms          []term
	open           []bool
	eighths, scale int
	// tied counts the outputs that have been shown to equal their inputs.
	tied int
}

func newSum(ports, width, variables int) *sum {
	s := &sum{ports: ports, size: variables + 1, wires: make([]form, width), open: make([]bool, 1+ports+width)}
	for q := range s.wires {
		s.wires[q] = s.input(q)
	}
	return s
}

func (s *sum) formOf(variables ...int) form {
	f := form(ir.NewMask(s.size))
	for _, v := range variables {
		f.flip(v)
	}
	return f
}

func (s *sum) input(q int) form {
	if q >= s.ports {
		return s.formOf()
	}
	return s.formOf(1 + q)
}

func (s *sum) output(q int) int { return 1 + s.ports + q }

func (s *sum) newPathVariable() form {
	s.open = append(s.open, true)
	return s.formOf(len(s.open) - 1)
}

func (s *sum) addTerm(f form, weight int) {
	s.terms = append(s.terms, term{slices.Clone(f), weight})
	s.dropConstant(&s.terms[len(s.terms)-1])
}

// dropConstant rewrites w·(1 ⊕ f) as w − w·f.
func (s *sum) dropConstant(t *term) {
	if t.form.has(one) {
		t.form.flip(one)
		s.eighths += t.weight
		t.weight = -t.weight
	}
}

// addSign multiplies by (−1)^(f·g).
func (s *sum) addSign(f, g form) {
	s.addTerm(f, 2)
	s.addTerm(g, 2)
	s.addTerm(f.plus(g), -2)
}

// require multiplies by 1 where f is 0, and by 0 elsewhere.
func (s *sum) require(f form) {
	s.addSign(f, s.newPathVariable())
	s.scale -= 2
}

var phaseWeights = map[gates.Kind]int{gates.T: 1, gates.S: 2, gates.Z: 4, gates.Sdg: -2, gates.Tdg: -1}

func (s *sum) apply(step step) {
	switch wire := s.wires[step.a]; {
	case step.project:
		value := s.formOf()
		if step.value {
			value.flip(one)
		}
		s.require(wire.plus(value))
		s.wires[step.a] = value
		s.scale++
	case step.gate == gates.H:
		s.wires[step.a] = s.newPathVariable()
		s.addSign(wire, s.wires[step.a])
		s.scale--
	case step.gate == gates.X:
		wire.flip(one)
	case step.gate == gates.Y:
		s.addTerm(wire, 4)
		wire.flip(one)
		s.eighths += 2
	case step.gate == gates.CX:
		s.wires[step.b].add(wire)
	case step.gate == gates.CZ:
		s.addSign(wire, s.wires[step.b])
	default:
		s.addTerm(wire, phaseWeights[step.gate])
	}
}

// close binds each wire to its output.
func (s *sum) close() {
	for q, wire := range s.wires {
		s.require(wire.plus(s.formOf(s.output(q))))
	}
}
