package driver

import (
	"math/big"

	"qcompile/driver/internal/backend"
	"qcompile/passes"
	"qcompile/problems"
)

// Status says how a solve ended.
type Status string

// The statuses. The first three have been checked on the original problem.
const (
	Optimal    Status = "optimal"
	Infeasible Status = "infeasible"
	Unbounded  Status = "unbounded"
	Stopped    Status = "stopped"
)

// Result is a solve's answer, and what it cost.
type Result struct {
	// Problem gives the problem's name, kind and size.
	Problem string
	// Settings are those of the solve, with every default filled in.
	Settings Settings
	// BackendReason says why the back end was chosen, if it was not given.
	BackendReason string

	Status Status
	// Reason says why the solve stopped, if that is its status.
	Reason string
	// StoppedAsAsked is whether that was at a gap or a limit that the settings gave.
	StoppedAsAsked bool
	// Answer is the optimum, or the best point that a stopped solve reached. It is
	// nil if there is none. A linear system's has NaN for its objective.
	Answer *problems.Answer
	// Certificate proves an infeasible or unbounded status.
	Certificate *problems.Certificate

	Iterations int
	// History has a record for each iteration that solved a linear system.
	History []Iteration
	// Dimension and Kappa are the largest of any linear system, and Xi is the
	// finest precision of any read-out. They are 0 if there was none.
	Dimension int
	Kappa, Xi float64
	// Cones is the number of cones in a cone program.
	Cones int
	// Figures are what the method alone reports, such as the bounds that it used.
	Figures []problems.Metric

	// CircuitRuns counts every shot, failed post-selections included.
	CircuitRuns *big.Int
	// Resources is the sum over all runs, one after another.
	Resources passes.Resources
	// LongestRun is one run of the circuit with the most T gates.
	LongestRun passes.Resources
	// Budget is the least error that each part of any circuit was allowed.
	Budget []Allowance
	// Assumptions are what the result rests on and the circuits do not prove.
	Assumptions []string
	// ClassicalWork is what was computed classically around the quantum calls.
	ClassicalWork []string
}

// Iteration records one step of a loop. A figure that a method lacks is 0.
type Iteration struct {
	// Gap is the duality gap μ, and Distance, from the central path, is in units of μ.
	Gap           float64 `json:"gap"`
	Distance      float64 `json:"distance"`
	Infeasibility float64 `json:"infeasibility"`
	// Dimension is that of the linear system, and Kappa is α/σ_min for its
	// encoding's normalisation α.
	Dimension int     `json:"dimension"`
	Kappa     float64 `json:"kappa"`
	// Xi is the relative precision of the last read-out.
	Xi          float64 `json:"xi"`
	CircuitRuns float64 `json:"circuit_runs"`
	// Robust is set by the barrier method, whose Distance is the Newton decrement.
	Robust *RobustStep `json:"lemma_6_1,omitempty"`
}

// Allowance is the error allowed to one part of a circuit.
type Allowance struct {
	Part string  `json:"part"`
	Eps  float64 `json:"eps"`
}

// settle completes a method's result from the back end's ledger.
func (r *Result) settle(quantum *backend.Backend) {
	for _, step := range r.History {
		r.Dimension, r.Kappa = max(r.Dimension, step.Dimension), max(r.Kappa, step.Kappa)
		if r.Xi == 0 || step.Xi > 0 && step.Xi < r.Xi {
			r.Xi = step.Xi
		}
	}
	ledger := quantum.Ledger
	r.CircuitRuns, _ = big.NewFloat(ledger.Runs).Int(nil)
	r.LongestRun, r.Assumptions = ledger.Longest, quantum.Assumptions()
	for _, allowance := range ledger.Budget {
		r.Budget = append(r.Budget, Allowance(allowance))
	}
	iterations := ledger.Cost
	iterations.Name, iterations.Calls = "iteration", big.NewInt(int64(r.Iterations))
	r.Resources = passes.NoResources("solve").Containing(iterations)
	r.Resources.Calls = big.NewInt(1)
}
