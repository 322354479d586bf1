package backend

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/mat"

	"qcompile/driver/internal/linalg"
)

// ErrSingular reports a matrix with no usable bound on its condition number.
var ErrSingular = linalg.ErrSingular

// Matrix is a square matrix for the linear-system solver.
type Matrix struct {
	// Entries should be a mat.NonZeroDoer if it is large and sparse.
	Entries mat.Matrix
	// Arrowheads are blocks of Entries that ArrowheadEncoding encodes apart.
	Arrowheads []Arrowhead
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
	factors *linalg.LU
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
	s.Alpha = s.entries.FrobeniusNorm()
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
	probabilities, err := s.Probabilities(ctx, run)
	if err != nil {
		return Outcomes{}, err
	}
	s.backend.Ledger.Runs += run.Shots
	s.backend.Ledger.EncodingCalls += run.Shots * s.encodingCalls(run)
	return drawShots(s.backend.Random, probabilities, run.Shots), nil
}

// Probabilities returns the distribution that Sample draws from. It is for
// checking one back end against another: a loop sees only samples.
func (s *System) Probabilities(ctx context.Context, run Run) (Outcomes, error) {
	if err := ctx.Err(); err != nil {
		return Outcomes{}, err
	}
	if s.backend.Kind != Model {
		return Outcomes{}, errors.New("this back end cannot yet run a linear system")
	}
	return interfere(s.modelState(run), run.Reference), nil
}

func (s *System) encodingCalls(run Run) float64 {
	filter := s.Kappa * math.Log(2/run.FilterEps)
	if s.backend.Solver == KernelReflection {
		return filter
	}
	return 6*s.Kappa + math.Sqrt2*filter
}
