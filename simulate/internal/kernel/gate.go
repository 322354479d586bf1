package kernel

import "qcompile/simulate/internal/qubit"

// MaxSelectors bounds the qubits that choose a Gate's matrix.
const MaxSelectors = 3

// Gate applies to Target the matrix that some other qubits choose: Selectors[k]
// is bit k of its index. A CNOT and the one-qubit gates around its target are
// one such gate, and cost one pass over the state.
type Gate struct {
	Target    int
	Selectors []int
	Matrices  []qubit.Matrix
}

// Apply applies a gate to 2^n amplitudes, at least a vector of them. A selector
// from n on is not part of their index, and is read from that bit of outer.
func (s *Set) Apply(amplitudes []complex128, g *Gate, outer int, scratch *Coefficients) {
	lanes, stride := 1<<s.LaneBits, 1<<g.Target
	// The kernel runs once for each value of the selectors between the lanes and n.
	free, looped := (len(amplitudes)-1)&^(lanes-1)&^stride, 0
	for _, selector := range g.Selectors {
		looped |= free & (1 << selector)
	}
	free &^= looped
	for offset := 0; ; {
		switch {
		case !s.load(scratch, g, outer|offset):
		case stride < lanes:
			s.Within(&amplitudes[offset], free, stride, scratch)
		default:
			s.Across(&amplitudes[offset], free, stride, scratch)
		}
		if offset = (offset - looped) & looped; offset == 0 {
			return
		}
	}
}

// load sets the coefficients for the vector at an index, and reports whether
// they do anything.
func (s *Set) load(c *Coefficients, g *Gate, index int) (acts bool) {
	for lane := range 1 << s.LaneBits {
		choice := 0
		for k, selector := range g.Selectors {
			choice |= (index | lane) >> selector & 1 << k
		}
		m := &g.Matrices[choice]
		acts = acts || *m != qubit.Identity
		if lane>>g.Target&1 == 1 {
			c.put(0, lane, m[3])
			c.put(1, lane, m[2])
			continue
		}
		for entry, z := range m {
			c.put(entry, lane, z)
		}
	}
	return acts
}
