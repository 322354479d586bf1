package pauli

import (
	"qcompile/gates"
	"qcompile/passes/internal/gf2"
)

// Tableau follows a Clifford circuit C as it grows, and carries operators
// between its start and its end.
type Tableau struct {
	// x and z hold C†·X·C and C†·Z·C for each qubit.
	x, z []Dense
}

// NewTableau returns the tableau of the empty circuit.
func NewTableau(qubits int) *Tableau {
	t := &Tableau{make([]Dense, qubits), make([]Dense, qubits)}
	for q := range qubits {
		t.x[q].X, t.z[q].Z = gf2.Unit(q), gf2.Unit(q)
	}
	return t
}

// Apply appends a Clifford gate of the lowered set. A gate on one qubit ignores b.
func (t *Tableau) Apply(gate gates.Kind, a, b int) {
	x, z := t.x, t.z
	switch gate {
	case gates.X:
		z[a].Phase ^= 2
	case gates.Y:
		x[a].Phase ^= 2
		z[a].Phase ^= 2
	case gates.Z:
		x[a].Phase ^= 2
	case gates.H:
		x[a], z[a] = z[a], x[a]
	case gates.S:
		x[a] = x[a].Times(z[a]).Scaled(3)
	case gates.Sdg:
		x[a] = x[a].Times(z[a]).Scaled(1)
	case gates.CX:
		x[a], z[b] = x[a].Times(x[b]), z[b].Times(z[a])
	case gates.CZ:
		x[a], x[b] = x[a].Times(z[b]), x[b].Times(z[a])
	default:
		panic("pauli: " + gate.String() + " is not a lowered Clifford gate")
	}
}

// Backward returns C†·p·C: what an operator at the end is at the start.
func (t *Tableau) Backward(p Dense) Dense {
	image := Dense{Phase: p.Phase}
	for q := range p.X.All() {
		image = image.Times(t.x[q])
	}
	for q := range p.Z.All() {
		image = image.Times(t.z[q])
	}
	return image
}

// Forward returns C·p·C†: what an operator at the start is at the end.
func (t *Tableau) Forward(p Dense) Dense {
	var image Dense
	for q := range t.x {
		if p.Anticommutes(&t.z[q]) {
			image.X = image.X.Flip(q)
		}
		if p.Anticommutes(&t.x[q]) {
			image.Z = image.Z.Flip(q)
		}
	}
	return image.Scaled(p.Phase - t.Backward(image).Phase)
}
