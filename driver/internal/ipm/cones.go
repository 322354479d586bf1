package ipm

import (
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"
)

// cones is a product of second-order cones, given by their sizes. Its methods
// are the cones' Jordan algebra.
type cones []int

// spans yields the start and end of each cone's entries.
func (c cones) spans() iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		start := 0
		for _, size := range c {
			if !yield(start, start+size) {
				return
			}
			start += size
		}
	}
}

func (c cones) dim() int {
	total := 0
	for _, size := range c {
		total += size
	}
	return total
}

// identity returns e, the vector with e∘v = v.
func (c cones) identity() []float64 {
	e := make([]float64, c.dim())
	for start := range c.spans() {
		e[start] = 1
	}
	return e
}

// product returns u∘v, which is Arw(u)·v.
func (c cones) product(u, v []float64) []float64 {
	w := make([]float64, len(u))
	for start, end := range c.spans() {
		w[start] = u[start] * v[start]
		for i := start + 1; i < end; i++ {
			w[start] += u[i] * v[i]
			w[i] = u[start]*v[i] + v[start]*u[i]
		}
	}
	return w
}

// leastEigenvalue is positive exactly inside the cones, and NaN if v holds one.
func (c cones) leastEigenvalue(v []float64) float64 {
	least := math.Inf(1)
	for start, end := range c.spans() {
		least = min(least, v[start]-tailNorm(v[start:end]))
	}
	return least
}

func tailNorm(v []float64) float64 {
	if len(v) == 1 {
		return 0
	}
	return floats.Norm(v[1:], 2)
}

// rootDeterminant is the geometric mean of one cone's two eigenvalues.
func rootDeterminant(v []float64) float64 {
	tail := tailNorm(v)
	return math.Sqrt((v[0] - tail) * (v[0] + tail))
}

// transform returns T_u·v for u inside the cones, where T_u (eq 25 of Dalzell et
// al.) is the symmetric map of the cones onto themselves that takes e to u.
func (c cones) transform(u, v []float64) []float64 {
	w := make([]float64, len(u))
	for start, end := range c.spans() {
		w[start] = u[start] * v[start]
		if end == start+1 {
			continue
		}
		root, overlap := rootDeterminant(u[start:end]), floats.Dot(u[start+1:end], v[start+1:end])
		w[start] += overlap
		along := v[start] + overlap/(u[start]+root)
		for i := start + 1; i < end; i++ {
			w[i] = root*v[i] + along*u[i]
		}
	}
	return w
}

// nesterovTodd returns the points p and q = p⁻¹ with T_p·x = T_q·s.
func (c cones) nesterovTodd(x, s []float64) (p, q []float64) {
	p, q = make([]float64, len(x)), make([]float64, len(x))
	for start, end := range c.spans() {
		rootX, rootS := rootDeterminant(x[start:end]), rootDeterminant(s[start:end])
		divisor := math.Sqrt(2 + 2*floats.Dot(x[start:end], s[start:end])/(rootX*rootS))
		stretch, sign := math.Sqrt(rootS/rootX), 1.0
		for i := start; i < end; i++ {
			w := (s[i]/rootS + sign*x[i]/rootX) / divisor
			p[i], q[i], sign = w*stretch, sign*w/stretch, -1
		}
	}
	return p, q
}

// flatten gives all scales of a cone their geometric mean. Only such a scaling
// keeps a cone a cone, and an arrowhead an arrowhead.
func (c cones) flatten(scales []float64) {
	for start, end := range c.spans() {
		logarithm := 0.0
		for _, scale := range scales[start:end] {
			logarithm += math.Log(scale) / float64(end-start)
		}
		for i := start; i < end; i++ {
			scales[i] = math.Exp(logarithm)
		}
	}
}
