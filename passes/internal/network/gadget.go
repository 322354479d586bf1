package network

import (
	"math/rand/v2"
	"slices"

	"qcompile/gates"
	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/phasepoly"
	"qcompile/passes/internal/work"
)

// Gadgetize returns a circuit with fewer T gates, or else c. It trades Hadamard
// gates between rotations for measured ancillas, so that the rotations form one
// phase polynomial (Heyfron and Campbell, arXiv:1712.01557). With too few
// ancillas for that, it takes one stretch of the circuit at a time.
func Gadgetize(c Circuit, ancillas int, reduce Reducer, rng *rand.Rand, budget *work.Budget) Circuit {
	ancillas = min(ancillas, MaxWires-c.Wires)
	r, w := c.rotations(), newWriter(c)
	for from := 0; from < len(r.axes) && !budget.Exhausted(); {
		w.copyUpTo(r.homes[from], func(int) bool { return false })
		local := make([]pauli.Dense, min(len(r.axes)-from, phasepoly.MaxParities))
		for i := range local {
			local[i] = w.tableau.Forward(r.axes[from+i])
		}
		budget.Spend(4 * len(local) * c.Wires)
		s := longestStretch(local, c.Wires, ancillas, budget)
		share := budget.Left() / int64(len(r.axes)-from) * int64(len(s.terms))
		from += len(s.terms)
		budget.Within(share, func(b *work.Budget) {
			if parities := s.reduce(reduce, rng, b); len(parities) < len(s.terms) {
				s.write(w, parities, b.Extra(layeringSteps))
				w.copyUpTo(r.homes[from-1]+1, all)
			}
		})
	}
	w.copyUpTo(len(c.Gates), func(int) bool { return false })
	return w.out
}

// stretch is a sequence of rotations as a Clifford network, in which each is
// diagonal in its turn, with the fewest Hadamard gates after the first.
type stretch struct {
	wires, hadamards int
	// opening leads to the basis of the first rotation, and body through the rest.
	opening, body []Gate
	// terms holds each rotation on the wires as they are after places[i] gates of body.
	terms   []phasepoly.Term
	places  []int
	eighths int
}

// longestStretch returns the longest start of axes with no more Hadamard gates than ancillas.
func longestStretch(axes []pauli.Dense, wires, ancillas int, budget *work.Budget) stretch {
	best := newStretch(axes[:1], wires)
	for fits, fails := 1, len(axes)+1; fits+1 < fails; {
		length := min((fits+fails)/2, 4*fits)
		budget.Spend(40 * length * wires)
		if s := newStretch(axes[:length], wires); s.hadamards <= ancillas {
			best, fits = s, length
		} else {
			fails = length
		}
	}
	return best
}

func newStretch(axes []pauli.Dense, wires int) stretch {
	// The basis that a backward run ends in is the best to start from.
	w := newWriter(Circuit{Wires: wires})
	for _, axis := range slices.Backward(axes) {
		w.diagonalize(axis)
	}
	backward := w.tableau
	w = newWriter(Circuit{Wires: wires})
	for q := range wires {
		w.diagonalize(backward.Backward(pauli.Dense{Z: gf2.Unit(q)}))
	}
	s := stretch{wires: wires, opening: w.out.Gates}
	w.out.Gates = nil
	for i := range axes {
		w.diagonalize(axes[i])
		s.terms, s.places = append(s.terms, w.terms(axes[i:i+1])...), append(s.places, len(w.out.Gates))
	}
	s.body, s.eighths = w.out.Gates, w.out.Eighths
	for _, gate := range s.body {
		if gate.Kind == gates.H {
			s.hadamards++
		}
	}
	return s
}

