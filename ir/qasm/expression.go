package qasm

import (
	"math"
	"strconv"
	"strings"
)

// expression is a formula in postfix order.
type expression []term

// term pushes a constant or a gate's parameter, or applies an operation.
type term struct {
	constant value
	// parameter counts from 1, and is 0 in other terms.
	parameter int
	unary     func(value) value
	binary    func(value, value) value
}

var constants = map[string]value{
	"pi": pi, "π": pi, "tau": pi.add(pi), "τ": pi.add(pi), "euler": {rest: math.E}, "ℇ": {rest: math.E},
}

var functions = map[string]func(float64) float64{
	"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "exp": math.Exp, "ln": math.Log, "log": math.Log,
	"sqrt": math.Sqrt, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
	"arcsin": math.Asin, "arccos": math.Acos, "arctan": math.Atan,
}

// evaluate returns the formula's value, and whether every step of it was finite.
func (e expression) evaluate(parameters []value) (value, bool) {
	stack := make([]value, 0, 8)
	for _, t := range e {
		switch top := len(stack) - 1; {
		case t.binary != nil:
			stack = append(stack[:top-1], t.binary(stack[top-1], stack[top]))
		case t.unary != nil:
			stack[top] = t.unary(stack[top])
		case t.parameter > 0:
			stack = append(stack, parameters[t.parameter-1])
		default:
			stack = append(stack, t.constant)
		}
		if x := stack[len(stack)-1].rest; math.IsNaN(x) || math.IsInf(x, 0) {
			return value{}, false
		}
	}
	return stack[0], true
}

// sum parses a whole expression, and appends it to e.
func (p *parser) sum(e expression) expression {
	for e = p.product(e); ; {
		switch {
		case p.accept("+"):
			e = append(p.product(e), term{binary: value.add})
		case p.accept("-"):
			e = append(p.product(e), term{unary: value.neg}, term{binary: value.add})
		default:
			return e
		}
	}
}

func (p *parser) product(e expression) expression {
	for e = p.factor(e); ; {
		switch {
		case p.accept("*"):
			e = append(p.factor(e), term{binary: value.mul})
		case p.accept("/"):
			e = append(p.factor(e), term{binary: value.div})
		default:
			return e
		}
	}
}

// factor parses a signed power. Powers group to the right, and bind tighter than signs.
func (p *parser) factor(e expression) expression {
	p.descend()
	defer p.ascend()
	switch {
	case p.accept("-"):
		return append(p.factor(e), term{unary: value.neg})
	case p.accept("+"):
		return p.factor(e)
	}
	e = p.atom(e)
	if p.at("^") && p.version == 3 {
		p.fail("OpenQASM 3 writes a power with **")
	}
	if p.accept("^") || p.accept("**") {
		e = append(p.factor(e), term{binary: value.pow})
	}
	return e
}

func (p *parser) atom(e expression) expression {
	switch t := p.take(); {
	case t.kind == numberToken:
		x, err := strconv.ParseFloat(t.text, 64)
		if err != nil {
			p.failAt(t.offset, "the number %v is out of range", t)
		}
		return append(e, term{constant: value{rest: x, integer: p.version == 3 && !strings.ContainsAny(t.text, ".eE")}})
	case t.kind == nameToken:
		return p.named(e, t)
	case t.text == "(":
		e = p.sum(e)
		p.expect(")")
	default:
		p.failAt(t.offset, "expected a number, found %v", t)
	}
	return e
}

func (p *parser) named(e expression, name token) expression {
	if position, ok := p.parameters[name.text]; ok {
		return append(e, term{parameter: position + 1})
	}
	if counter, ok := p.counters[name.text]; ok {
		return append(e, term{constant: value{rest: float64(counter), integer: true}})
	}
	if constant, ok := constants[name.text]; ok {
		return append(e, term{constant: constant})
	}
	function, ok := functions[name.text]
	if !ok {
		p.failAt(name.offset, "unknown parameter %v", name)
	}
	p.expect("(")
	e = p.sum(e)
	p.expect(")")
	return append(e, term{unary: func(v value) value { return value{rest: function(v.float())} }})
}

// maxInteger is the largest whole number that a float64 is sure to hold exactly.
const maxInteger = 1 << 53

// integer parses an expression whose value is a whole number, fixed where it stands.
func (p *parser) integer() int64 {
	start := p.token.offset
	// A plain index is by far the commonest case.
	if p.token.kind == numberToken && strings.HasPrefix(p.text[p.end:], "]") {
		if n, err := strconv.ParseInt(p.token.text, 10, 32); err == nil {
			p.take()
			return n
		}
	}
	parameters := p.parameters
	p.parameters = nil
	v, finite := p.sum(nil).evaluate(nil)
	p.parameters = parameters
	x := v.float()
	if !finite || x != math.Trunc(x) || math.Abs(x) >= maxInteger {
		p.failAt(start, "expected a whole number below 2^53")
	}
	return int64(x)
}
