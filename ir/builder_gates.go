package ir

import (
	"math"

	"qcompile/gates"
)

// Gate applies a gate that takes no angle.
func (b *Builder) Gate(gate gates.Kind, operands ...Qubit) { b.Append(GateOp(gate, operands...)) }

// X flips q.
func (b *Builder) X(q Qubit) { b.Gate(gates.X, q) }

// Z negates the state where q is 1.
func (b *Builder) Z(q Qubit) { b.Gate(gates.Z, q) }

// H applies a Hadamard gate.
func (b *Builder) H(q Qubit) { b.Gate(gates.H, q) }

// CX flips target where control is 1.
func (b *Builder) CX(control, target Qubit) { b.Gate(gates.CX, control, target) }

// CZ negates the state where p and q are both 1.
func (b *Builder) CZ(p, q Qubit) { b.Gate(gates.CZ, p, q) }

// Rotate applies gates.Rx, Ry or Rz, to be synthesised within eps. The word for
// a negated angle is the exact inverse, so a rotation and its adjoint cancel.
func (b *Builder) Rotate(axis gates.Kind, q Qubit, angle gates.Angle, eps float64) {
	if rotation := b.rotation(angle, eps); !angle.IsZero() {
		b.Append(Op{Gate: axis, Qubits: [3]Qubit{q}, Rotation: rotation})
	}
}

// Phase multiplies the state by e^(i·angle). Under control it becomes a
// rotation, to be synthesised within eps.
func (b *Builder) Phase(angle gates.Angle, eps float64) {
	if rotation := b.rotation(angle, eps); !angle.IsZero() {
		b.Append(Op{Kind: OpPhase, Rotation: rotation})
	}
}

func (b *Builder) rotation(angle gates.Angle, eps float64) *Rotation {
	if x := angle.Float(); math.IsNaN(x) || math.IsInf(x, 0) || !(eps >= 0) {
		b.fail("angle %v with error %v", angle, eps)
	}
	return &Rotation{angle, eps}
}

// And returns a new ancilla that holds p∧q. It costs 4 T gates.
func (b *Builder) And(p, q Qubit) Qubit {
	both := b.Allocate(1).At(0)
	b.Gate(gates.And, p, q, both)
	return both
}

// Unand erases and releases an ancilla that holds p∧q. It costs no T gate.
func (b *Builder) Unand(p, q, both Qubit) {
	b.Gate(gates.Unand, p, q, both)
	b.Release(List(both))
}

// Toffoli flips target where p and q are 1, with 4 T gates and an ancilla
// (Jones, arXiv:1212.5069).
func (b *Builder) Toffoli(p, q, target Qubit) {
	var both Qubit
	b.Within(func() { both = b.And(p, q) }, func() { b.CX(both, target) })
}

// maxUnrolled is the longest register that Each spells out gate by gate.
const maxUnrolled = 64

// Each applies a gate across registers of one length: first to all their
// qubits 0, then to their qubits 1, and so on.
func (b *Builder) Each(gate gates.Kind, registers ...Qubits) {
	n := registers[0].Len()
	for _, register := range registers {
		if register.Len() != n {
			b.fail("registers of %d and %d qubits under one %v", n, register.Len(), gate)
		}
	}
	operands := make([]Qubit, len(registers))
	if n > maxUnrolled {
		lane := NewBuilder("")
		for k := range operands {
			operands[k] = lane.PortAs(string(rune('a'+k)), 1, operandRole(gate, k)).At(0)
		}
		lane.Gate(gate, operands...)
		b.Repeat(int64(n), lane.Build(), registers...)
		return
	}
	for i := range n {
		for k, register := range registers {
			operands[k] = register.At(i)
		}
		b.Gate(gate, operands...)
	}
}

func operandRole(gate gates.Kind, k int) Role {
	switch {
	case gate == gates.And && k == 2:
		return Fresh
	case gate == gates.Unand && k == 2:
		return Spent
	default:
		return Data
	}
}

// Fanout applies gates.CX or CZ from control to each selected target, or with
// no control gates.X or Z. A nil mask selects every target. The mask is kept.
func (b *Builder) Fanout(gate gates.Kind, targets Qubits, selected Mask, control ...Qubit) {
	if len(control) != gate.Arity()-1 {
		b.fail("a fan-out of %v with %d controls", gate, len(control))
	}
	op := Op{Kind: OpFanout, Gate: gate, Wide: &Wide{targets, selected}}
	copy(op.Qubits[:], control)
	if op.Wide.Count() > 0 {
		b.Append(op)
	}
}

// Erase measures q in the X basis and leaves it zero. q must be a function of
// other qubits; if the bit returned is 1, the state is negated where q was 1,
// and the caller must put that right. Successive calls return successive bits.
func (b *Builder) Erase(q Qubit) Bit {
	bit := b.nextBit
	b.H(q)
	b.Append(Op{Kind: OpErase, Qubits: [3]Qubit{q}, Bit: bit})
	b.If(bit, gates.X, q)
	return bit
}

// If applies a gate when a bit is 1.
func (b *Builder) If(bit Bit, gate gates.Kind, operands ...Qubit) {
	b.Append(GateOp(gate, operands...).When(bit))
}

// IfOdd applies a self-inverse gate when an odd number of the selected bits,
// counted from first, are 1. It is emitted and counted as a gate for each bit.
func (b *Builder) IfOdd(first Bit, selected Mask, gate gates.Kind, operands ...Qubit) {
	if width := selected.bound(); width > 0 {
		op := GateOp(gate, operands...)
		op.If, op.Guard = first, &Guard{Width: width, Pattern: selected, Parity: true}
		b.Append(op)
	}
}

// Measure measures q into a bit of an output.
func (b *Builder) Measure(q Qubit, bit Bit) {
	b.Append(Op{Kind: OpMeasure, Qubits: [3]Qubit{q}, Bit: bit})
}

// Herald measures q into a bit of an output. The run has failed unless it reads 0.
func (b *Builder) Herald(q Qubit, bit Bit) {
	b.Append(Op{Kind: OpHerald, Qubits: [3]Qubit{q}, Bit: bit})
}
