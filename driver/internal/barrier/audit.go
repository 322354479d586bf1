package barrier

import (
	"math"

	"qcompile/driver/internal/linalg"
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
	exact := linalg.Plus(m.a.TransposeTimes(s.y), -1, s.constant)
	factor, inCone := m.factor(exact)
	solve := system.exactSolver()
	if !inCone || solve == nil {
		return Conditions{1, 1, 1, 1, 1}
	}
	exactStep := func(rhs []float64) []float64 { return solve(system.lift(weighted(system.scales, rhs)))[:len(rhs)] }
	dualNorm := func(v []float64) float64 { return system.length(exactStep(v)) }
	var c Conditions
	for _, ratio := range m.eigenvalues(s.relative(exact)) {
		c.Slack = max(c.Slack, capped(math.Abs(ratio-1), min(ratio, 1)))
	}
	if normal, ok := system.form.(*normalForm); ok {
		c.Hessian = capped(normal.ridge, system.least()-normal.ridge)
	}

	traces := m.a.Times(factor.inverse())
	descent := linalg.Plus(traces, -1, read.after)
	c.Decrement = capped(dualNorm(linalg.Plus(traces, -1, read.before)), 1)
	c.Gradient = capped(dualNorm(linalg.Plus(descent, -1, read.descent)), dualNorm(descent))
	step := exactStep(read.descent)
	c.Step = capped(system.length(linalg.Plus(step, -1, system.unscaled(read.step))), system.length(step))
	return c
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
