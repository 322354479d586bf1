package amplitude

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"
)

// coin samples an ideal circuit, and adds its calls to the total.
func coin(random *rand.Rand, amplitude float64, calls *float64) Sampler {
	return func(steps int64, shots int) (int, error) {
		*calls += float64(shots) * float64(2*steps+1)
		amplified, successes := math.Sin(float64(2*steps+1)*math.Asin(amplitude)), 0
		for range shots {
			if random.Float64() < amplified*amplified {
				successes++
			}
		}
		return successes, nil
	}
}

func TestEstimateKeepsItsConfidenceAtHeisenbergCost(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	const trials, failure = 1000, 0.05
	for _, eps := range []float64{0.1, 1e-3, 1e-10} {
		misses, calls := 0, 0.0
		for trial := range trials {
			amplitude := random.Float64()
			if special := []float64{0, 1, 0.5, math.Sqrt2 / 2, eps}; trial < len(special) {
				amplitude = special[trial]
			}
			found, err := Estimate(t.Context(), coin(random, amplitude, &calls), Goal{Absolute: eps, Failure: failure})
			if err != nil || found.High-found.Low > 2*eps {
				t.Fatalf("amplitude %g to %g: %v, %v", amplitude, eps, found, err)
			}
			if amplitude < found.Low || amplitude > found.High {
				misses++
			}
		}
		t.Logf("eps %g: %d misses, %.1f/eps calls", eps, misses, calls/trials*eps)
		if misses > trials*failure || calls/trials > 25/eps {
			t.Errorf("eps %g: %d misses in %d, at %.3g calls each", eps, misses, trials, calls/trials)
		}
	}
}

func TestEstimateNormStopsAtItsRelativeGoal(t *testing.T) {
	const norm, alpha = 0.02, 50
	var calls float64
	sample := coin(rand.New(rand.NewPCG(2, 2)), norm/alpha, &calls)
	found, err := EstimateNorm(t.Context(), sample, alpha, Goal{Absolute: 1e-9, Relative: 0.01, Failure: 1e-3})
	if err != nil || math.Abs(found.Value()-norm) > 0.01*norm || calls > 100*alpha/(0.01*norm) {
		t.Errorf("found %v in %g calls, error %v", found, calls, err)
	}
}

func TestEstimatePassesOnErrors(t *testing.T) {
	broken := errors.New("broken")
	sample := func(int64, int) (int, error) { return 0, broken }
	if _, err := Estimate(t.Context(), sample, Goal{Absolute: 0.1, Failure: 0.1}); !errors.Is(err, broken) {
		t.Errorf("got %v", err)
	}
	if _, err := Estimate(t.Context(), sample, Goal{Failure: 0.1}); err == nil || errors.Is(err, broken) {
		t.Errorf("an error of 0 gave %v", err)
	}
}
