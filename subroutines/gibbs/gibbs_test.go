package gibbs

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

func TestGeneratorsMeetTheirContracts(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestExponentialIsWithinItsErrorAtAnyBound(t *testing.T) {
	for _, bound := range []float64{1, 3.7, 40, measuredBound, 1500} {
		for _, eps := range []float64{0.3, 1e-3, 1e-7, MinEps} {
			x, err := NewExponential(t.Context(), bound, eps)
			if err != nil {
				t.Fatal(err)
			}
			p := synth.Interpolate(x.series.At, 1<<int(math.Log2(float64(4*x.Calls+64))))[:x.Calls+1]
			for energy := float64(MinEnergy); energy <= bound; energy = energy*1.01 + 0.003 {
				if miss := math.Abs(p.At(energy/bound) - math.Exp(-energy/2)/x.Alpha); miss > eps {
					t.Fatalf("bound %g, eps %g, degree %d: off by %g at %g", bound, eps, x.Calls, miss, energy)
				}
			}
			if rate := float64(x.Calls) / bound / math.Log(1/eps); rate > 1.7 {
				t.Errorf("bound %g, eps %g: the degree is %.2f times bound·ln(1/eps)", bound, eps, rate)
			}
		}
	}
}

// The expected values come from a Padé exponential, which shares no code with
// the contracts' eigendecomposition.
func TestTracesAgreeWithTheMatrixExponential(t *testing.T) {
	h := mat.NewDense(3, 3, []float64{2, 0.5, 0, 0.5, 3, -1, 0, -1, 2.5})
	observables := []*mat.Dense{
		mat.NewDense(3, 3, []float64{0, 1, 0, 1, 0, 0.3, 0, 0.3, -1}),
		mat.NewDense(3, 3, []float64{1, 0, 0, 0, 0, 0, 0, 0, 0}),
		mat.NewDense(3, 3, []float64{0, 0, 2, 0, 1, 0, 2, 0, 0}),
	}
	const eps = 1e-7
	// A bound above the normalisation makes the encoding be damped.
	recipe, err := NewRecipe(t.Context(), 5, spec.Options{Eps: eps})
	if err != nil {
		t.Fatal(err)
	}
	encode := func(a mat.Matrix) spec.BlockEncoding {
		e, err := blockenc.New(a, "multiplexed", recipe.Encoding)
		if err != nil {
			t.Fatal(err)
		}
		return e
	}
	state, err := recipe.Build(t.Context(), encode(h), false)
	if err != nil || state.Eps > eps {
		t.Fatalf("error %g, %v", state.Eps, err)
	}
	encodings := []spec.BlockEncoding{encode(observables[0]), encode(observables[1]), encode(observables[2])}
	traces, err := Traces(state, encodings)
	if err != nil {
		t.Fatal(err)
	}
	var negated, weights, product mat.Dense
	negated.Scale(-1, h)
	weights.Exp(&negated)
	for index := range 2 * len(observables) {
		product.Mul(observables[index/2], &weights)
		signed := float64(1-2*(index%2)) * product.Trace() / encodings[index/2].Alpha
		want := (weights.Trace() + signed) / 2 / (state.Alpha * state.Alpha)
		final := circuittest.Run(t, traces.Routine, simulate.Values{amplitude.IndexPort: uint64(index)})
		if got := final.Probabilities(spec.BlockPort)[0]; math.Abs(got-want) > eps {
			t.Errorf("index %d succeeds with chance %.9f, not %.9f", index, got, want)
		}
	}
}
