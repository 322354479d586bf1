package backend

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// ErrSingular reports a matrix with no usable bound on its condition number.
var ErrSingular = linalg.ErrSingular

// Matrix is a square matrix for the linear-system solver.
type Matrix struct {
	// Entries should be a mat.NonZeroDoer if it is large and sparse.
	Entries mat.Matrix
	// Arrowheads are blocks of Entries that ArrowheadEncoding encodes apart.
	Arrowheads []Arrowhead
	// Factors, if set, are what the encoding is composed from. Entries is then
	// their product, which serves for the bound on κ and for residuals.
	Factors *Hessian
	// Saddle, if set, says that Entries has that form, which factorises far faster.
	Saddle *linalg.Saddle
}

// Arrowhead is the block Arw(Vector) of a product of cones, with its first
// entry at Row and Col.
type Arrowhead struct {
	Row, Col int
	Vector   []float64
	Cones    []int
}

// System is a matrix G that has been given a block-encoding.
type System struct {
	Dim int
	// Alpha is the encoding's normalisation.
	Alpha float64
	// Condition is Alpha/σ_min(G), found classically. Kappa is the bound that the
	// circuits assume: Condition rounded up, so that schedules repeat.
	Condition, Kappa float64

	backend *Backend
	matrix  Matrix
	entries *linalg.Sparse
	factors factorization
	// encodings holds the checked encoding for each error asked so far.
	encodings map[float64]spec.BlockEncoding
	// rehearsed is whether the time to fuse an encoding has been predicted.
	rehearsed bool
	// bordered and modelCache are made on first use.
	bordered   *gauge
	modelCache modelCache
}

// kappaStepsPerOctave is how finely the bound on the condition number is rounded.
const kappaStepsPerOctave = 4

// Load prepares a matrix for any number of runs.
func (b *Backend) Load(ctx context.Context, matrix Matrix) (*System, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s := &System{backend: b, matrix: matrix, entries: linalg.FromMatrix(matrix.Entries)}
	s.Dim, _ = matrix.Entries.Dims()
	s.encodings = map[float64]spec.BlockEncoding{}
	var err error
	if s.Alpha, err = s.normalization(); err != nil {
		return nil, err
	}
	if err := s.factorize(ctx); err != nil {
		return nil, err
	}
	s.Kappa = math.Exp2(math.Ceil(kappaStepsPerOctave*math.Log2(max(s.Condition, 2))) / kappaStepsPerOctave)
	b.Assume("The bound on each matrix's condition number is computed classically.")
	return s, nil
}

// Run asks for shots of one read-out circuit for G·x = Vector.
//
// The solver leaves a heralded state w. From the adiabatic solver that is
// √p·x/‖x‖, of Dim entries, with p the chance of success. From kernel reflection
// it has Dim+1 entries: sin 2θ·x/‖x‖ and then cos 2θ, where
// tan θ = Alpha·‖x‖/(‖Vector‖·Guess).
type Run struct {
	Vector []float64
	// Guess, from 1 to Kappa, is kernel reflection's guess at Alpha·‖x‖/‖Vector‖.
	Guess float64
	// FilterEps is the error of the solver's polynomial, and CircuitEps that of
	// all the circuit's synthesis and rounding together.
	FilterEps, CircuitEps float64
	// Reference, if set, is a unit vector as long as w that w is interfered with.
	Reference []float64
	// Shots is a whole number; the published designs overflow an integer.
	Shots float64
	// Probe marks a run that only looks for the solution's length.
	Probe bool
}

// purpose heads the run's row in the ledger.
func (r Run) purpose() string {
	if r.Probe {
		return "norm estimation"
	}
	return "read-out"
}

// Outcomes holds a number for each outcome of a run that passes its heralds.
// With no reference, Plus[i] has probability w_i² and Minus is nil. With one,
// Plus[i] and Minus[i] have probabilities (w_i ± Reference_i)²/4.
type Outcomes struct {
	Plus, Minus []float64
}

// Sample runs the circuit, charges it to the ledger, and returns how often each
// outcome was seen.
func (s *System) Sample(ctx context.Context, run Run) (Outcomes, error) {
	b := s.backend
	p, err := s.plan(run)
	if err == nil && b.BeforeRun != nil {
		err = b.BeforeRun(s, run)
	}
	if err != nil {
		return Outcomes{}, err
	}
	calls, _ := p.solver.Calls()
	if err := b.Predict(s.predictedSeconds(calls)); err != nil {
		return Outcomes{}, err
	}
	compiled, probabilities, err := s.answer(ctx, p, run)
	switch {
	case err != nil:
	case compiled == nil:
		err = s.chargeByShape(ctx, p, run)
	default:
		err = b.Charge(ctx, run.purpose(), compiled, run.Shots)
	}
	if err != nil {
		return Outcomes{}, err
	}
	return drawShots(b.Random, probabilities, run.Shots), nil
}

// Probabilities returns the distribution that Sample draws from. It is for
// checking one back end against another: a loop sees only samples.
func (s *System) Probabilities(ctx context.Context, run Run) (Outcomes, error) {
	p, err := s.plan(run)
	if err != nil {
		return Outcomes{}, err
	}
	_, probabilities, err := s.answer(ctx, p, run)
	return probabilities, err
}

// answer returns a run's probabilities, and the circuit that gave them, if one did.
func (s *System) answer(ctx context.Context, p plan, run Run) (*ir.Routine, Outcomes, error) {
	if s.backend.Kind == Model {
		return nil, interfere(s.modelState(p.solver, run), run.Reference), ctx.Err()
	}
	return s.simulate(ctx, p, run)
}
