package driver

import (
	"testing"

	"qcompile/passes"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

func TestChosenStyleIsTheCheapest(t *testing.T) {
	generator, _ := subroutines.Find("qram")
	chosen := map[string]bool{}
	for objective, figure := range map[spec.Objective]func(passes.Resources) int64{
		spec.TCount: func(r passes.Resources) int64 { return r.TCount.Int64() },
		spec.TDepth: func(r passes.Resources) int64 { return r.TDepth.Int64() },
		spec.Qubits: func(r passes.Resources) int64 { return int64(r.Qubits) },
	} {
		cost := func(style string) (string, int64) {
			request := spec.Request{Options: spec.Options{Eps: 1e-6, Minimize: objective}, Style: style, Size: 256}
			circuit, err := Build(t.Context(), generator, request, Variant{})
			if err != nil {
				t.Fatal(err)
			}
			resources, err := passes.Count(t.Context(), circuit.Routine)
			if err != nil {
				t.Fatal(err)
			}
			return circuit.Style, figure(resources)
		}
		best, least := cost("")
		chosen[best] = true
		for _, style := range generator.Styles {
			if _, other := cost(style); other < least {
				t.Errorf("%s: %s costs %d, but %s was chosen at %d", objective, style, other, best, least)
			}
		}
	}
	if len(chosen) < 2 {
		t.Errorf("every objective chose from %v", chosen)
	}
}

func TestGradientFitsInTheError(t *testing.T) {
	generator, _ := subroutines.Find("state-prep")
	request := spec.Request{Options: spec.Options{Eps: 1e-3}, Style: "lookup", Size: 5}
	circuit, err := Build(t.Context(), generator, request, Variant{})
	if err != nil {
		t.Fatal(err)
	}
	if circuit.Routine.Port("gradient").Len == 0 || circuit.Routine.NeedsGradient() || circuit.Contract.Eps > request.Eps {
		t.Errorf("ports %v with the bound %g; want a gradient supplied within %g", circuit.Routine.Ports(), circuit.Contract.Eps, request.Eps)
	}
}
