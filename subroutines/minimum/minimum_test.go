package minimum

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/spec"
)

func TestGeneratorsMeetTheirContracts(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestComparisonIsThatOfTheMedian(t *testing.T) {
	const bits = 3
	random := rand.New(rand.NewPCG(1, 1))
	for _, thresholds := range [][]uint64{{0}, {5}, {8}, {3, 8, 0}} {
		for _, copies := range []int{1, 3, 5, 7, 9} {
			b := ir.NewBuilder("")
			b.Port(spec.DataPort, 2)
			comparison, err := compare(Source{Routine: b.Build(), Precision: Precision{bits, copies}}, thresholds, "")
			if err != nil {
				t.Fatal(err)
			}
			for range 20 {
				values, packed := make([]uint64, copies), uint64(0)
				for i := range values {
					values[i] = random.Uint64N(1 << bits)
					packed |= values[i] << (bits * i)
				}
				slices.Sort(values)
				candidate := random.IntN(3)
				state := circuittest.Run(t, comparison, simulate.Values{spec.DataPort: uint64(candidate), amplitude.ValuePort: packed})
				want := values[copies/2] < thresholds[candidate%len(thresholds)]
				if got := state.Probabilities("target")[1] > 0.5; got != want {
					t.Fatalf("values %v, candidate %d of %v: got %v", values, candidate, thresholds, got)
				}
			}
		}
	}
}

func TestMinimizeFindsTheLeastInAboutRootNSteps(t *testing.T) {
	const trials, failure = 400, 0.01
	random := rand.New(rand.NewPCG(2, 2))
	for _, n := range []int{1, 2, 3, 4, 100, 1 << 20} {
		misses, total := 0, 0.0
		for range trials {
			// The candidates are their own ranks, so as many are marked as the best's rank.
			best := n
			err := Schedule{n, failure, random}.Minimize(t.Context(), func(steps int64) (bool, error) {
				total += float64(steps)
				amplified := math.Sin(float64(2*steps+1) * math.Asin(math.Sqrt(float64(best)/float64(n))))
				if random.Float64() >= amplified*amplified {
					return false, nil
				}
				best = random.IntN(best)
				return true, nil
			})
			if err != nil {
				t.Fatal(err)
			}
			misses += min(best, 1)
		}
		// Dürr and Høyer's budget of 22.5√n is for a failure chance of ½.
		if mean := total / trials / math.Sqrt(float64(n)); misses > trials*failure || mean > 22.5 {
			t.Errorf("%d candidates: %d misses, in %.1f√n steps", n, misses, mean)
		}
	}
}

func TestNewPrecision(t *testing.T) {
	// With q = 1 − 8/π², a majority of 3 fails with chance 3q² − 2q³ = 0.094.
	for failure, want := range map[float64]Precision{0.19: {8, 1}, 0.1: {8, 3}, 0.09: {8, 5}} {
		if got, err := NewPrecision(0.01, failure); got != want || err != nil {
			t.Errorf("failure %g: got %v, %v", failure, got, err)
		}
	}
	if _, err := NewPrecision(1e-20, 0.1); err == nil {
		t.Error("an angle to 1e-20 was accepted")
	}
}