// pullBack returns the terms on the wires before body, and on an ancilla for
// the value after each Hadamard gate. It also returns, for each of those gates,
// the later terms that hold that value, on the wires just after it.
func (s *stretch) pullBack() (terms []phasepoly.Term, affected [][]phasepoly.Term) {
	terms, affected = slices.Clone(s.terms), make([][]phasepoly.Term, s.hadamards)
	first, k := len(terms), s.hadamards
	for place, gate := range slices.Backward(s.body) {
		for first > 0 && s.places[first-1] > place {
			first--
		}
		if gate.Kind == gates.H {
			k--
		}
		for i := first; i < len(terms); i++ {
			switch term := &terms[i]; {
			case !term.Parity.Has(int(gate.B)):
			case gate.Kind == gates.CX:
				term.Parity = term.Parity.Flip(int(gate.A))
			case gate.Kind == gates.H:
				affected[k] = append(affected[k], *term)
				term.Parity = term.Parity.Flip(int(gate.A)).Flip(s.wires + k)
			}
		}
	}
	return terms, affected
}

// reduce returns a short list of parities for the pulled-back terms.
func (s *stretch) reduce(reduce Reducer, rng *rand.Rand, budget *work.Budget) []gf2.Vector {
	terms, _ := s.pullBack()
	axes := make([]pauli.Dense, len(terms))
	for i, term := range terms {
		axes[i].Z = term.Parity
	}
	parities, generators := coordinates(axes)
	basis := make([]gf2.Vector, len(generators))
	for k, generator := range generators {
		basis[k] = generator.Z
	}
	parities = reduce(parities, len(basis), rng, budget)
	for i, parity := range parities {
		parities[i] = parity.Combine(basis)
	}
	return parities
}

// write adds the stretch, with all its T gates first, on the given parities.
func (s *stretch) write(w *writer, parities []gf2.Vector, budget *work.Budget) {
	terms, affected := s.pullBack()
	w.out.Gates = append(w.out.Gates, s.opening...)
	for k := range s.hadamards {
		w.emit(gates.H, s.wires+k, s.wires+k)
	}
	w.polynomial(terms, parities, s.wires+s.hadamards, budget)
	k := 0
	for _, gate := range s.body {
		if gate.Kind == gates.H {
			w.hadamardGadget(int(gate.A), s.wires+k, affected[k])
			k++
		} else {
			w.out.Gates = append(w.out.Gates, gate)
		}
	}
	w.out.Gates = append(w.out.Gates, inverted(slices.Concat(s.opening, s.body))...)
	w.out.Eighths += s.eighths
	w.out.Ancillas = max(w.out.Ancillas, s.hadamards)
}

// hadamardGadget applies H to wire q by teleporting it through an ancilla that
// was prepared as |+⟩. The outcome 1 flips the value that the affected terms saw.
func (w *writer) hadamardGadget(q, ancilla int, affected []phasepoly.Term) {
	// A CZ gate, a swap, and H on the ancilla.
	w.emit(gates.CZ, q, ancilla)
	w.emit(gates.CX, q, ancilla)
	w.emit(gates.CX, ancilla, q)
	w.emit(gates.CX, q, ancilla)
	w.emit(gates.H, ancilla, ancilla)
	w.out.Gates = append(w.out.Gates, Gate{A: uint8(ancilla), B: uint8(ancilla), Role: Erase})

	// A term k·p was applied as k·(1−p), and so lacks 2k·p − k.
	start, eighths := len(w.out.Gates), 0
	missing := make([]phasepoly.Term, len(affected))
	for i, term := range affected {
		missing[i] = phasepoly.Term{Parity: term.Parity, Eighths: 2 * term.Eighths}
		eighths -= term.Eighths
	}
	w.emit(gates.X, q, q)
	w.diagonalClifford(phasepoly.Clifford(missing, MaxWires))
	// The ancilla is 1, so S on it is the phase i; (S·H)³ is e^(iπ/4).
	if quarters := eighths & 7 / 2; quarters != 0 {
		w.emit(powersOfS[quarters], ancilla, ancilla)
	}
	for range 3 * (eighths & 1) {
		w.emit(gates.H, ancilla, ancilla)
		w.emit(gates.S, ancilla, ancilla)
	}
	w.emit(gates.X, ancilla, ancilla)
	for i := start; i < len(w.out.Gates); i++ {
		w.out.Gates[i].Role = Fix
	}
}
