package network

import (
	"slices"

	"qcompile/gates"
	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/layering"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/phasepoly"
	"qcompile/passes/internal/work"
)

// polynomial adds the gates of terms, with a T gate for each of the parities,
// which must differ from terms by a Clifford operator only.
func (w *writer) polynomial(terms []phasepoly.Term, parities []gf2.Vector, wires int, budget *work.Budget) {
	difference := slices.Clone(terms)
	axes := make([]pauli.Dense, len(parities))
	for i, parity := range parities {
		axes[i].Z = parity
		difference = append(difference, phasepoly.Term{Parity: parity, Eighths: -1})
	}
	var layers [][]phasepoly.Term
	for _, members := range layering.Partition(axes, 0, budget) {
		var layer []phasepoly.Term
		for _, i := range members {
			layer = append(layer, phasepoly.Term{Parity: parities[i], Eighths: 1})
		}
		layers = append(layers, layer)
	}
	w.phaseLayers(layers, wires)
	w.diagonalClifford(phasepoly.Clifford(difference, wires))
}

// powersOfS holds S, S² and S³ from position 1 on.
var powersOfS = [4]gates.Kind{1: gates.S, 2: gates.Z, 3: gates.Sdg}

func (w *writer) diagonalClifford(d phasepoly.Diagonal) {
	for a, quarters := range d.Quarters {
		if quarters != 0 {
			w.emit(powersOfS[quarters], a, a)
		}
		for b := range d.Pairs[a].All() {
			w.emit(gates.CZ, a, b)
		}
	}
}

// phaseLayers adds layers of terms with weight ±1, on parities of the first wires.
func (w *writer) phaseLayers(layers [][]phasepoly.Term, wires int) {
	basis := newLinearBasis(wires)
	for _, layer := range layers {
		var holding gf2.Vector
		var phases, copies []Gate
		ancilla := wires
		// Short parities first: most sit on a wire already.
		slices.SortStableFunc(layer, func(a, b phasepoly.Term) int {
			return basis.wiresOf(a.Parity).Count() - basis.wiresOf(b.Parity).Count()
		})
		for _, term := range layer {
			sum := basis.wiresOf(term.Parity)
			target := sum.Without(holding).First()
			if target < MaxWires {
				holding = holding.Flip(target)
				for q := range sum.Flip(target).All() {
					w.emit(gates.CX, q, target)
					basis.add(q, target)
				}
			} else {
				target = ancilla
				ancilla++
				for q := range sum.All() {
					copies = append(copies, Gate{Kind: gates.CX, A: uint8(q), B: uint8(target)})
				}
			}
			phase := Gate{Kind: gates.T, A: uint8(target), B: uint8(target)}
			if term.Eighths < 0 {
				phase.Kind = gates.Tdg
			}
			phases = append(phases, phase)
		}
		w.out.Gates = append(w.out.Gates, slices.Concat(copies, phases, copies)...)
		w.out.Ancillas = max(w.out.Ancillas, ancilla-w.out.Wires)
	}
	w.out.Gates = append(w.out.Gates, basis.restore()...)
}

// linearBasis follows CNOT gates.
type linearBasis struct {
	// variables holds, for the first value of each wire, the wires that now sum to it.
	variables []gf2.Vector
	gates     []Gate
}

func newLinearBasis(wires int) *linearBasis {
	b := &linearBasis{variables: make([]gf2.Vector, wires)}
	for q := range wires {
		b.variables[q] = gf2.Unit(q)
	}
	return b
}

func (b *linearBasis) wiresOf(parity gf2.Vector) gf2.Vector { return parity.Combine(b.variables) }

func (b *linearBasis) add(control, target int) {
	b.gates = append(b.gates, Gate{Kind: gates.CX, A: uint8(control), B: uint8(target)})
	from, to := gf2.Unit(control), gf2.Unit(target)
	for v, sum := range b.variables {
		if sum.Meets(to) {
			b.variables[v] = sum.Xor(from)
		}
	}
}

// restore returns gates that undo those so far: the shorter of their reversal
// and a Gauss–Jordan elimination.
func (b *linearBasis) restore() []Gate {
	reversal := inverted(b.gates)
	b.gates = nil
	for v := range b.variables {
		if !b.variables[v].Has(v) {
			b.add(v, b.variables[v].Without(gf2.Below(v)).First())
		}
		for q := range b.variables[v].Flip(v).All() {
			b.add(q, v)
		}
	}
	if len(b.gates) < len(reversal) {
		return b.gates
	}
	return reversal
}
