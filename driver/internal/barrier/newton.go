package barrier

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// newton is a Hessian H that the back end has loaded as D·H·D + ridge·I.
type newton struct {
	// System is nil in a classical solve, which has factors in its place.
	*backend.System
	factors mat.Cholesky
	// loaded is that matrix, and scales the diagonal of D.
	loaded *mat.SymDense
	scales []float64
	ridge  float64
}

const (
	// A Hessian too ill-conditioned for doubles gets a ridge of firstRidge times
	// its norm, which grows by ridgeGrowth until it serves or passes lastRidge.
	firstRidge  = 2e-14
	ridgeGrowth = 10
	lastRidge   = 1e-6
)

// loadHessian gives the back end the Hessian at a slack. The tuned design scales
// it to a unit diagonal.
func (m *machine) loadHessian(ctx context.Context, s *slack) (*newton, error) {
	h, err := m.hessian(ctx, m.plan, s.inverse)
	if err != nil {
		return nil, err
	}
	n := &newton{loaded: h, scales: linalg.Ones(len(m.b))}
	if !m.design.Published {
		n.equilibrate()
	}
	size := mat.Norm(h, 1)
	if math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, backend.ErrSingular
	}
	if m.vec != nil {
		n.System, err = m.quantum.Load(ctx, backend.Matrix{Entries: h, Factors: m.factors(s, n.scales)})
		return n, err
	}
	for ; m.ridge <= lastRidge; m.raiseRidge() {
		n.setRidge(m.ridge * cmp.Or(size, 1))
		if size == 0 && m.ridge == 0 {
			continue
		}
		if m.design.classical {
			if n.factors.Factorize(h) {
				return n, nil
			}
		} else if n.System, err = m.quantum.Load(ctx, backend.Matrix{Entries: h}); !errors.Is(err, backend.ErrSingular) {
			return n, err
		}
	}
	return nil, backend.ErrSingular
}

func (m *machine) raiseRidge() { m.ridge = max(firstRidge, ridgeGrowth*m.ridge) }

func (n *newton) equilibrate() {
	for i := range n.scales {
		if entry := n.loaded.At(i, i); entry > 0 {
			n.scales[i] = 1 / math.Sqrt(entry)
		}
	}
	for i, left := range n.scales {
		for j := i; j < len(n.scales); j++ {
			n.loaded.SetSym(i, j, left*n.loaded.At(i, j)*n.scales[j])
		}
	}
}

func (n *newton) setRidge(ridge float64) {
	for i := range n.scales {
		n.loaded.SetSym(i, i, n.loaded.At(i, i)+ridge-n.ridge)
	}
	n.ridge = ridge
}

// factors returns D·A and S⁻¹, from which the back end composes D·H·D.
func (m *machine) factors(s *slack, scales []float64) *backend.Hessian {
	return &backend.Hessian{
		Constraints: m.vecA.Scaled(scales, linalg.Ones(m.vecSide*m.vecSide)),
		Inverse:     linalg.FromMatrix(mat.NewDense(m.vecSide, m.vecSide, m.vec.Times(s.inverse))),
	}
}

// leastRoot bounds √λ_min(H) from below, by the bound on the condition number. A
// gradient's error of that length moves the step by at most 1 in the norm of H.
func (n *newton) leastRoot() float64 {
	if n.System == nil {
		return 0
	}
	return math.Sqrt(n.Alpha/n.Condition) / floats.Max(n.scales)
}

const (
	// maxRounds of refinement would shrink an error by more than doubles hold.
	maxRounds = 80
	// roundingResidual is the residual, relative to ‖H‖·‖x‖, that rounding leaves.
	roundingResidual = 5e-17
)

// solution is H⁻¹·rhs, as far as it has been refined.
type solution struct {
	*newton
	refinement *backend.Refinement
}

func (n *newton) start(rhs []float64) solution {
	if n.System == nil {
		exact := solveBy(&n.factors, weighted(n.scales, rhs))
		return solution{n, &backend.Refinement{Solution: exact, Residual: make([]float64, len(rhs))}}
	}
	readout := backend.DefaultReadout
	readout.RunningResidual = true
	return solution{n, n.Refine(weighted(n.scales, rhs), readout)}
}

func solveBy(factors *mat.Cholesky, rhs []float64) []float64 {
	var x mat.VecDense
	_ = factors.SolveVecTo(&x, mat.NewVecDense(len(rhs), rhs)) // The only error is a warning of a large condition number.
	return x.RawVector().Data
}

func (s solution) step() []float64 { return weighted(s.scales, s.refinement.Solution) }

// length returns the step's norm in H.
func (s solution) length() float64 {
	x := mat.NewVecDense(len(s.scales), s.refinement.Solution)
	return math.Sqrt(max(0, mat.Inner(x, s.loaded, x)))
}

// error bounds the step's error e in the norm of H, from the measured length of e:
// eᵀ·H·e is at most ‖e‖ times the length of the residual.
func (s solution) error() float64 { return math.Sqrt(s.refinement.Error * norm(s.refinement.Residual)) }

// residual returns the length of rhs − H·step.
func (s solution) residual() float64 {
	return norm(floats.DivTo(make([]float64, len(s.scales)), s.refinement.Residual, s.scales))
}

// refine runs rounds until the solution is good enough, or as good as it can be.
func (s solution) refine(ctx context.Context, enough func() bool) error {
	for r := s.refinement; s.System != nil && (r.Rounds == 0 || !enough()); {
		if r.Rounds == maxRounds || norm(r.Residual) <= roundingResidual*s.Alpha*norm(r.Solution) {
			break
		}
		if err := r.Round(ctx); err != nil {
			return err
		}
	}
	return nil
}
