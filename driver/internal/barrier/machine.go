package barrier

import (
	"context"
	"errors"
	"math"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// machine puts one program's three questions to the back end: the slack, the
// gradient and the Newton step.
type machine struct {
	*program
	quantum *backend.Backend
	design  Options
	plan    hessianPlan

	// layout takes a slice of blocks to the vector that circuits hold.
	layout          *linalg.Sparse
	slack, gradient multiplier

	// vec and vecSide are the program's vectorization, and vecA is its constraints
	// in that form. They are set if the Hessian is composed.
	vec, vecA *linalg.Sparse
	vecSide   int
	// ridge is added to the diagonal of Hessians, once one has needed it.
	ridge float64
	// gamma is the γ of the next root form, or 0 while the Hessian itself is loaded.
	gamma float64
}

func newMachine(p *program, quantum *backend.Backend, design Options) (m *machine, err error) {
	m = &machine{program: p, quantum: quantum, design: design, plan: p.planHessian()}
	used := make([]bool, p.length)
	p.a.DoNonZero(func(_, index int, _ float64) { used[index] = true })
	m.layout = p.packing(func(index int) bool { return used[index] })
	if design.Composed && p.a.NonZeros() > 0 {
		m.vec, m.vecSide = p.vectorization()
		m.vecA = p.a.Product(m.vec.Transposed())
	}
	if design.Published {
		m.layout = m.vec
	}
	packed := p.a.Product(m.layout.Transposed())
	if m.slack, err = m.newMultiplier("slack", packed.Transposed()); err != nil {
		return nil, err
	}
	m.gradient, err = m.newMultiplier("gradient", packed)
	return m, err
}

// multiplier returns a matrix times v, to about the given error.
type multiplier func(ctx context.Context, v []float64, maxError float64) ([]float64, error)

func (m *machine) newMultiplier(purpose string, a *linalg.Sparse) (multiplier, error) {
	if m.design.ClassicalProducts {
		return func(ctx context.Context, v []float64, _ float64) ([]float64, error) { return a.Times(v), ctx.Err() }, nil
	}
	operator, err := m.quantum.LoadOperator(purpose, a)
	if m.design.Published {
		return operator.TimesByTomography, err
	}
	return operator.Times, err
}

// combine reads Σ y_i·A_i, to an error in the Frobenius norm.
func (m *machine) combine(ctx context.Context, y []float64, maxError float64) ([]float64, error) {
	packed, err := m.slack(ctx, y, maxError)
	if err != nil {
		return nil, err
	}
	return m.layout.TransposeTimes(packed), nil
}

// traces reads every tr(A_i·x).
func (m *machine) traces(ctx context.Context, x []float64, maxError float64) ([]float64, error) {
	return m.gradient(ctx, m.layout.Times(x), maxError)
}

// slack is the matrix S = Σ y_i·A_i − constant, as it was read.
type slack struct {
	cholesky
	y, constant, inverse []float64
	// least bounds its least eigenvalue from below.
	least float64
}

var errOutsideCone = errors.New("rounding has left the slack matrix outside the cone")

const (
	// maxSlackReads bounds the reads of one slack, and rereadShrink is how much
	// finer the next is after one that is not even positive definite.
	maxSlackReads = 5
	rereadShrink  = 100
	// guessTrust is by how much a guess that sets a precision may be too large.
	guessTrust = 2
)

// readSlack reads S to a relative error in every direction. That takes a guess at
// its least eigenvalue, and another read if the guess proves too large.
func (m *machine) readSlack(ctx context.Context, y, constant []float64, guess, relativeError float64) (*slack, error) {
	for range maxSlackReads {
		sum, err := m.combine(ctx, y, relativeError*guess/guessTrust)
		if err != nil {
			return nil, err
		}
		factor, ok := m.factor(linalg.Plus(sum, -1, constant))
		if !ok {
			guess /= rereadShrink
			continue
		}
		s := &slack{cholesky: factor, y: y, constant: constant, inverse: factor.inverse()}
		if s.least = 1 / norm(s.inverse); guessTrust*s.least >= guess && !math.IsInf(s.least, 0) {
			return s, nil
		}
		guess = s.least
	}
	return nil, errOutsideCone
}

// primalPoint returns μ·(S⁻¹ − S⁻¹·ΔS·S⁻¹), given the relative change of S that a
// Newton step makes. It meets the constraints on X as well as the step solves its
// system, and is positive definite if the step is short.
func (s *slack) primalPoint(mu float64, change []float64) []float64 {
	return linalg.Scaled(mu, linalg.Plus(s.inverse, -1, s.primal(change)))
}

// primalPoint is that of the slack, for a step Δy.
func (m *machine) primalPoint(s *slack, mu float64, step []float64) []float64 {
	return s.primalPoint(mu, s.relative(m.a.TransposeTimes(step)))
}
