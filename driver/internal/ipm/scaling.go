package ipm

import (
	"math"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

const (
	// equilibrationSweeps is far above the customary five, when κ is still falling fast.
	equilibrationSweeps = 25
	// scaleLimit bounds the column scales. Without it, the small entries that keep
	// a degenerate program's matrix nonsingular are scaled away.
	scaleLimit = 12.0
)

// chooseScales preconditions the system, as far as the levers allow.
func (n *newton) chooseScales(entries *linalg.Sparse, levers Levers) {
	dim, _ := entries.Dims()
	n.rowScales, n.colScales = linalg.Ones(dim), linalg.Ones(dim)
	if levers.Equilibrate {
		n.rowScales, n.colScales = entries.Balance(equilibrationSweeps, scaleLimit)
		return
	}
	if !n.embedded {
		return // Kerenidis, Prakash and Szilágyi do not precondition.
	}
	n.rowScales = entries.RowNormalization(n.colScales)
	if levers.RescaleTheta && !n.feasible {
		theta, length := n.conic+n.free-1, 0.0
		for i, scale := range n.rowScales {
			length = math.Hypot(length, scale*entries.At(i, theta))
		}
		n.colScales[theta] = 1 / max(length, 1)
		n.rowScales = entries.RowNormalization(n.colScales)
	}
}

// findArrowheads evens out the scales within each cone, and returns the blocks Arw(s)
// and Arw(x) of the scaled matrix. All its other entries are the constant
// constraints, scaled.
func (n *newton) findArrowheads() []backend.Arrowhead {
	first := n.conic + n.free
	rows, primalCols, dualCols := n.rowScales[first:], n.x(n.colScales), n.s(n.colScales)
	for _, scales := range [][]float64{rows, primalCols, dualCols} {
		n.cones.flatten(scales)
	}
	return []backend.Arrowhead{
		{Row: first, Col: 0, Vector: times(times(rows, n.s(n.point)), primalCols), Cones: n.cones},
		{Row: first, Col: first, Vector: times(times(rows, n.x(n.point)), dualCols), Cones: n.cones},
	}
}
