package ipm

import (
	"math"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// aim is the right-hand side of the Newton equations for a gap of sigma·μ.
type aim struct {
	sigma                        float64
	feasibility, complementarity []float64
}

// newton is the linear system that one iteration hands to the back end. A
// direction is offset + basis·u. The equations that every such direction meets
// are left out, and the rest fix u.
type newton struct {
	*complementarity
	// feasible says that the basis meets the constraints, and condensed that the
	// basis and offset meet the complementarity of each cone of size 1.
	feasible, condensed bool
	equations           *linalg.Sparse
	// basis is nil if the unknowns are the direction itself.
	basis *linalg.Sparse
	// matrix is equations·basis, with its rows and columns scaled.
	matrix               *linalg.Sparse
	arrowheads           []backend.Arrowhead
	rowScales, colScales []float64
}

// newNewton builds the system. The null space is nil for the infeasible methods.
func newNewton(c *complementarity, nullSpace *linalg.Sparse, levers Levers, arrowheads bool) *newton {
	n := &newton{complementarity: c, basis: nullSpace, feasible: nullSpace != nil}
	if n.condensed = levers.Condense && !n.feasible && !arrowheads; n.condensed {
		n.basis = n.condensedBasis()
	}
	rows := linalg.NewBuilder(len(c.point))
	if !n.feasible {
		rows.Reserve(c.constraints.NonZeros() + 6*c.conic)
		c.addConstraints(rows, levers.Regularize)
	}
	for start, end := range c.cones.spans() {
		if !n.eliminates(start, end) {
			c.addRows(rows, start, end)
		}
	}
	n.equations = rows.Matrix()
	entries := n.equations
	if n.basis != nil {
		entries = n.equations.Product(n.basis)
	}
	n.chooseScales(entries, levers)
	if arrowheads && c.primalFrame == nil {
		n.arrowheads = n.findArrowheads()
	}
	n.matrix = entries.Scaled(n.rowScales, n.colScales)
	return n
}

// proximalWeight is about the least singular value that a proximal term allows.
const proximalWeight = 1e-9

// addConstraints appends the linear constraints. A proximal term damps the moves
// within an optimal face, which nothing else restrains: without it κ grows as 1/μ
// when the optimum is not unique. The next step makes up the error that it causes.
func (c *complementarity) addConstraints(rows *linalg.Builder, proximal bool) {
	if !proximal {
		rows.Copy(c.constraints)
		return
	}
	for i := range c.conic + c.free {
		rows.AddRow(0, 1, c.constraints, i)
		rows.Add(i, -proximalWeight)
		rows.EndRow()
	}
}

func (n *newton) eliminates(start, end int) bool { return n.condensed && end == start+1 }

// condensedBasis merges Δx and Δs of each cone of size 1 into one unknown, along
// the line s·Δx + x·Δs = 0. The read-out's noise then moves the smaller of x and s
// in proportion to its size, and so cannot push it out of its cone.
func (n *newton) condensedBasis() *linalg.Sparse {
	x, s := n.x(n.point), n.s(n.point)
	unknowns := len(n.point)
	for start, end := range n.cones.spans() {
		if n.eliminates(start, end) {
			unknowns--
		}
	}
	rows := linalg.NewBuilder(unknowns)
	put := func(col int, value float64) {
		rows.Add(col, value)
		rows.EndRow()
	}
	for start, end := range n.cones.spans() {
		if n.eliminates(start, end) {
			put(start, x[start]/math.Hypot(x[start], s[start]))
			continue
		}
		for i := start; i < end; i++ {
			put(i, 1)
		}
	}
	next := n.conic
	for ; next < n.conic+n.free; next++ {
		put(next, 1)
	}
	for start, end := range n.cones.spans() {
		if n.eliminates(start, end) {
			put(start, -s[start]/math.Hypot(x[start], s[start]))
			continue
		}
		for range end - start {
			put(next, 1)
			next++
		}
	}
	return rows.Matrix()
}

// offset is the shortest direction that meets the eliminated equations.
func (n *newton) offset(target aim) []float64 {
	offset := make([]float64, len(n.point))
	x, s := n.x(n.point), n.s(n.point)
	for i, end := range n.cones.spans() {
		if n.eliminates(i, end) {
			share := target.complementarity[i] / (x[i]*x[i] + s[i]*s[i])
			n.x(offset)[i], n.s(offset)[i] = share*s[i], share*x[i]
		}
	}
	return offset
}

// rhs returns the right-hand side of the scaled system.
func (n *newton) rhs(target aim) []float64 {
	var kept []float64
	if !n.feasible {
		kept = slices.Clone(target.feasibility)
	}
	for start, end := range n.cones.spans() {
		if !n.eliminates(start, end) {
			kept = append(kept, target.complementarity[start:end]...)
		}
	}
	if n.condensed {
		kept = n.equations.Residual(kept, n.offset(target))
	}
	return times(kept, n.rowScales)
}

// direction turns a solution of the scaled system into a change of the point.
func (n *newton) direction(target aim, solution []float64) []float64 {
	direction := times(solution, n.colScales)
	if n.basis != nil {
		direction = n.basis.Times(direction)
	}
	if n.condensed {
		direction = linalg.Plus(direction, 1, n.offset(target))
	}
	return direction
}

// project moves a solution to the nearest one that meets, for each cone larger
// than 1, the two equations that govern its eigenvalues. Those near 0 are far more
// sensitive to noise than anything else in the system.
func (n *newton) project(rhs, solution []float64) []float64 {
	solution = slices.Clone(solution)
	row, _ := n.constraints.Dims()
	if n.feasible {
		row = 0
	}
	for start, end := range n.cones.spans() {
		if n.eliminates(start, end) {
			continue
		}
		first := row
		if row += end - start; end == start+1 {
			continue
		}
		axis := n.axis(start, end)
		for _, sign := range []float64{1, -1} {
			axis[0] = sign
			n.matrix.ProjectOnto(solution, rhs, first, over(axis, n.rowScales[first:row]))
		}
	}
	return solution
}
