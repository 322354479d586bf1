package qasm

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"qcompile/gates"
	"qcompile/ir"
)

// spelledOut gives the gates that qelib1.inc lacks in terms of those that it has.
var spelledOut = map[gates.Kind][]ir.Op{
	gates.Swap:  {ir.GateOp(gates.CX, 0, 1), ir.GateOp(gates.CX, 1, 0), ir.GateOp(gates.CX, 0, 1)},
	gates.CS:    controlledRoot(gates.T),
	gates.CSdg:  controlledRoot(gates.Tdg),
	gates.CCZ:   {ir.GateOp(gates.H, 2), ir.GateOp(gates.CCX, 0, 1, 2), ir.GateOp(gates.H, 2)},
	gates.CSwap: {ir.GateOp(gates.CX, 2, 1), ir.GateOp(gates.CCX, 0, 1, 2), ir.GateOp(gates.CX, 2, 1)},
}

// controlledRoot returns the controlled square of a phase gate.
func controlledRoot(root gates.Kind) []ir.Op {
	parity := ir.GateOp(gates.CX, 0, 1)
	return []ir.Op{ir.GateOp(root, 0), ir.GateOp(root, 1), parity, ir.GateOp(root.Inverse(), 1), parity}
}

func (w *writer) operation(op *ir.Op) {
	switch {
	case op.Kind == ir.OpPhase:
		// The header has the sum of all phases.
		return
	case op.Kind == ir.OpGate && op.Gate.QASM() == "":
		w.spellOut(op)
		return
	case w.inDefinition:
		w.text = append(w.text, "  "...)
	case op.Measures() && int(op.Bit) >= w.outputBits:
		w.chooseRegister(op)
	case op.Guard != nil:
		w.condition(op.Guard, int(op.If))
	}
	switch op.Kind {
	case ir.OpGate:
		w.gate(op)
	case ir.OpCall:
		callee := op.Call.Callee(0)
		w.text = append(w.text, w.gateNames[callee]...)
		w.operandList(ir.Concat(ir.Concat(op.Call.Args...), ir.Range(op.Work, op.Call.NumWork())))
	case ir.OpReset:
		w.text = append(w.text, "reset"...)
		w.operand(' ', op.Qubits[0])
	default:
		w.measurement(op)
	}
	w.text = append(w.text, ";\n"...)
}

func (w *writer) spellOut(op *ir.Op) {
	for _, step := range spelledOut[op.Gate] {
		for k, position := range step.Operands() {
			step.Qubits[k] = op.Qubits[position]
		}
		step.Guard, step.If = op.Guard, op.If
		w.operation(&step)
	}
}

func (w *writer) gate(op *ir.Op) {
	w.text = append(w.text, op.Gate.QASM()...)
	if op.Rotation != nil {
		w.text = append(w.text, "("+angleText(op.Rotation.Angle)+")"...)
	}
	separator := byte(' ')
	for _, q := range op.Operands() {
		w.operand(separator, q)
		separator = ','
	}
}

// angleText gives every real number the decimal point that strict loaders need.
func angleText(angle gates.Angle) string {
	text := angle.String()
	if _, _, radians := angle.Parts(); radians == 0 || strings.Contains(text, ".") {
		return text
	}
	if mantissa, exponent, found := strings.Cut(text, "e"); found {
		return mantissa + ".0e" + exponent
	}
	return text + ".0"
}

// erasure is a measurement that is no output. Each wire gets registers of its
// own, so that erasures which could run together do not queue for one bit.
type erasure struct {
	wire ir.Qubit
	bit  ir.Bit
}

func (w *writer) chooseRegister(op *ir.Op) {
	if op.Guard != nil {
		w.err = fmt.Errorf("%w: a conditional measurement needs an output", ErrUnwritable)
	}
	key := erasure{op.Qubits[0], op.Bit}
	name, declared := w.erasures[key]
	if !declared {
		name = w.names.claim(fmt.Sprint("m", len(w.erasures)), "")
		w.erasures[key] = name
		w.printf(bitDeclaration[w.version], name, 1)
	}
	w.latest[op.Bit] = name
}

// registerOf returns the register that holds a bit now.
func (w *writer) registerOf(bit int) register {
	if bit >= w.outputBits {
		return register{name: w.latest[bit], first: bit, size: 1}
	}
	return holder(w.bits, bit)
}

func (w *writer) measurement(op *ir.Op) {
	bit := int(op.Bit)
	if w.version == 3 {
		w.text = append(appendIndexed(w.text, w.registerOf(bit), bit), " = "...)
	}
	w.text = append(w.text, "measure"...)
	w.operand(' ', op.Qubits[0])
	if w.version == 2 {
		w.text = appendIndexed(append(w.text, " -> "...), w.registerOf(bit), bit)
	}
}

func (w *writer) condition(guard *ir.Guard, first int) {
	w.text = append(w.text, "if("...)
	switch r := w.registerOf(first); {
	case r.first == first && r.size == guard.Width:
		w.text = appendMask(append(append(w.text, r.name...), "=="...), guard.Pattern)
	case w.version == 3 && guard.Width == 1:
		if !guard.Pattern.Has(0) {
			w.text = append(w.text, '!')
		}
		w.text = appendIndexed(w.text, r, first)
	case w.version == 2:
		w.err = fmt.Errorf("%w: OpenQASM 2 cannot test a register both whole and bit by bit; write OpenQASM 3", ErrUnwritable)
	default:
		w.err = fmt.Errorf("%w: a condition reads %d bits that are not one register", ErrUnwritable, guard.Width)
	}
	w.text = append(w.text, ") "...)
}

// appendMask writes a set of bits as a decimal number.
func appendMask(text []byte, mask ir.Mask) []byte {
	if len(mask) == 1 {
		return strconv.AppendUint(text, mask[0], 10)
	}
	var number big.Int
	for i := range mask.All() {
		number.SetBit(&number, i, 1)
	}
	return number.Append(text, 10)
}
