package logic

import (
	"cmp"
	"math"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

const (
	// maxGateQubits bounds the size of a gate that is asked for by name.
	maxGateQubits = 1 << 24
	andSource     = "Gidney, arXiv:1709.06648"
	treeAncillas  = "The tree of ANDs is erased by measurement, and its qubits end in zero."
)

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	return []spec.Generator{{
		Name: "and", Summary: "the AND of two qubits, into a new one",
		Map:      "|a, b⟩|0⟩ to |a, b⟩|a∧b⟩, on controls and target.",
		Ancillas: "The target must start in zero. The adjoint clears it by measurement, with no T gate.",
		Source:   andSource, Build: buildAnd, Checks: entry.Checks("", "", 0),
	}, {
		Name: "toffoli", Summary: "an X gate with --size controls (2)",
		Map:      "Flips target where every qubit of controls is 1.",
		Ancillas: treeAncillas, Source: "Jones, arXiv:1212.5069; " + andSource,
		Build: buildToffoli, Checks: entry.Checks("", "", 1, 2, 5), CostSizes: []int{2, 16, 1024},
	}, {
		Name: "reflection", Summary: "the reflection about zero, on --size qubits",
		Map:      "I − 2|0⟩⟨0| on data.",
		Ancillas: treeAncillas, Source: andSource,
		Build: buildReflection, Checks: entry.Checks("", "", 1, 4, 5), CostSizes: []int{4, 16, 1024},
	}, {
		Name: "uniform", Summary: "the equal superposition of --size states",
		Map:      "|0⟩ to (|0⟩ + … + |n−1⟩)/√n on data, for any n.",
		Ancillas: "None.", Source: "Shukla and Vedula, arXiv:2306.11747",
		Build: buildUniform, Checks: entry.Checks("", "", 6, 8, 13), CostSizes: []int{6, 1000, 1024},
	}}
}

func buildAnd(request spec.Request) (spec.Circuit, error) {
	b := ir.NewBuilder("AND")
	controls, target := b.Port("controls", 2), b.PortAs("target", 1, ir.Fresh)
	b.Gate(gates.And, controls.At(0), controls.At(1), target.At(0))
	circuit := entry.Permutation(b.Build(), flipWhereAll(2))
	circuit.Contract.Inputs = 4
	return circuit, request.Check()
}

func buildToffoli(request spec.Request) (spec.Circuit, error) {
	request.Size = cmp.Or(request.Size, 2)
	r := entry.Read(request, maxGateQubits)
	return entry.Permutation(multiX.Get(r.Size), flipWhereAll(r.Size)), r.Err
}

func flipWhereAll(controls int) func(uint64) uint64 {
	return func(j uint64) uint64 {
		if all := uint64(1)<<controls - 1; j&all == all {
			return j ^ 1<<controls
		}
		return j
	}
}

func buildReflection(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, maxGateQubits)
	return entry.Exactly(reflection.Get(r.Size), func(j uint64) spec.Amplitude {
		if j == 0 {
			return spec.Amplitude{Value: -1}
		}
		return spec.Amplitude{Index: j, Value: 1}
	}), r.Err
}

func buildUniform(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, math.MaxInt)
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	p, err := Uniform(r.Size, r.Options)
	// The state is written out only if it is checked, as it may be vast.
	column := func(int) []spec.Amplitude {
		return spec.RealAmplitudes(slices.Repeat([]float64{1 / math.Sqrt(float64(r.Size))}, r.Size))
	}
	claim := spec.Contract{Ports: []string{spec.DataPort}, Inputs: 1, Column: column, Eps: p.Eps}
	return spec.Circuit{Routine: p.Routine, Contract: claim}, err
}
