package prepare

import "math"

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
