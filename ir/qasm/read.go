package qasm

import (
	"context"
	"math"
	"path/filepath"
	"strconv"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/ir"
)

// The reader's limits.
const (
	// MaxNesting bounds the depth of brackets, blocks, includes and gate
	// definitions, and the controls that modifiers add to a gate.
	MaxNesting = 200
	// MaxOperations bounds what a program holds once its broadcasts, loops and
	// parameterised gates are expanded. A gate with no parameter is held once,
	// however often it is used.
	MaxOperations = 20_000_000
	// MaxWires bounds the number of qubits, and that of bits.
	MaxWires = 1 << 24
)

// The keys of the header comments.
const (
	phaseKey = "global_phase"
	alphaKey = "alpha"
)

// Program is a circuit and what its header comments say of it.
type Program struct {
	Routine *ir.Routine
	// Alpha is a block-encoding's normalisation, and otherwise 0.
	Alpha float64
}

// ReadFile reads the program in a file. The files that it includes are looked
// for beside it.
func ReadFile(ctx context.Context, path string) (Program, error) {
	text, err := textfile.Read(path)
	if err != nil {
		return Program{}, err
	}
	p := newParser(ctx, standardGates())
	p.included = map[string]bool{filepath.Clean(path): true}
	return p.program(path, text)
}

// Parse reads a program that includes no file but the standard libraries. The
// name appears in errors, and names the routine. A fault in the text is an [*Error].
func Parse(ctx context.Context, name, text string) (Program, error) {
	return newParser(ctx, standardGates()).program(name, text)
}

type parser struct {
	lexer
	ctx       context.Context
	version   int
	inLibrary bool
	// included holds the files read so far, and is nil if none may be.
	included map[string]bool
	headers  map[string]header

	library, gates map[string]*definition
	registers      registers
	// parameters are those of the gate being defined, and counters those of the open loops.
	parameters map[string]int
	counters   map[string]int64

	main           sequence
	statementStart int
	depth, ticks   int
	steps          float64
	// conditionChanged is whether the open "if" has measured into its own condition.
	conditionChanged bool
	// operands and wires are reused from one statement to the next.
	operands []operand
	wires    []ir.Qubit
}

// header is the value in a header comment, and where it stands.
type header struct {
	value  float64
	offset int
}

func newParser(ctx context.Context, library map[string]*definition) *parser {
	return &parser{
		ctx: ctx, version: 2, library: library,
		gates: map[string]*definition{}, headers: map[string]header{}, counters: map[string]int64{},
		registers: registers{byName: map[string]*register{}},
	}
}

func (p *parser) program(name, text string) (program Program, err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case failure:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	// Most long programs have one operation for each statement.
	const shortestStatement = len("h q;")
	p.main.ops = make([]ir.Op, 0, min(strings.Count(text, ";"), len(text)/shortestStatement, MaxOperations))
	p.read(name, text)
	if p.registers.qubits == 0 {
		p.fail("the program declares no qubits")
	}
	p.main.phase = p.main.phase.Add(p.angle(value{rest: p.headers[phaseKey].value}))
	b := ir.NewBuilder(strings.TrimSuffix(filepath.Base(name), filepath.Ext(name)))
	p.registers.declare(b)
	return Program{p.main.build(b), p.headers[alphaKey].value}, nil
}

// read parses the statements of one file.
func (p *parser) read(name, text string) {
	p.lexer = lexer{file: name, text: text, onComment: p.headerComment}
	p.take()
	if p.accept("OPENQASM") {
		switch version := p.take(); version.text {
		case "2", "2.0":
			p.version = 2
		case "3", "3.0", "3.1":
			p.version = 3
		default:
			p.failAt(version.offset, "OpenQASM version %v is not 2.0, 3.0 or 3.1", version)
		}
		p.expect(";")
	}
	for p.token.kind != endToken {
		p.topStatement()
	}
}

func (p *parser) headerComment(comment string, offset int) {
	key, text, found := strings.Cut(comment, ":")
	if key = strings.TrimSpace(key); !found || key != phaseKey && key != alphaKey {
		return
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		if key == phaseKey {
			p.failAt(offset, "%s needs a number of radians", key)
		}
		// Any program may have a comment about something called alpha.
		return
	}
	if earlier, seen := p.headers[key]; seen && earlier.offset != offset && key == phaseKey {
		p.failAt(offset, "%s is given twice", key)
	}
	p.headers[key] = header{x, offset}
}

// include parses what follows "include".
func (p *parser) include() {
	quoted := p.take()
	if quoted.kind != stringToken {
		p.failAt(quoted.offset, "expected a file name in quotes, found %v", quoted)
	}
	p.expect(";")
	name := quoted.text[1 : len(quoted.text)-1]
	if name == "stdgates.inc" {
		// The version line is optional in OpenQASM 3.
		p.version = 3
	}
	if name == "qelib1.inc" || name == "stdgates.inc" {
		return
	}
	path := filepath.Join(filepath.Dir(p.file), name)
	switch {
	case p.included == nil || !filepath.IsLocal(name):
		p.failAt(quoted.offset, "cannot include %s: it must be in or below the folder of the program's file", quoted.text)
	case p.included[path]:
		p.failAt(quoted.offset, "%s is included twice", quoted.text)
	}
	p.included[path] = true
	text, err := textfile.Read(path)
	if err != nil {
		p.failAt(quoted.offset, "cannot include: %v", err)
	}
	outer := p.lexer
	p.descend()
	p.read(path, text)
	p.ascend()
	p.lexer, p.statementStart = outer, quoted.offset
}

func (p *parser) descend() {
	if p.depth++; p.depth > MaxNesting {
		p.fail("nesting is more than %d deep", MaxNesting)
	}
}

func (p *parser) ascend() { p.depth-- }
