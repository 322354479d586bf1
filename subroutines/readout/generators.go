package readout

import (
	"slices"

	"qcompile/subroutines/logic"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/spec"
)

// Generators returns the registry's entries for tomography.
func Generators() []spec.Generator {
	solvers := qlss.Generators()
	generator := solvers[slices.IndexFunc(solvers, func(g spec.Generator) bool { return g.Name == "qlss" })]
	solve := generator.Build

	generator.Name, generator.Summary = "tomography", "the sign circuit that reads out a solver's state"
	generator.Map = "Takes zero to (u + w)/2 beside `branch` 0 and (u − w)/2 beside `branch` 1, " +
		"where w is the state of `qlss` and u is uniform over all of `data`."
	generator.Source = "Kerenidis and Prakash, arXiv:1808.09266; Dalzell et al., arXiv:2211.12489"
	generator.Checks = []spec.Request{generator.Checks[0], generator.Checks[len(generator.Checks)-1]}
	generator.Build = func(request spec.Request) (spec.Circuit, error) {
		solver, err := solve(request)
		if err != nil {
			return spec.Circuit{}, err
		}
		return againstUniform(solver, request.Options)
	}
	return []spec.Generator{generator, productGenerator()}
}

func againstUniform(solver spec.Circuit, options spec.Options) (spec.Circuit, error) {
	size := 1 << solver.Routine.Port(spec.DataPort).Len
	uniform, err := logic.Uniform(size, options)
	if err != nil {
		return spec.Circuit{}, err
	}
	// A power of two needs only Hadamard gates, which add no error.
	uniform.Eps = 0
	circuit := Interfere(qlss.Solution{Routine: solver.Routine, Eps: solver.Contract.Eps}, uniform)
	column := func(int) []spec.Amplitude {
		both := make([]float64, 2*size)
		for i := range both {
			both[i] = 0.5 / uniform.Norm
		}
		for _, w := range solver.Contract.Column(0) {
			both[w.Index] += real(w.Value) / 2
			both[size+int(w.Index)] -= real(w.Value) / 2
		}
		return spec.RealAmplitudes(both)
	}
	return spec.Circuit{Routine: circuit.Routine, Contract: spec.Contract{
		Ports: []string{spec.DataPort, BranchPort}, Inputs: 1, Column: column, Heralded: true, Eps: circuit.Eps,
	}}, nil
}
