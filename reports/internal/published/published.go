package published

import "math"

// Cost is a circuit's logical resources.
type Cost struct {
	TCount float64 `json:"t_count"`
	TDepth float64 `json:"t_depth"`
	Qubits float64 `json:"qubits"`
}

// Then returns the cost of c, followed by some runs of next on the same qubits.
func (c Cost) Then(runs float64, next Cost) Cost {
	return Cost{c.TCount + runs*next.TCount, c.TDepth + runs*next.TDepth, max(c.Qubits, next.Qubits)}
}

// System holds the parameters of one linear system and its read-out.
type System struct {
	// Dimension is the paper's L, Kappa its κ_F, and Xi its ξ.
	Dimension int
	Kappa, Xi float64
}

// stepsPerKappa is 1.31·C in eq 68.
const stepsPerKappa = 1.31 * 2305

// Solver returns Table V: one run of the linear-system solver, and one of the
// controlled form that finds the signs.
func (s System) Solver() (plain, controlled Cost) {
	// Eq 67 has six terms besides the shot noise, which share a tenth of ξ.
	term := 0.1 * s.Xi / (6 * 1.58)
	L, l := size(s.Dimension)
	Q, d := stepsPerKappa*s.Kappa, 2*s.Kappa*math.Log(2/term)
	encoding := controlledEncoding(s.Dimension, term/(2*(Q+d)))
	preparation := statePreparation(s.Dimension, term/(4*(Q+d)))
	walkBits, filterBits, referenceBits := bits(term/(4*Q)), bits(term/d), bits(term/math.Sqrt(L))

	own := 12*Q*walkBits + Q*(24*l+31) + 3*d*filterBits + d*(32*l-2)
	plain = Cost{own, own, encoding.Qubits + 5}.Then(2*(Q+d), encoding).Then(4*(Q+d), preparation)
	return plain, Cost{
		TCount: plain.TCount + 20*Q + 3*d*filterBits + 12*(L-1)*referenceBits + 16*(L-l-1),
		TDepth: plain.TDepth + 5*Q + 3*d*filterBits + 12*referenceBits + 3*(l-1),
		Qubits: plain.Qubits + 1,
	}
}

// controlledEncoding is the right column of Table III.
func controlledEncoding(dimension int, eps float64) Cost {
	L, l := size(dimension)
	return Cost{
		TCount: (12*bits(eps)+56)*L*L - 24*L - 12*bits(eps) - 32*l - 32 + 16*(L-1),
		TDepth: 10*l + 24*bits(eps) + 44 + 4,
		Qubits: 4*L*L - 3*L + 2*l - 1 + L,
	}
}

// statePreparation is the left column of Table IV.
func statePreparation(dimension int, eps float64) Cost {
	L, l := size(dimension)
	return Cost{
		TCount: (12*bits(eps)+40)*L - 12*bits(eps) - 16*l - 40,
		TDepth: 3*l + 12*bits(eps) + 24,
		Qubits: 4*L + l - 6,
	}
}

// size returns L and ℓ. The tables assume L = 2^ℓ with ℓ ≥ 1, and the paper's own
// totals leave L unpadded.
func size(dimension int) (entries, qubits float64) {
	entries = float64(max(dimension, 2))
	return entries, math.Ceil(math.Log2(entries))
}

func bits(eps float64) float64 { return -math.Log2(eps) }
