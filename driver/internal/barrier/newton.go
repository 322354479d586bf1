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

// newton is a Hessian H that the back end has loaded, in some form, as D·H·D.
type newton struct {
	form
	// scales are the diagonal of D.
	scales []float64
	*backend.System
	// solveClassically stands in for System in a solve with no quantum call.
	solveClassically func(lifted []float64) []float64
}

const (
	// A Hessian too ill-conditioned for doubles gets a ridge of firstRidge times
	// its norm, which grows by ridgeGrowth until it serves or passes lastRidge.
	firstRidge  = 2e-14
	ridgeGrowth = 10
	lastRidge   = 1e-6
	// firstGamma is the root form's γ until a bound on κ has suggested one, and
	// gammaShare of the last least singular value of B is its γ from then on.
	firstGamma = 1e-6
	gammaShare = 0.5
)

// loadHessian gives the back end the Hessian at a slack. The tuned design scales
// it to a unit diagonal.
func (m *machine) loadHessian(ctx context.Context, s *slack) (*newton, error) {
	if m.gamma > 0 {
		return m.loadRoot(ctx, s)
	}
	h, err := m.hessian(ctx, m.plan, s.inverse)
	if err != nil {
		return nil, err
	}
	normal := &normalForm{h: h}
	n := &newton{form: normal, scales: linalg.Ones(len(m.b))}
	if !m.design.Published {
		n.scales = normal.equilibrate()
	}
	size := mat.Norm(h, 1)
	if math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, backend.ErrSingular
	}
	if m.vec != nil {
		normal.factors = &backend.Hessian{
			Constraints: m.vecA.Scaled(n.scales, linalg.Ones(m.vecSide*m.vecSide)),
			Inverse:     linalg.FromMatrix(mat.NewDense(m.vecSide, m.vecSide, m.vec.Times(s.inverse))),
		}
		return n, m.load(ctx, n)
	}
	for ; m.ridge <= lastRidge; m.raiseRidge() {
		if normal.setRidge(m.ridge * cmp.Or(size, 1)); size+m.ridge == 0 {
			continue
		}
		if err := m.load(ctx, n); !errors.Is(err, backend.ErrSingular) {
			return n, err
		}
	}
	return nil, backend.ErrSingular
}

func (m *machine) raiseRidge() { m.ridge = max(firstRidge, ridgeGrowth*m.ridge) }

func (m *machine) loadRoot(ctx context.Context, s *slack) (*newton, error) {
	root, scales, err := m.newRootForm(ctx, s, m.gamma)
	if err != nil {
		return nil, err
	}
	n := &newton{form: root, scales: scales}
	if err = m.load(ctx, n); err == nil && n.System != nil {
		m.gamma = gammaShare * math.Sqrt(n.least())
	}
	return n, err
}

func (m *machine) load(ctx context.Context, n *newton) (err error) {
	if !m.design.classical {
		n.System, err = m.quantum.Load(ctx, n.matrix())
	} else if n.solveClassically = n.exactSolver(); n.solveClassically == nil {
		err = backend.ErrSingular
	}
	return err
}

// least bounds λ_min(D·H·D) from below, by the bound on the condition number.
func (n *newton) least() float64 {
	if n.System == nil {
		return 0
	}
	return n.leastEigenvalue(n.Alpha / n.Condition)
}

// leastRoot bounds √λ_min(H) from below. A gradient's error of that length moves
// the step by at most 1 in the norm of H.
func (n *newton) leastRoot() float64 { return math.Sqrt(n.least()) / floats.Max(n.scales) }

// unscaled returns D⁻¹·v.
func (n *newton) unscaled(v []float64) []float64 {
	return floats.DivTo(make([]float64, len(v)), v, n.scales)
}

const (
	// maxRounds of refinement would shrink an error by more than doubles hold.
	maxRounds = 80
	// roundingResidual is the residual, relative to α·‖x‖, that rounding leaves.
	roundingResidual = 5e-17
)

// solution is H⁻¹·rhs, as far as it has been refined.
type solution struct {
	*newton
	refinement *backend.Refinement
}

func (n *newton) start(rhs []float64) solution {
	lifted := n.lift(weighted(n.scales, rhs))
	if n.System == nil {
		return solution{n, &backend.Refinement{Solution: n.solveClassically(lifted)}}
	}
	readout := backend.DefaultReadout
	readout.RunningResidual = true
	return solution{n, n.Refine(lifted, readout)}
}

func (s solution) step() []float64 { return weighted(s.scales, s.refinement.Solution[:len(s.scales)]) }

// decrement returns the step's norm in H.
func (s solution) decrement() float64 { return s.length(s.refinement.Solution[:len(s.scales)]) }

// refine runs rounds until the solution is good enough, or as good as it can be.
// It shows enough the step's error in the norm of H, and the length of rhs − H·step.
func (s solution) refine(ctx context.Context, enough func(stepError, residual float64) bool) error {
	for r := s.refinement; s.System != nil && r.Rounds < maxRounds; {
		if err := r.Round(ctx); err != nil {
			return err
		}
		stepError, unmet := s.errors(r)
		if enough(stepError, norm(s.unscaled(unmet))) || norm(r.Residual) <= roundingResidual*s.Alpha*norm(r.Solution) {
			break
		}
	}
	return nil
}

// primalPoint is that of the machine. The root form has the change of S in its
// solution, with far less rounding than the step would leave in it.
func (s solution) primalPoint(m *machine, at *slack, mu float64) []float64 {
	if root, ok := s.form.(*rootForm); ok {
		return at.primalPoint(mu, root.change(s.refinement.Solution))
	}
	return m.primalPoint(at, mu, s.step())
}
