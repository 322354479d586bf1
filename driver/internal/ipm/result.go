package ipm

import "qcompile/problems"

// Status says how a solve ended.
type Status string

// The statuses. The first three have been checked on the original problem.
const (
	StatusOptimal    Status = "optimal"
	StatusInfeasible Status = "infeasible"
	StatusUnbounded  Status = "unbounded"
	StatusStopped    Status = "stopped"
)

// Result is the outcome of a solve. Its cost is in the back end's ledger.
type Result struct {
	Status Status
	// Reason says why the solve stopped, if that is its status.
	Reason string
	// Answer is the optimum, or the best point that a stopped solve reached.
	Answer problems.Answer
	// Certificate proves an infeasible or unbounded status.
	Certificate problems.Certificate
	History     []Iteration
	// ClassicalWork lists what was computed classically around the quantum calls.
	ClassicalWork []string
}

// Iteration records one Newton system, and the point that its step reached.
type Iteration struct {
	// Gap is the papers' μ. Distance, from the central path, is in units of μ.
	Gap, Distance float64
	// Infeasibility is the length of the residual of the constraints that the path
	// obeys: those of the embedding, or for kps the program's own.
	Infeasibility float64
	// Dim is the size of the Newton system, and Kappa is α/σ_min for the encoding's α.
	Dim   int
	Kappa float64
	// Xi is the relative precision of the last of the iteration's Readouts.
	Xi       float64
	Readouts int
	// Runs is the number of circuit runs.
	Runs float64
	// SpectralKappa, Zeta and Delta are κ, ζ and δ of Kerenidis, Prakash and
	// Szilágyi, and 0 for the other methods.
	SpectralKappa, Zeta, Delta float64
}

// Extremes returns the largest dimension, κ, ζ and number of read-outs and runs of
// any iteration, the finest ξ and δ, and the last iteration's other figures.
func (r *Result) Extremes() Iteration {
	if len(r.History) == 0 {
		return Iteration{}
	}
	e := r.History[len(r.History)-1]
	for _, it := range r.History {
		e.Dim, e.Readouts, e.Runs = max(e.Dim, it.Dim), max(e.Readouts, it.Readouts), max(e.Runs, it.Runs)
		e.Kappa, e.SpectralKappa, e.Zeta = max(e.Kappa, it.Kappa), max(e.SpectralKappa, it.SpectralKappa), max(e.Zeta, it.Zeta)
		e.Xi, e.Delta = min(e.Xi, it.Xi), min(e.Delta, it.Delta)
	}
	return e
}
