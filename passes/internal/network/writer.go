package network

import (
	"qcompile/gates"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/phasepoly"
)

// writer copies a circuit, leaving out some of its T gates, and adds blocks of
// rotations on the way.
type writer struct {
	source []Gate
	copied int
	out    Circuit
	// tableau follows the source's Clifford gates so far, and an open block's V.
	tableau *pauli.Tableau
}

func newWriter(source Circuit) *writer {
	out := Circuit{Wires: source.Wires, Gates: make([]Gate, 0, len(source.Gates)), Eighths: source.Eighths}
	return &writer{source: source.Gates, out: out, tableau: pauli.NewTableau(source.Wires)}
}

// copyUpTo copies the gates before position end, less the T gates that are taken.
func (w *writer) copyUpTo(end int, taken func(position int) bool) {
	for ; w.copied < end; w.copied++ {
		switch gate := w.source[w.copied]; {
		case !gate.Kind.IsT():
			w.turn(gate.Kind, int(gate.A), int(gate.B))
		case !taken(w.copied):
			w.out.Gates = append(w.out.Gates, gate)
		case gate.Kind == gates.Tdg:
			w.out.Eighths--
		}
	}
}

func all(int) bool { return true }

// emit adds a gate that the tableau does not see.
func (w *writer) emit(kind gates.Kind, a, b int) {
	w.out.Gates = append(w.out.Gates, Gate{Kind: kind, A: uint8(a), B: uint8(b)})
}

// turn adds a gate that changes the basis.
func (w *writer) turn(kind gates.Kind, a, b int) {
	w.emit(kind, a, b)
	w.tableau.Apply(kind, a, b)
}

// diagonalize makes an axis diagonal with at most one Hadamard gate, and keeps
// diagonal whatever was so and commutes with it. Over a sequence of axes that
// takes the fewest Hadamard gates (Vandaele and others, arXiv:2302.07040).
func (w *writer) diagonalize(axis pauli.Dense) {
	local := w.tableau.Forward(axis)
	if local.X.IsZero() {
		return
	}
	pivot := local.X.First()
	for q := range local.X.Flip(pivot).All() {
		w.turn(gates.CX, pivot, q)
	}
	if local.X.Dot(local.Z) == 1 {
		w.turn(gates.S, pivot, pivot)
	}
	w.turn(gates.H, pivot, pivot)
}

// inDiagonalBasis runs body between V and V†, where V makes commuting axes diagonal.
func (w *writer) inDiagonalBasis(axes []pauli.Dense, body func()) {
	start := len(w.out.Gates)
	for _, axis := range axes {
		w.diagonalize(axis)
	}
	undo := inverted(w.out.Gates[start:])
	body()
	for _, gate := range undo {
		w.turn(gate.Kind, int(gate.A), int(gate.B))
	}
}

// terms returns rotations that are now diagonal as a phase polynomial, and adds
// its constant to the circuit's phase.
func (w *writer) terms(axes []pauli.Dense) []phasepoly.Term {
	terms := make([]phasepoly.Term, len(axes))
	for i, axis := range axes {
		local := w.tableau.Forward(axis)
		terms[i] = phasepoly.Term{Parity: local.Z, Eighths: 1}
		if local.Phase != 0 {
			terms[i].Eighths = -1
			w.out.Eighths++
		}
	}
	return terms
}

// layer adds rotations that commute as one layer of T gates. It takes an
// ancilla for each that depends on the others.
func (w *writer) layer(axes []pauli.Dense) {
	w.inDiagonalBasis(axes, func() { w.phaseLayers([][]phasepoly.Term{w.terms(axes)}, w.out.Wires) })
}
