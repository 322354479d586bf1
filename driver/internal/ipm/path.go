package ipm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

// path defines a central path: the points with constraints·point = target and
// x∘s = μ·e. A point is one vector (x, y, s), with x and s in the cones and y
// free. In the self-dual embedding x ends with τ, y with θ and s with ϰ.
type path struct {
	*program
	// cones has one more cone than the program's if the path is embedded.
	cones    cones
	embedded bool
	// conic and free are the lengths of x and of y.
	conic, free int
	// constraints has a row for each entry of s, and then one for each of y. It
	// is skew-symmetric in (x, y).
	constraints *linalg.Sparse
	target      []float64
	start       []float64
}

// embeddedPath is the self-dual embedding, eq 13 of Dalzell et al.
func embeddedPath(p *program) *path {
	n, k := len(p.c), len(p.b)
	e := p.cones.identity()
	bBar, cBar, zBar := p.a.Residual(p.b, e), linalg.Plus(p.c, -1, e), floats.Dot(p.c, e)+1
	tau, y, theta, s := n, n+1, n+1+k, n+k+2

	rows, transposed := linalg.NewBuilder(s+n+1), p.a.Transposed()
	for i := range n {
		rows.Add(tau, -p.c[i])
		rows.AddRow(y, 1, transposed, i)
		rows.Add(theta, cBar[i])
		rows.Add(s+i, 1)
		rows.EndRow()
	}
	rows.AddVector(0, 1, p.c)
	rows.AddVector(y, -1, p.b)
	rows.Add(theta, -zBar)
	rows.Add(s+n, 1)
	rows.EndRow()
	for i := range k {
		rows.AddRow(0, -1, p.a, i)
		rows.Add(tau, p.b[i])
		rows.Add(theta, -bBar[i])
		rows.EndRow()
	}
	rows.AddVector(0, -1, cBar)
	rows.Add(tau, zBar)
	rows.AddVector(y, 1, bBar)
	rows.EndRow()

	one := []float64{1}
	return &path{
		program: p, cones: append(slices.Clip(p.cones), 1), embedded: true, conic: n + 1, free: k + 1,
		constraints: rows.Matrix(),
		target:      append(make([]float64, n+k+1), float64(len(p.cones)+1)),
		start:       slices.Concat(e, one, make([]float64, k), one, e, one),
	}
}

// directPath is the program's own central path, as Kerenidis, Prakash and
// Szilágyi follow it. They assume a feasible start. This one is x = s = size·e,
// and the loops shrink its residual in step with the gap.
func directPath(p *program, size float64) *path {
	n, k := len(p.c), len(p.b)
	rows, transposed := linalg.NewBuilder(2*n+k), p.a.Transposed()
	for i := range n {
		rows.AddRow(n, 1, transposed, i)
		rows.Add(n+k+i, 1)
		rows.EndRow()
	}
	rows.Copy(p.a.Scaled(linalg.Scaled(-1, linalg.Ones(k)), linalg.Ones(n)))
	e := linalg.Scaled(size, p.cones.identity())
	return &path{
		program: p, cones: p.cones, conic: n, free: k,
		constraints: rows.Matrix(), target: slices.Concat(p.c, linalg.Scaled(-1, p.b)), start: slices.Concat(e, make([]float64, k), e),
	}
}

func (p *path) x(point []float64) []float64 { return point[:p.conic] }
func (p *path) y(point []float64) []float64 { return point[p.conic : p.conic+p.free] }
func (p *path) s(point []float64) []float64 { return point[p.conic+p.free:] }

// tauKappa returns τ and ϰ, which are 1 and 0 if the path is not embedded.
func (p *path) tauKappa(point []float64) (tau, kappa float64) {
	if !p.embedded {
		return 1, 0
	}
	return point[p.conic-1], point[len(point)-1]
}

// mu is the duality gap for each cone.
func (p *path) mu(point []float64) float64 {
	return floats.Dot(p.x(point), p.s(point)) / float64(len(p.cones))
}

func (p *path) residual(point []float64) []float64 { return p.constraints.Residual(p.target, point) }

func (p *path) interior(point []float64) bool {
	return p.cones.leastEigenvalue(p.x(point)) > 0 && p.cones.leastEigenvalue(p.s(point)) > 0
}

// distance is the distance to the central path (eq 26 of Dalzell et al.) in units
// of μ, and +Inf outside the cones.
func (p *path) distance(point []float64) float64 {
	if !p.interior(point) {
		return math.Inf(1)
	}
	mu, products := p.mu(point), p.cones.transform(p.x(point), p.s(point))
	for start := range p.cones.spans() {
		products[start] -= mu
	}
	return math.Sqrt2 * floats.Norm(products, 2) / mu
}

// centrality is the least eigenvalue of T_x·s in units of μ: 1 on the central
// path, and 0 outside the cones.
func (p *path) centrality(point []float64) float64 {
	if !p.interior(point) {
		return 0
	}
	return p.cones.leastEigenvalue(p.cones.transform(p.x(point), p.s(point))) / p.mu(point)
}

// standardForm returns x and y in the source program's units, not divided by τ.
func (p *path) standardForm(point []float64) (x, y []float64) {
	return times(p.x(point)[:len(p.c)], p.primalUnits), times(p.y(point)[:len(p.b)], p.multiplierUnits)
}

// gap is the papers' μ, for the program as it was given. A rescaled program has
// another embedding, so its point is first brought to the source's units, and to
// the length that the last row of eq 13 fixes: trace = 1 + μ.
func (p *path) gap(point []float64) float64 {
	mu := p.mu(point) * p.objectiveUnit
	if !p.embedded {
		return mu
	}
	tau, kappa := p.tauKappa(point)
	trace := tau + kappa*p.objectiveUnit
	x, s := p.x(point), p.s(point)
	for start := range p.program.cones.spans() {
		trace += x[start]*p.primalUnits[start] + s[start]*p.slackUnits[start]
	}
	trace /= float64(len(p.cones))
	length := 2 / (trace + math.Sqrt(max(trace*trace-4*mu, 0)))
	return length * length * mu
}
