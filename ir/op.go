package ir

import (
	"iter"

	"qcompile/gates"
)

// OpKind says what an operation does.
type OpKind uint8

// The kinds of operation.
const (
	// OpGate applies Gate to its operands; a rotation has Rotation set.
	OpGate OpKind = iota
	// OpFanout applies Gate to each selected target of Wide, in rising order.
	// CX and CZ share the control Qubits[0]; X and Z have none.
	OpFanout
	// OpPhase multiplies the state by e^(i·Rotation.Angle).
	OpPhase
	// OpCall runs Call, with its work qubits placed from Work on.
	OpCall
	// OpAllocate starts the scope of the ancillas in Wide, which are zero.
	OpAllocate
	// OpRelease ends the scope of the ancillas in Wide, which are zero again.
	OpRelease
	// OpErase measures Qubits[0] into Bit, where both outcomes are equally likely.
	OpErase
	// OpHerald measures Qubits[0] into Bit; the run has failed unless it reads 0.
	OpHerald
	// OpMeasure measures Qubits[0] into Bit.
	OpMeasure
	// OpReset sets Qubits[0] to zero.
	OpReset
)

// Bit is a classical bit's number within a routine.
type Bit int32

// Op is one operation. Its kind says which fields it uses. What its pointers
// refer to is shared, and must not be changed.
type Op struct {
	Kind OpKind
	Gate gates.Kind
	// Uncontrolled operations stay as they are when the routine is controlled.
	Uncontrolled bool
	// group, if not 0, is common to calls that keep their work qubits apart.
	group  uint8
	Qubits [3]Qubit
	Bit    Bit
	// If is the first of the bits that Guard reads.
	If   Bit
	Work Qubit
	// Guard, if set, makes a gate, measurement or reset conditional.
	Guard    *Guard
	Rotation *Rotation
	Wide     *Wide
	Call     *Call
}

// Rotation is an angle, and the error in operator norm that its synthesis may
// make. An Eps of 0 leaves the error to the lowering pass.
type Rotation struct {
	Angle gates.Angle
	Eps   float64
}

// Wide is the operand of an operation that spans a register.
type Wide struct {
	Targets Qubits
	// Selected holds positions in Targets. Nil selects them all.
	Selected Mask
}

// Guard is a condition on Width consecutive bits. It holds when they equal
// Pattern or, with Parity, when an odd number of the bits in Pattern are 1.
// A parity guard stands for one copy of its gate for each of those bits, so
// the gate must be its own inverse.
type Guard struct {
	Width   int
	Pattern Mask
	Parity  bool
}

// ifOne is the guard "this bit is 1".
var ifOne = &Guard{Width: 1, Pattern: Mask{1}}

// GateOp returns the operation that applies a gate with no angle.
func GateOp(gate gates.Kind, operands ...Qubit) Op {
	if len(operands) != gate.Arity() {
		panic("ir: wrong number of operands for " + gate.String())
	}
	op := Op{Gate: gate}
	copy(op.Qubits[:], operands)
	return op
}

// PhaseOp returns the operation that multiplies the state by e^(i·angle).
func PhaseOp(angle gates.Angle) Op {
	return Op{Kind: OpPhase, Rotation: &Rotation{Angle: angle}}
}

// When returns op made conditional on a bit being 1.
func (op Op) When(bit Bit) Op {
	op.If, op.Guard = bit, ifOne
	return op
}

// Operands returns the part of Qubits that the operation uses.
func (op *Op) Operands() []Qubit {
	switch op.Kind {
	case OpGate:
		return op.Qubits[:op.Gate.Arity()]
	case OpFanout:
		return op.Qubits[:op.Gate.Arity()-1]
	case OpErase, OpHerald, OpMeasure, OpReset:
		return op.Qubits[:1]
	default:
		return nil
	}
}

// Measures reports whether the operation writes Bit.
func (op *Op) Measures() bool {
	return op.Kind == OpErase || op.Kind == OpHerald || op.Kind == OpMeasure
}

// Count returns the number of selected targets.
func (w *Wide) Count() int {
	if w.Selected == nil {
		return w.Targets.Len()
	}
	return w.Selected.Count()
}

// All yields the selected targets, in order.
func (w *Wide) All() iter.Seq[Qubit] {
	return func(yield func(Qubit) bool) {
		if w.Selected == nil {
			for _, q := range w.Targets.All() {
				if !yield(q) {
					return
				}
			}
			return
		}
		spans, passed := w.Targets.spans, 0
		for i := range w.Selected.All() {
			for i-passed >= spans[0].Len {
				spans, passed = spans[1:], passed+spans[0].Len
			}
			if !yield(spans[0].First + Qubit(i-passed)) {
				return
			}
		}
	}
}

// Holds evaluates the guard; bits starts at the first bit that it reads.
func (g *Guard) Holds(bits []bool) bool {
	if g.Parity {
		odd := false
		for i := range g.Pattern.All() {
			odd = odd != bits[i]
		}
		return odd
	}
	for i := range g.Width {
		if bits[i] != g.Pattern.Has(i) {
			return false
		}
	}
	return true
}

// renumbered returns op with its wires moved. The move may part a span only at cut.
func (op Op) renumbered(cut Qubit, move func(Qubit) Qubit) Op {
	moveAll := func(list Qubits) Qubits {
		var moved Qubits
		for _, span := range list.spans {
			if below := int(cut - span.First); 0 < below && below < span.Len {
				moved.push(Span{move(span.First), below})
				span = Span{cut, span.Len - below}
			}
			moved.push(Span{move(span.First), span.Len})
		}
		return moved
	}
	for i, q := range op.Operands() {
		op.Qubits[i] = move(q)
	}
	if op.Wide != nil {
		op.Wide = &Wide{moveAll(op.Wide.Targets), op.Wide.Selected}
	}
	if op.Call != nil {
		call := *op.Call
		call.Args = make([]Qubits, len(op.Call.Args))
		for i, arg := range op.Call.Args {
			call.Args[i] = moveAll(arg)
		}
		op.Call = &call
	}
	return op
}
