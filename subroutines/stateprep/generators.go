package stateprep

import (
	"slices"

	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	return []spec.Generator{{
		Name: "state-prep", Summary: "a real vector, as the amplitudes of a state",
		Map: "|0⟩ to Σ v_i|i⟩/‖v‖ on data.",
		Ancillas: "Work qubits end in zero on every input. The port block, which only min-depth has, " +
			"ends in zero on the zero input alone, so a reflection about the state must cover it.",
		Source: "Möttönen et al., arXiv:quant-ph/0407010; Low, Kliuchnikov and Schaeffer, arXiv:1812.00954; " +
			"Clader et al., arXiv:2206.03505",
		Styles: Styles(),
		Inputs: []spec.Input{{Name: "vector", Kind: spec.VectorFile, Help: "the vector v"}},
		Build:  build, CostSizes: []int{16, 128},
		Checks: slices.Concat(
			entry.CheckStyles(Styles(), 1, 4, 6),
			entry.Checks("lookup", spec.Qubits, 11), entry.Checks("lookup", spec.TDepth, 5),
		),
	}}
}

func build(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, MaxDim)
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	v := r.Vector("vector", r.Size)
	p, err := New(v, r.Style, r.Options)
	return p.Claiming(v), err
}
