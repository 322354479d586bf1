package phasepoly

import "qcompile/passes/internal/gf2"

// Term is the phase e^(i·Eighths·π/4) on the states where a parity is odd.
type Term struct {
	Parity  gf2.Vector
	Eighths int
}

// Diagonal is a product of S and CZ gates.
type Diagonal struct {
	// Quarters is the power of S on each variable.
	Quarters []int
	// Pairs holds, for each variable, the higher ones that it has a CZ with.
	Pairs []gf2.Vector
}

// Clifford returns the product of the terms, exactly. It panics if that is not
// a Clifford operator, so no wrong reduction can reach a circuit.
func Clifford(terms []Term, variables int) Diagonal {
	// A parity is Σ x_a − 2·Σ x_a·x_b + 4·Σ x_a·x_b·x_c, modulo 8.
	d := Diagonal{make([]int, variables), make([]gf2.Vector, variables)}
	for a := range variables {
		var linear int
		var quadratic [gf2.Size]int
		var cubic [gf2.Size]gf2.Vector
		for _, term := range terms {
			if !term.Parity.Has(a) {
				continue
			}
			linear += term.Eighths
			higher := term.Parity.Without(gf2.Below(a + 1))
			for b := range higher.All() {
				quadratic[b] += term.Eighths
				if term.Eighths&1 == 1 {
					cubic[b] = cubic[b].Xor(higher)
				}
			}
		}
		if linear&1 == 1 || cubic != [gf2.Size]gf2.Vector{} {
			panic("phasepoly: the terms are not a Clifford operator")
		}
		d.Quarters[a] = linear & 7 / 2
		for b := a + 1; b < variables; b++ {
			if quadratic[b]&2 != 0 {
				d.Pairs[a] = d.Pairs[a].Flip(b)
			}
		}
	}
	return d
}
