package mw

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

const (
	// feasibilityTolerance is the violation, relative to the point's size, that
	// still counts as feasible.
	feasibilityTolerance = 1e-12
	// maxRescalings and maxProjections bound the steps towards a feasible point.
	maxRescalings  = 100
	maxProjections = 400
	// ridge, relative to a Gram matrix's trace, lets dependent constraints be solved for.
	ridge = 1e-14
	// maxRescaling bounds the norm of S in one step X ← (I+S)·X·(I+S).
	maxRescaling = 0.9
	// admixture is the weight of the identity that is mixed into a Gibbs state, so
	// that rescaling can reach the directions that have underflowed.
	admixture = 1e-7
	// overshoot speeds up the projections onto the dual cone.
	overshoot = 1.8
)

// certifier turns the loop's nearly feasible points into feasible ones. It moves
// them towards the constraints, and never looks at the objective.
type certifier struct {
	*form
	// gram factorises the constraints' inner products.
	gram *mat.Cholesky
	// cover, if one is known, weights the constraints so that their sum is ⪰ I. Then
	// b·cover bounds the trace of every feasible X.
	cover []float64
}

func newCertifier(ctx context.Context, f *form) (*certifier, error) {
	c := &certifier{form: f}
	var err error
	if c.gram, err = c.factorGram(ctx, mat.NewDiagDense(f.dim, linalg.Ones(f.dim))); err != nil {
		return nil, err
	}
	cover, lowest, err := c.project(ctx, -1, make([]float64, len(f.b)))
	// The sum of the constraints is ⪰ (1 + lowest)·I.
	if err == nil && lowest > -0.9 {
		floats.Scale(1/(1+lowest), cover)
		c.cover = cover
	}
	return c, err
}

// factorGram factorises the matrix of Tr(A_i·A_j·X). Row 0, for C, is left idle.
func (c *certifier) factorGram(ctx context.Context, x mat.Matrix) (*mat.Cholesky, error) {
	gram, product := mat.NewSymDense(len(c.b), nil), mat.NewDense(c.dim, c.dim, nil)
	dense := mat.DenseCopyOf(x)
	for j := 1; j < len(c.b); j++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		c.matrices[j].DoNonZero(func(row, col int, value float64) {
			floats.AddScaled(product.RawRowView(row), value, dense.RawRowView(col))
		})
		for i := 1; i <= j; i++ {
			gram.SetSym(i, j, c.matrices[i].Dot(product))
		}
		c.matrices[j].DoNonZero(func(row, _ int, _ float64) { clear(product.RawRowView(row)) })
	}
	lift := ridge*gram.Trace() + math.SmallestNonzeroFloat64
	for j := range c.b {
		gram.SetSym(j, j, gram.At(j, j)+lift)
	}
	var factors mat.Cholesky
	if !factors.Factorize(gram) {
		return nil, errDependent
	}
	return &factors, nil
}

var errDependent = errors.New("the constraints are too nearly dependent to check a point against")

func solveGram(gram *mat.Cholesky, rhs []float64) []float64 {
	solution := mat.NewVecDense(len(rhs), nil)
	// The only error is a warning of ill condition, and every result is checked.
	_ = gram.SolveVecTo(solution, mat.NewVecDense(len(rhs), rhs))
	return solution.RawVector().Data
}

// traces returns Tr(A_j·X) for each constraint, after a 0 for C.
func (c *certifier) traces(x mat.Matrix) []float64 {
	traces := make([]float64, len(c.b))
	for j := 1; j < len(traces); j++ {
		traces[j] = c.matrices[j].Dot(x)
	}
	return traces
}

// gibbsState returns the ρ that the loop's weights describe.
func (c *certifier) gibbsState(weights []float64) (*mat.Dense, error) {
	spectrum, err := linalg.Decompose(c.combine(0, weights))
	if err != nil {
		return nil, err
	}
	lowest := floats.Min(spectrum.Values)
	rho := mat.DenseCopyOf(spectrum.Map(func(energy float64) float64 { return math.Exp(lowest-energy) + admixture }))
	rho.Scale(1/rho.Trace(), rho)
	return rho, nil
}

