package ipm

import (
	"fmt"
	"slices"

	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

// Method names an interior-point method.
type Method string

// The methods. The first three are those of Dalzell et al., on the self-dual
// embedding.
const (
	// Infeasible solves for the whole step, so its iterates are slightly infeasible.
	Infeasible Method = "ii"
	// Feasible steps within a basis of feasible directions that is cheap to find.
	Feasible Method = "if"
	// FeasibleQR steps within an orthonormal one.
	FeasibleQR Method = "if-qr"
	// KPS is the method of Kerenidis, Prakash and Szilágyi, with no embedding.
	KPS Method = "kps"
)

// Methods lists the methods.
func Methods() []Method { return []Method{Infeasible, Feasible, FeasibleQR, KPS} }

// Levers are the loop's departures from the papers. With none set, it runs their
// algorithms as published.
type Levers struct {
	// LongSteps keeps to a wide neighbourhood of the central path, not a narrow one.
	LongSteps bool
	// Refine reads coarse corrections, in place of one fine tomography.
	Refine bool
	// RescaleTheta shortens the dense θ column before rows are normalised.
	RescaleTheta bool
	// Equilibrate scales all rows and columns, θ's among them.
	Equilibrate bool
	// RescaleProgram changes units, so that the starting point suits the data.
	RescaleProgram bool
	// Condense solves the one-line complementarity equation of each scalar variable
	// classically. It applies to ii and kps, unless arrowheads are encoded.
	Condense bool
	// Regularize adds a small proximal term, which bounds κ when the optimum is not
	// unique. It applies to ii and kps.
	Regularize bool
	// Project makes each direction meet, classically, the two equations that govern
	// the eigenvalues of each larger cone. It needs LongSteps.
	Project bool
	// PredictorCorrector takes Mehrotra's steps. It needs LongSteps.
	PredictorCorrector bool
	// WarmStart begins refinement at the previous step, scaled to the new gap. It
	// needs LongSteps and Refine.
	WarmStart bool
	// LeanReadout spends fewer shots and a shorter polynomial on each of more rounds
	// of refinement. It needs Refine.
	LeanReadout bool
}

// Tuned returns all the levers.
func Tuned() Levers {
	return Levers{
		LongSteps: true, Refine: true, RescaleTheta: true, Equilibrate: true,
		RescaleProgram: true, Condense: true, Regularize: true, Project: true, PredictorCorrector: true, WarmStart: true, LeanReadout: true,
	}
}

// Options choose a method and when it stops.
type Options struct {
	Method Method
	Levers Levers
	// NesterovTodd takes that direction, not that of Alizadeh, Haeberly and Overton.
	NesterovTodd bool
	// Gap, if positive, is the papers' duality gap μ at which to stop. Otherwise the
	// loop runs until the answer is good to 1e-6 on the model, or 1e-3 on circuits.
	Gap float64
	// MaxIterations, if positive, stops the loop after that many.
	MaxIterations int
	// Progress, if set, is called after each iteration, with an estimate of the
	// share of the solve that is done.
	Progress func(iteration Iteration, done float64)
}

// Validate reports options that are out of range, or do not suit the program or back end.
func (o Options) Validate(program *problems.ConeProgram, config backend.Config) error {
	switch {
	case !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("%q is not an interior-point method: choose from %v", o.Method, Methods())
	case !(o.Gap >= 0 && o.Gap < 1):
		return fmt.Errorf("the gap %g is not between 0 and 1", o.Gap)
	case config.Encoding == backend.ArrowheadEncoding && (o.Method.feasible() || o.NesterovTodd):
		return fmt.Errorf("only the Newton matrices of %s and %s, without Nesterov–Todd scaling, have arrowhead blocks to encode", Infeasible, KPS)
	case o.Method.feasible() && len(program.C) >= maxBasisDim:
		return fmt.Errorf("the method %s takes fewer than %d variables in standard form, and this problem has %d: use %s",
			o.Method, maxBasisDim, len(program.C), Infeasible)
	case o.NesterovTodd && !cones(program.Cones).canFrame():
		return fmt.Errorf("the cones are too large for Nesterov–Todd scaling: their sizes' squares add up to over %d", maxFrameEntries)
	}
	return nil
}

func (m Method) feasible() bool { return m == Feasible || m == FeasibleQR }
