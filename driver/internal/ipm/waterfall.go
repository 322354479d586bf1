package ipm

import (
	"qcompile/driver/internal/backend"
	"qcompile/problems"
)

// Design holds every choice that differs between the published algorithm and the
// tuned one, in the loop, the back end and the problem's statement.
type Design struct {
	Levers Levers
	// These four go into the back end's Config.
	Solver                  backend.Solver
	Encoding                string
	ProvenSteps, DenseCosts bool
	// ReduceRiskCone goes into a portfolio's options.
	ReduceRiskCone bool
}

// Stage is a design, named for the lever that it adds to the one before.
type Stage struct {
	Name string
	Design
}

// Waterfall returns the designs from the published one to the tuned one, with one
// more lever in each, of those that apply. Long steps come first, so that only one
// run is slow.
func Waterfall(method Method, program *problems.ConeProgram) []Stage {
	design := Design{Solver: backend.Adiabatic, Encoding: "min-depth", ProvenSteps: true, DenseCosts: true}
	stages := []Stage{{"published design", design}}
	pull := func(name string, applies bool, change func()) {
		if change(); applies {
			stages = append(stages, Stage{name, design})
		}
	}
	levers, wholeStep := &design.Levers, !method.feasible()
	pull("long steps", true, func() { levers.LongSteps = true })
	pull("iterative refinement", true, func() { levers.Refine = true })
	pull("observed adiabatic constant", true, func() { design.ProvenSteps = false })
	pull("kernel reflection", true, func() { design.Solver = backend.KernelReflection })
	pull("lookup block-encoding", true, func() { design.Encoding, design.DenseCosts = "lookup", false })
	pull("sparse two-sided block-encoding", true, func() { design.Encoding = "sparse" })
	pull("rescaled θ column", method == Infeasible, func() { levers.RescaleTheta = true })
	pull("smaller risk cone", program.WithSmallerRiskCone() != program, func() { design.ReduceRiskCone = true })
	pull("condensed system", wholeStep, func() { levers.Condense = true })
	pull("proximal term", wholeStep, func() { levers.Regularize = true })
	pull("rescaled program", true, func() { levers.RescaleProgram = true })
	pull("equilibration", true, func() { levers.Equilibrate = true })
	pull("projected cone equations", len(program.Cones) < len(program.C), func() { levers.Project = true })
	pull("predictor–corrector", true, func() { levers.PredictorCorrector = true })
	pull("warm start", true, func() { levers.WarmStart = true })
	pull("lean read-out", true, func() { levers.LeanReadout = true })
	return stages
}
