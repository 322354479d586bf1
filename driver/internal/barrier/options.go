package barrier

import (
	"qcompile/driver/internal/linalg"
	"qcompile/problems"
)

// The default widths of the bracket.
const (
	ModelTolerance   = 1e-6
	CircuitTolerance = 1e-3
)

// MaxConstraints is the largest Hessian, which is dense, that the model factorises.
const MaxConstraints = linalg.MaxDenseDim

// MaxComposedSide is the largest dimension of a program whose Hessian is composed.
// Its square, two extra rows included, is the most that an encoding takes.
const MaxComposedSide = 1022

// Options say how to solve a program. A field left zero takes its default.
type Options struct {
	// Published makes the paper's choices, the composed Hessian among them.
	Published bool
	// Composed builds the Hessian's encoding from those of A and S⁻¹.
	Composed bool
	// ClassicalProducts computes the slack and the gradient, and reads only the step.
	ClassicalProducts bool
	// Gap is the relative width of the bracket at which to stop.
	Gap float64
	// TraceBound is R.
	TraceBound    float64
	MaxIterations int
	// Progress is called after each iteration, with the share of the solve done.
	Progress func(iteration int, done float64)

	// classical factorises each Hessian too, and so makes no quantum call.
	classical bool
}

// Status says how a solve ended.
type Status string

// The statuses. The first three have been checked on the original problem.
const (
	StatusOptimal    Status = "optimal"
	StatusInfeasible        = Status(problems.Infeasible)
	StatusUnbounded         = Status(problems.Unbounded)
	StatusStopped    Status = "stopped"
)

// Result is the outcome of a solve.
type Result struct {
	Status Status
	// Reason says why the solve stopped, if that is its status.
	Reason string
	// Answer is the best point, if there is one and no Certificate. Trace is tr X there.
	Answer      *problems.Answer
	Trace       float64
	Certificate *problems.Certificate
	// TraceBound is the R of the last start.
	TraceBound    float64
	History       []Iteration
	ClassicalWork []string
}

// Iteration records one Newton step.
type Iteration struct {
	// Gap is 1/η, and Decrement the step's length in the norm of the Hessian.
	Gap, Decrement float64
	// Dim and Kappa are those of the linear system, and Xi is the relative
	// precision of its read-outs.
	Dim       int
	Kappa, Xi float64
	// Runs counts the shots of all the iteration's circuits.
	Runs       float64
	Conditions Conditions
}

const rootFormWork = "Where the Hessian became too ill-conditioned for doubles, its square root, to be loaded in an augmented system."

func (o Options) classicalWork() []string {
	work := []string{"In each iteration, the inverse of the slack matrix."}
	if o.ClassicalProducts {
		work = append(work, "The slack and the gradient, by sparse products with the constraints.")
	}
	switch {
	case o.Published:
		work = append(work, "The Hessian in each iteration, for the bound on its condition number only.")
	case o.Composed:
		work = append(work, "The Hessian in each iteration, for its diagonal and for a residual after each read-out. It is not loaded.")
	default:
		work = append(work, "The Hessian in each iteration, to be loaded, and a product with it after each read-out.")
	}
	if !o.Published {
		work = append(work, "Once, a pivoted Cholesky factorisation that finds constraints that repeat others.",
			"The eigenvalues and Cholesky factors of n×n matrices that choose each step's length.")
	}
	return append(work,
		"The recovery of X from a Newton step, and its check on the original problem.",
		"For the log of Lemma 6.1 only, the exact slack, gradient and step. The loop does not see them.",
	)
}
