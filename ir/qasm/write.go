package qasm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"qcompile/ir"
)

// MaxStatements bounds the length of what [Write] writes: some 150 GB of text.
const MaxStatements = 1e10

// ErrUnwritable is wrapped by the errors for circuits that are too long, or
// that the chosen version cannot express.
var ErrUnwritable = errors.New("cannot write the circuit")

// Options say how a program is written.
type Options struct {
	// Version is 2 or 3. The zero value means 2.
	Version int
	// Flat spells out every gate. Otherwise a named routine with no measurement
	// becomes a gate definition.
	Flat bool
	// KeepNames leaves registers their names, where those are legal. Otherwise
	// ports gain the prefix "q_", and outputs "c_".
	KeepNames bool
}

// Write writes a program, in memory that does not grow with its length. Work
// qubits go in the register "q_work", and erasures into one-bit registers "m0",
// "m1" and so on, declared where first used. A circuit that is too long
// is refused before any output.
func Write(ctx context.Context, out io.Writer, program Program, options Options) error {
	r, version := program.Routine, cmp.Or(options.Version, 2)
	if version != 2 && version != 3 {
		return fmt.Errorf("%w: OpenQASM version %d is not 2 or 3", ErrUnwritable, version)
	}
	if r.CountingOnly() {
		return ir.ErrCountingOnly
	}
	plan := survey{flat: options.Flat, seen: map[*ir.Routine]extent{}}
	if total := plan.total(r); total > MaxStatements {
		return fmt.Errorf("%w: it has about %.2g statements, and the limit is %.0g", ErrUnwritable, total, MaxStatements)
	}

	w := &writer{
		ctx: ctx, out: out, version: version, names: newNamespace(version),
		gateNames: map[*ir.Routine]string{}, erasures: map[erasure]string{}, latest: make([]string, r.NumBits()),
	}
	w.layout = newLayout(r, w.names, options.KeepNames)
	w.header(program)
	for _, callee := range plan.defined {
		w.define(callee, w.names.claim("g", callee.Label()))
	}
	w.declare()
	w.body(r)
	w.flush()
	return w.err
}

type writer struct {
	layout
	ctx     context.Context
	out     io.Writer
	version int
	text    []byte
	err     error

	names     *namespace
	gateNames map[*ir.Routine]string
	// erasures names the one-bit registers, and latest the one that holds each bit now.
	erasures map[erasure]string
	latest   []string
	// inDefinition is whether wires are a gate's formal qubits.
	inDefinition bool
	// operands holds the text of the first wires.
	operands []string
}

const (
	bufferBytes    = 1 << 16
	cachedOperands = 1 << 16
)

func (w *writer) printf(format string, args ...any) {
	w.text = fmt.Appendf(w.text, format, args...)
	w.flushIfFull()
}

func (w *writer) flushIfFull() {
	if len(w.text) >= bufferBytes {
		w.flush()
	}
}

func (w *writer) flush() {
	if w.err = cmp.Or(w.err, w.ctx.Err()); w.err == nil {
		_, w.err = w.out.Write(w.text)
	}
	w.text = w.text[:0]
}

func (w *writer) header(program Program) {
	library := "qelib1.inc"
	if w.version == 3 {
		library = "stdgates.inc"
	}
	w.printf("OPENQASM %d.0;\ninclude %q;\n", w.version, library)
	w.printf("// %s: %v\n", phaseKey, math.Remainder(program.Routine.GlobalPhase().Float(), 2*math.Pi)+0)
	if program.Alpha != 0 {
		w.printf("// %s: %v\n", alphaKey, program.Alpha)
	}
}

// The form of a declaration in each version, given a name and a size.
var (
	qubitDeclaration = map[int]string{2: "qreg %s[%d];\n", 3: "qubit[%[2]d] %[1]s;\n"}
	bitDeclaration   = map[int]string{2: "creg %s[%d];\n", 3: "bit[%[2]d] %[1]s;\n"}
)

func (w *writer) declare() {
	for _, r := range w.qubits {
		w.printf(qubitDeclaration[w.version], r.name, r.size)
		for i := 0; i < r.size && len(w.operands) < cachedOperands; i++ {
			w.operands = append(w.operands, string(appendIndexed(nil, r, r.first+i)))
		}
	}
	for _, r := range w.bits {
		w.printf(bitDeclaration[w.version], r.name, r.size)
	}
}

func (w *writer) define(r *ir.Routine, name string) {
	w.inDefinition = true
	w.printf("gate %s", name)
	w.operandList(ir.Range(0, r.NumQubits()))
	w.printf(" {\n")
	w.body(r)
	w.printf("}\n")
	w.gateNames[r], w.inDefinition = name, false
}

func (w *writer) body(r *ir.Routine) {
	for op := range ir.FlattenExcept(r, func(callee *ir.Routine) bool { return w.gateNames[callee] != "" }) {
		w.operation(op)
		if w.flushIfFull(); w.err != nil {
			return
		}
	}
}

func (w *writer) operandList(wires ir.Qubits) {
	separator := byte(' ')
	for _, q := range wires.All() {
		w.operand(separator, q)
		separator = ','
	}
}

func (w *writer) operand(separator byte, q ir.Qubit) {
	w.text = append(w.text, separator)
	switch {
	case w.inDefinition:
		w.text = strconv.AppendInt(append(w.text, 'a'), int64(q), 10)
	case int(q) < len(w.operands):
		w.text = append(w.text, w.operands[q]...)
	default:
		w.text = appendIndexed(w.text, holder(w.qubits, int(q)), int(q))
	}
}
