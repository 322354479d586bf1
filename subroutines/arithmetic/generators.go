package arithmetic

import (
	"math"
	"math/cmplx"

	"qcompile/ir"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

const (
	// maxWidth bounds the registers of a circuit that is asked for by name.
	maxWidth      = 1 << 12
	source        = "Gidney, arXiv:1709.06648"
	carryAncillas = "The carries are erased by measurement, and their qubits end in zero."
)

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	adders := []string{"ripple", "lookahead"}
	return []spec.Generator{{
		Name: "adder", Summary: "addition of two registers of --size qubits",
		Map:      "|a⟩|s⟩ to |a⟩|s + a mod 2^n⟩, on addend and sum.",
		Ancillas: carryAncillas, Source: source + "; Draper, Kutin, Rains and Svore, arXiv:quant-ph/0406142",
		Styles: adders, Build: buildAdder, Checks: entry.CheckStyles(adders, 1, 3, 4), CostSizes: []int{8, 32, 128},
	}, {
		Name: "comparator", Summary: "comparison of two registers of --size qubits",
		Map:      "Flips target where left < right, as unsigned numbers.",
		Ancillas: carryAncillas, Source: source,
		Build: buildComparator, Checks: entry.Checks("", "", 1, 2, 3), CostSizes: []int{8, 32, 128},
	}, {
		Name: "phase-adder", Summary: "a phase by the value of a register of --size qubits",
		Map:      "|a⟩ to exp(2πia/2^n)|a⟩ on angle, by adding a into a phase gradient.",
		Ancillas: "The gradient is prepared first and unprepared last. " + carryAncillas, Source: source,
		Build:     buildPhaseAdder,
		Checks:    append(entry.Checks("", spec.TCount, 4), entry.Checks("", spec.TDepth, 5)...),
		CostSizes: []int{8, 16, 32},
	}}
}

func buildAdder(request spec.Request) (spec.Circuit, error) {
	r, adders := entry.Read(request, maxWidth), rippleAdder
	if r.Style == "lookahead" {
		adders = lookaheadAdder
	}
	n := r.Size
	return entry.Permutation(adders.Get(n), func(j uint64) uint64 {
		addend, sum := j%(1<<n), j>>n
		return addend | (sum+addend)%(1<<n)<<n
	}), r.Err
}

func buildComparator(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, maxWidth)
	n := r.Size
	return entry.Permutation(comparator.Get(n), func(j uint64) uint64 {
		if left, right := j%(1<<n), j>>n%(1<<n); left < right {
			return j ^ 1<<(2*n)
		}
		return j
	}), r.Err
}

func buildPhaseAdder(request spec.Request) (spec.Circuit, error) {
	r := entry.Read(request, ir.MaxGradient)
	routine := gradientAdder.Get(gradientUse{r.Size, r.Minimize == spec.TDepth})
	return entry.Exactly(routine, func(j uint64) spec.Amplitude {
		return spec.Amplitude{Index: j, Value: cmplx.Rect(1, math.Ldexp(2*math.Pi*float64(j), -r.Size))}
	}), r.Err
}
