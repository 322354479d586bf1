package ipm

import "qcompile/driver/internal/backend"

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
// more lever in each. Long steps come first, so that only one run is slow.
func Waterfall() []Stage {
	design := Design{Solver: backend.Adiabatic, Encoding: "min-depth", ProvenSteps: true, DenseCosts: true}
	stages := []Stage{{"published design", design}}
	for _, lever := range []struct {
		name string
		pull func()
	}{
		{"long steps", func() { design.Levers.LongSteps = true }},
		{"iterative refinement", func() { design.Levers.Refine = true }},
		{"observed adiabatic constant", func() { design.ProvenSteps = false }},
		{"kernel reflection", func() { design.Solver = backend.KernelReflection }},
		{"lookup block-encoding", func() { design.Encoding, design.DenseCosts = "lookup", false }},
		{"sparse two-sided block-encoding", func() { design.Encoding = "sparse" }},
		{"rescaled θ column", func() { design.Levers.RescaleTheta = true }},
		{"equilibration", func() { design.Levers.Equilibrate, design.Levers.RescaleProgram = true, true }},
		{"smaller risk cone", func() { design.ReduceRiskCone = true }},
		{"condensed system", func() { design.Levers.Condense = true }},
		{"projected cone equations", func() { design.Levers.Project = true }},
		{"predictor–corrector", func() { design.Levers.PredictorCorrector = true }},
		{"warm start", func() { design.Levers.WarmStart = true }},
		{"lean read-out", func() { design.Levers.LeanReadout = true }},
	} {
		lever.pull()
		stages = append(stages, Stage{lever.name, design})
	}
	return stages
}
