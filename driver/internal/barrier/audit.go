package barrier

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// newtonStepSize is the paper's ε_N: the most that its Theorem 6.3 allows.
	newtonStepSize = 0.1
	// robustError is the c₀ of Lemma 6.1, which bounds the other four errors.
	robustError = 1e-4
)

// Conditions holds the five quantities that Lemma 6.1 of the paper bounds, for one
// Newton step. Each is at most 1, which stands for any larger value too.
type Conditions struct {
	// Decrement is ‖g‖ in the norm of H⁻¹, before η grows (Condition 0).
	Decrement float64
	// Slack and Hessian are α_S − 1 and α_H − 1 (Conditions 1 and 2).
	Slack, Hessian float64
	// Gradient and Step are the relative errors ε_g and ε_δ (Conditions 3 and 4).
	Gradient, Step float64
}

// Hold reports whether all five conditions are met.
func (c Conditions) Hold() bool {
	return c.Decrement <= newtonStepSize && max(c.Slack, c.Hessian, c.Gradient, c.Step) <= robustError
}

// reading is what one iteration read out of the back end.
type reading struct {
	// before and after are η·b, before and after η grows.
	before, after []float64
	// descent is minus the gradient, and step is H⁻¹·descent.
	descent, step []float64
}

// audit compares a reading with exact classical values. Only the log sees the
// result. Norms are those of the loaded Hessian, which Conditions 1 and 2 tie to
// the true one.
func (m *machine) audit(s *slack, system *newton, read reading) Conditions {
	exact := plus(m.a.TransposeTimes(s.y), -1, s.constant)
	factor, inCone := m.factor(exact)
	var hessian mat.Cholesky
	if !inCone || !hessian.Factorize(system.loaded) {
		return Conditions{1, 1, 1, 1, 1}
	}
	dualNorm := func(v []float64) float64 {
		rhs := weighted(system.scales, v)
		return math.Sqrt(floats.Dot(rhs, solveBy(&hessian, rhs)))
	}
	var c Conditions
	for _, ratio := range m.eigenvalues(s.relative(exact)) {
		c.Slack = max(c.Slack, capped(math.Abs(ratio-1), min(ratio, 1)))
	}
	c.Hessian = capped(system.ridge, system.Alpha/system.Condition-system.ridge)

	traces := m.a.Times(factor.inverse())
	descent := plus(traces, -1, read.after)
	c.Decrement = capped(dualNorm(plus(traces, -1, read.before)), 1)
	c.Gradient = capped(dualNorm(plus(descent, -1, read.descent)), dualNorm(descent))
	c.Step = capped(dualNorm(plus(read.descent, -1, system.times(read.step))), dualNorm(read.descent))
	return c
}

// times returns the loaded Hessian, without its scaling, times v.
func (n *newton) times(v []float64) []float64 {
	inverse := make([]float64, len(v))
	for i, scale := range n.scales {
		inverse[i] = 1 / scale
	}
	var image mat.VecDense
	image.MulVec(n.loaded, mat.NewVecDense(len(v), weighted(inverse, v)))
	return weighted(inverse, image.RawVector().Data)
}

// capped returns size/scale, but 1 if that is larger or has no meaning.
func capped(size, scale float64) float64 {
	switch {
	case size == 0:
		return 0
	case size < scale:
		return size / scale
	}
	return 1
}
