package simulate_test

import (
	"maps"
	"math"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

func TestShotsFollowTheirProbabilities(t *testing.T) {
	// The first bit is 1 with chance 0.36, and then turns the second from 0 to a coin toss.
	feedForward := ir.NewBuilder("feed forward")
	q, first, second := feedForward.Port("data", 2), feedForward.Output("first", 1), feedForward.Output("second", 2)
	feedForward.Measure(q.At(0), first)
	feedForward.If(first, gates.H, q.At(1))
	feedForward.Measure(q.At(1), second+1)

	bare := ir.NewBuilder("no outputs")
	bare.CX(bare.Port("data", 2).At(0), bare.Port("other", 1).At(0))

	const shots = 100_000
	for r, want := range map[*ir.Routine]map[string]float64{
		feedForward.Build(): {"00 0": 0.64, "00 1": 0.18, "10 1": 0.18},
		bare.Build():        {"0 00": 0.64, "1 01": 0.36},
	} {
		forEachMethod(t, func(t *testing.T, options simulate.Options) {
			input := onData([]complex128{0.8, 0.6})
			counts, total := must(simulate.Sample(t.Context(), r, input, shots, options)), int64(0)
			for result, chance := range want {
				if total += counts[result]; math.Abs(float64(counts[result])-shots*chance) > 4*math.Sqrt(shots*chance*(1-chance)) {
					t.Errorf("%s: got %v, want the chances %v", r.Name(), counts, want)
				}
			}
			if again := must(simulate.Sample(t.Context(), r, input, shots, options)); total != shots || !maps.Equal(again, counts) {
				t.Errorf("%s: got %v, and then %v", r.Name(), counts, again)
			}
		})
	}
}
