package stateprep

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

func randomVector(n int) []float64 {
	v, random := make([]float64, n), rand.New(rand.NewPCG(uint64(n), 0))
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

func prepared(t testing.TB, v []float64, style string, opts spec.Options) spec.StatePrep {
	t.Helper()
	p, err := New(v, style, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestGenerators(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestSignsZerosAndLengths(t *testing.T) {
	vectors := [][]float64{
		{-3}, {0, -1}, {-1, 0, 0}, {0, 0, 0, 0, -2}, {math.Copysign(0, -1), 0, 1, 1}, {1, 1, 1, 1},
		{1e-200, -2e-200, 5e-324}, {1e200, 1, -1e200}, randomVector(300),
	}
	for n := 1; n <= 20; n++ {
		vectors = append(vectors, randomVector(n))
	}
	for _, v := range vectors {
		circuittest.Check(t, prepared(t, v, "multiplexed", spec.Options{Eps: 1e-11}).Claiming(v))
		for _, opts := range []spec.Options{{Eps: 0.02}, {Eps: 1e-11}, {Eps: 1e-5, Minimize: spec.Qubits}} {
			circuittest.Check(t, prepared(t, v, "lookup", opts).Claiming(v))
		}
	}
}

// The simulator otherwise stands a phase in for the gradient.
func TestLookupWithTheGradientStored(t *testing.T) {
	v := randomVector(6)
	p := prepared(t, v, "lookup", spec.Options{Eps: 0.02})
	state, err := simulate.Run(t.Context(), ir.SupplyGradient(p.Routine, 1e-9), nil, simulate.Options{ExpandGradient: true})
	if err != nil {
		t.Fatal(err)
	}
	for i, got := range state.Amplitudes(spec.DataPort)[:len(v)] {
		if want := complex(v[i]/p.Norm, 0); cmplx.Abs(got-want) > p.Eps {
			t.Errorf("amplitude %d is %v, want %v", i, got, want)
		}
	}
}

func TestLongMultiplexorIsAFamily(t *testing.T) {
	v := randomVector(2100)
	circuittest.Check(t, prepared(t, v, "multiplexed", spec.Options{Eps: 1e-11}).Claiming(v))
}

func TestUnitaryOnEveryInput(t *testing.T) {
	for _, minimize := range []spec.Objective{spec.TCount, spec.Qubits} {
		formtest.CheckBranches(t, prepared(t, randomVector(75), "lookup", spec.Options{Eps: 0.1, Minimize: minimize}).Routine)
	}
}

func TestRoundAnglesNeedNoSynthesis(t *testing.T) {
	p := prepared(t, []float64{1, -1, 1, -1, 1, -1, 1, -1}, "multiplexed", spec.Options{Eps: spec.MinEps})
	if got := formtest.Count(t, p.Routine).T; got != 0 {
		t.Errorf("a stabiliser state takes %d T", got)
	}
}

func TestErrorIsNotClaimedBelowRoundoff(t *testing.T) {
	v := randomVector(5)
	for _, style := range []string{"multiplexed", "lookup"} {
		p := prepared(t, v, style, spec.Options{Eps: spec.MinEps})
		if circuittest.Check(t, p.Claiming(v)); p.Eps < 1e-14 || p.Eps > 2e-14 {
			t.Errorf("%s claims the error %g", style, p.Eps)
		}
	}
}

func TestBadInput(t *testing.T) {
	for want, v := range map[string][]float64{
		"has 0 entries": nil, "is zero": {0, 0}, "entry 2": {1, math.Inf(1)}, "scale it": {1e308, 1e308},
	} {
		if _, err := New(v, "lookup", spec.Options{Eps: 0.1}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkBuildAndCount1024(b *testing.B) {
	v := randomVector(1024)
	for b.Loop() {
		p := prepared(b, v, "lookup", spec.Options{Eps: 1e-8})
		b.ReportMetric(float64(formtest.Count(b, p.Routine).T), "T")
	}
}
