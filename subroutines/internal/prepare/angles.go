package prepare

import (
	"fmt"
	"math"
)

// roundoff bounds what double precision adds to the error of a circuit whose
// angles are computed from its data.
const roundoff = 1e-14

// Budget returns the part of an error that synthesis and truncation may spend.
func Budget(eps float64) float64 { return max(eps-roundoff, eps/2) }

// Achieved returns the error of a circuit that spent Budget(eps). It is eps,
// unless that is finer than double precision can give the angles.
func Achieved(eps float64) float64 { return max(eps, eps/2+roundoff) }

// Norms outside this range would overflow, or lose digits to underflow.
const minNorm, maxNorm = 1e-280, 1e280

// CheckScale reports a vector or matrix whose norm is too extreme to work with.
func CheckScale(what string, norm float64) error {
	if !(norm >= minNorm && norm <= maxNorm) {
		return fmt.Errorf("the %s has norm %g: scale it to between %g and %g", what, norm, minNorm, maxNorm)
	}
	return nil
}

// Angles returns the tree of Ry angles, in radians, that prepares v on so many
// qubits. Level s turns qubit qubits−1−s, and entry p of it serves where the
// qubits above hold p. Nodes that lie wholly past the end of v are left out.
// The last level, in (−2π, 2π], supplies the signs; the others lie in [0, π].
func Angles(v []float64, qubits int) [][]float64 {
	levels := make([][]float64, qubits)
	norms := append([]float64(nil), v...)
	for s := qubits - 1; s >= 0; s-- {
		if len(norms)%2 == 1 {
			norms = append(norms, 0)
		}
		levels[s] = make([]float64, len(norms)/2)
		for p := range levels[s] {
			// Adding 0 turns −0, which atan2 takes for a direction, into 0.
			left, right := norms[2*p]+0, norms[2*p+1]+0
			levels[s][p], norms[p] = 2*math.Atan2(right, left), math.Hypot(left, right)
		}
		norms = norms[:len(levels[s])]
	}
	return levels
}
