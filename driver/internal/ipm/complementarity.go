package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

// complementarity is the condition x∘s = μ·e, linearised at a point.
type complementarity struct {
	*path
	point []float64
	// primalFrame and dualFrame scale x and s for the Nesterov–Todd direction.
	// They are nil for the plain one, of Alizadeh, Haeberly and Overton.
	primalFrame, dualFrame []float64
}

// maxFrameEntries bounds the dense blocks that Nesterov–Todd scaling makes.
const maxFrameEntries = 4_000_000

// canFrame reports whether the cones are small enough for that scaling.
func (c cones) canFrame() bool {
	entries := 0
	for _, size := range c {
		entries += size * size
	}
	return entries <= maxFrameEntries
}

func (p *path) linearize(point []float64, nesterovTodd bool) *complementarity {
	c := &complementarity{path: p, point: point}
	if nesterovTodd {
		c.primalFrame, c.dualFrame = p.cones.nesterovTodd(p.x(point), p.s(point))
	}
	return c
}

// framed returns x and s of a point or a direction, in the frame.
func (c *complementarity) framed(v []float64) (x, s []float64) {
	if c.primalFrame == nil {
		return c.x(v), c.s(v)
	}
	return c.cones.transform(c.primalFrame, c.x(v)), c.cones.transform(c.dualFrame, c.s(v))
}

func (c *complementarity) product(v []float64) []float64 { return c.cones.product(c.framed(v)) }

// shortfall returns mu·e − x∘s, the right-hand side that aims at the gap mu.
func (c *complementarity) shortfall(mu float64) []float64 {
	return linalg.Plus(linalg.Scaled(mu, c.cones.identity()), -1, c.product(c.point))
}

// axis returns (0, û) for one cone. Near the central path x and s share the
// eigenvectors (±1, û).
func (c *complementarity) axis(start, end int) []float64 {
	x, s := c.x(c.point)[start:end], c.s(c.point)[start:end]
	axis := linalg.Plus(linalg.Scaled(1/x[0], x), -1/s[0], s)
	if length := tailNorm(axis); length > 0 {
		floats.Scale(1/length, axis)
	}
	axis[0] = 0
	return axis
}

// miss returns the most by which a direction misses the linearised condition
// along any of those eigenvectors.
func (c *complementarity) miss(shortfall, direction []float64) (largest float64) {
	x, s := c.framed(c.point)
	dx, ds := c.framed(direction)
	left := linalg.Plus(linalg.Plus(shortfall, -1, c.cones.product(x, ds)), -1, c.cones.product(s, dx))
	for start, end := range c.cones.spans() {
		miss := math.Abs(left[start])
		if end > start+1 {
			miss += math.Abs(floats.Dot(left[start:end], c.axis(start, end)))
		}
		largest = max(largest, miss)
	}
	return largest
}

// addRows appends the rows of one cone: eq 22 of Dalzell et al., or in a frame
// their eq D2.
func (c *complementarity) addRows(rows *linalg.Builder, start, end int) {
	x, s, slack := c.x(c.point)[start:end], c.s(c.point)[start:end], c.conic+c.free+start
	if c.primalFrame == nil {
		rows.AddVector(start, 1, s)
		rows.AddVector(slack, 1, x)
		rows.EndRow()
		for i := 1; i < end-start; i++ {
			rows.Add(start, s[i])
			rows.Add(start+i, s[0])
			rows.Add(slack, x[i])
			rows.Add(slack+i, x[0])
			rows.EndRow()
		}
		return
	}
	cone, primal, dual := cones{end - start}, c.primalFrame[start:end], c.dualFrame[start:end]
	scaledPoint, unit := cone.transform(primal, x), make([]float64, end-start)
	for i := range unit {
		unit[i] = 1
		arrowRow := cone.product(scaledPoint, unit)
		rows.AddVector(start, 1, cone.transform(primal, arrowRow))
		rows.AddVector(slack, 1, cone.transform(dual, arrowRow))
		rows.EndRow()
		unit[i] = 0
	}
}
