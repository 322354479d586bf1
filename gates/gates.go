package gates

import (
	"iter"
	"math"
)

// Kind names a gate.
type Kind uint8

// The gate set. Lowered circuits use X to CZ only.
const (
	X Kind = iota
	Y
	Z
	H
	S
	Sdg
	T
	Tdg
	CX
	CZ
	Swap
	CH
	CS
	CSdg
	CCX
	CCZ
	CSwap
	// And writes a∧b into a third qubit that is known to be zero.
	And
	// Unand returns to zero a third qubit that is known to hold a∧b.
	Unand
	Rx
	Ry
	Rz
)

type class uint8

const (
	clifford class = iota
	tGate
	composite
	rotation
)

type record struct {
	name    string
	qasm    string
	arity   int
	inverse Kind
	class   class
	// matrix is the gate, or for a rotation the Pauli that generates it.
	matrix []complex128
}

const invSqrt2 = math.Sqrt2 / 2

var (
	pauliX   = []complex128{0, 1, 1, 0}
	pauliY   = []complex128{0, -1i, 1i, 0}
	pauliZ   = []complex128{1, 0, 0, -1}
	hadamard = []complex128{invSqrt2, invSqrt2, invSqrt2, -invSqrt2}
	exchange = []complex128{1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0, 0, 0, 1}
	toffoli  = controlled(controlled(pauliX))
)

var table = [...]record{
	X:     {"x", "x", 1, X, clifford, pauliX},
	Y:     {"y", "y", 1, Y, clifford, pauliY},
	Z:     {"z", "z", 1, Z, clifford, pauliZ},
	H:     {"h", "h", 1, H, clifford, hadamard},
	S:     {"s", "s", 1, Sdg, clifford, phaseGate(1i)},
	Sdg:   {"sdg", "sdg", 1, S, clifford, phaseGate(-1i)},
	T:     {"t", "t", 1, Tdg, tGate, phaseGate(complex(invSqrt2, invSqrt2))},
	Tdg:   {"tdg", "tdg", 1, T, tGate, phaseGate(complex(invSqrt2, -invSqrt2))},
	CX:    {"cx", "cx", 2, CX, clifford, controlled(pauliX)},
	CZ:    {"cz", "cz", 2, CZ, clifford, controlled(pauliZ)},
	Swap:  {"swap", "", 2, Swap, clifford, exchange},
	CH:    {"ch", "ch", 2, CH, composite, controlled(hadamard)},
	CS:    {"cs", "", 2, CSdg, composite, controlled(phaseGate(1i))},
	CSdg:  {"csdg", "", 2, CS, composite, controlled(phaseGate(-1i))},
	CCX:   {"ccx", "ccx", 3, CCX, composite, toffoli},
	CCZ:   {"ccz", "", 3, CCZ, composite, controlled(controlled(pauliZ))},
	CSwap: {"cswap", "", 3, CSwap, composite, controlled(exchange)},
	And:   {"and", "ccx", 3, Unand, composite, toffoli},
	Unand: {"unand", "ccx", 3, And, composite, toffoli},
	Rx:    {"rx", "rx", 1, Rx, rotation, pauliX},
	Ry:    {"ry", "ry", 1, Ry, rotation, pauliY},
	Rz:    {"rz", "rz", 1, Rz, rotation, pauliZ},
}

// All yields every gate, in the order declared.
func All() iter.Seq[Kind] {
	return func(yield func(Kind) bool) {
		for k := range table {
			if !yield(Kind(k)) {
				return
			}
		}
	}
}

// Valid reports whether k names a gate.
func (k Kind) Valid() bool { return int(k) < len(table) }

// String returns the gate's lower-case name.
func (k Kind) String() string { return table[k].name }

// QASM returns the gate's spelling in the original qelib1.inc, or "" if that
// library lacks it.
func (k Kind) QASM() string { return table[k].qasm }

// Arity returns the number of qubits that the gate acts on.
func (k Kind) Arity() int { return table[k].arity }

// Inverse returns the gate that undoes k. A rotation also needs its angle negated.
func (k Kind) Inverse() Kind { return table[k].inverse }

// IsClifford reports whether the gate is a Clifford gate.
func (k Kind) IsClifford() bool { return table[k].class == clifford }

// IsT reports whether the gate is T or T†.
func (k Kind) IsT() bool { return table[k].class == tGate }

// IsRotation reports whether the gate takes an angle.
func (k Kind) IsRotation() bool { return table[k].class == rotation }

// IsLowered reports whether the gate may appear in a lowered circuit.
func (k Kind) IsLowered() bool { return k <= CZ }

// Matrix returns a new copy of the gate's matrix, row by row. Only rotations
// read the angle.
func (k Kind) Matrix(angle Angle) []complex128 {
	m := append([]complex128(nil), table[k].matrix...)
	if !k.IsRotation() {
		return m
	}
	half := angle.Half().Exp()
	for i := range m {
		m[i] *= complex(0, -imag(half))
	}
	m[0] += complex(real(half), 0)
	m[3] += complex(real(half), 0)
	return m
}

func phaseGate(phase complex128) []complex128 { return []complex128{1, 0, 0, phase} }

// controlled adds a control as operand 0.
func controlled(m []complex128) []complex128 {
	n := int(math.Sqrt(float64(len(m))))
	out := make([]complex128, 4*n*n)
	for row := range n {
		out[2*row*2*n+2*row] = 1
		for col := range n {
			out[(2*row+1)*2*n+2*col+1] = m[row*n+col]
		}
	}
	return out
}