// primalPoint returns an X ⪰ 0 with Tr(A_j·X) = b_j, near a multiple of the Gibbs
// state of the weights, or nil. Its trace starts at the best fit, or else at guess.
//
// Each step is Newton's for X ← (I+S)·X·(I+S), with S in the span of the
// constraints, so X stays semidefinite. For MAXCUT this rescales the diagonal.
func (c *certifier) primalPoint(ctx context.Context, weights, b []float64, guess float64) (*mat.SymDense, error) {
	x, err := c.gibbsState(weights)
	if err != nil {
		return nil, err
	}
	traces := c.traces(x)
	if fit := floats.Dot(traces, b) / floats.Dot(traces, traces); fit > 0 && !math.IsInf(fit, 0) {
		guess = fit
	}
	x.Scale(guess, x)
	for range maxRescalings {
		residual := floats.SubTo(make([]float64, len(b)), b, c.traces(x))
		if floats.Norm(residual, math.Inf(1)) <= feasibilityTolerance*min(x.Trace(), guess) {
			return mat.NewSymDense(c.dim, x.RawMatrix().Data), nil
		}
		gram, err := c.factorGram(ctx, x)
		if errors.Is(err, errDependent) {
			break
		} else if err != nil {
			return nil, err
		}
		step := solveGram(gram, residual)
		floats.Scale(0.5, step)
		floats.Scale(min(1, maxRescaling/mat.Norm(c.combine(0, step), math.Inf(1))), step)
		scaling := mat.DenseCopyOf(c.combine(1, step))
		var next mat.Dense
		next.Product(scaling, x, scaling)
		x.Add(&next, next.T())
		x.Scale(0.5, x)
	}
	return nil, nil
}

// dualPoint returns weights near the given ones, with that of C unchanged, for
// which the sum of the matrices is ⪰ 0, or nil. It adds as much of the cover as is
// lacking, as the paper adds the identity. Only if that leaves b·y above wanted
// does it try projections.
func (c *certifier) dualPoint(ctx context.Context, weights []float64, wanted float64) ([]float64, error) {
	var covered []float64
	if c.cover != nil {
		lowest, _, err := extremes(c.combine(0, weights))
		if err != nil {
			return nil, err
		}
		covered = floats.AddScaledTo(make([]float64, len(weights)), weights, max(-lowest, 0), c.cover)
		if floats.Dot(c.b, covered) <= wanted {
			return covered, nil
		}
	}
	projected, lowest, err := c.project(ctx, 0, weights)
	if err != nil || lowest < -dualTolerance(projected) || covered != nil && floats.Dot(c.b, covered) < floats.Dot(c.b, projected) {
		return covered, err
	}
	return projected, nil
}

func dualTolerance(weights []float64) float64 {
	return feasibilityTolerance * floats.Norm(weights, math.Inf(1))
}

// project moves the constraints' weights until shift·I plus the sum of the
// matrices is ⪰ 0, by alternating projections. It returns the last weights, and
// that sum's least eigenvalue.
func (c *certifier) project(ctx context.Context, shift float64, weights []float64) (moved []float64, lowest float64, err error) {
	moved = slices.Clone(weights)
	for step := 0; ; step++ {
		spectrum, err := linalg.Decompose(c.combine(shift, moved))
		if err != nil {
			return nil, 0, err
		}
		if lowest = floats.Min(spectrum.Values); lowest >= -dualTolerance(moved) || step == maxProjections || ctx.Err() != nil {
			return moved, lowest, ctx.Err()
		}
		// The first step is plain, so that it lands on the identity if that is in the span.
		stride := overshoot
		if step == 0 {
			stride = 1
		}
		lacking := spectrum.Map(func(value float64) float64 { return max(-value, 0) })
		floats.AddScaled(moved, stride, solveGram(c.gram, c.traces(lacking)))
	}
}
