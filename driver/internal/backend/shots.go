package backend

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// drawShots draws a multinomial sample. The probability that the outcomes leave
// over is that of a failed herald.
func drawShots(random *rand.Rand, probabilities Outcomes, shots float64) Outcomes {
	rest := 1.0
	draw := func(chances []float64) []float64 {
		if chances == nil {
			return nil
		}
		counts := make([]float64, len(chances))
		for i, p := range chances {
			counts[i] = Binomial(random, shots, p/max(rest, p))
			shots, rest = shots-counts[i], rest-p
		}
		return counts
	}
	return Outcomes{draw(probabilities.Plus), draw(probabilities.Minus)}
}

const (
	// normalVariance is the variance from which a normal draw stands for a binomial.
	normalVariance = 1e6
	// maxExactTrials is where the log-gamma terms of an exact draw lose their digits.
	maxExactTrials = 1e11
)

// Binomial draws the number of successes in n trials, for any whole n.
func Binomial(random *rand.Rand, n, p float64) float64 {
	switch variance := n * p * (1 - p); {
	case n <= 0 || !(p > 0):
		return 0
	case p >= 1:
		return n
	case p > 0.5:
		return n - Binomial(random, n, 1-p)
	case variance > normalVariance:
		return math.Round(n*p + math.Sqrt(variance)*random.NormFloat64())
	case n > maxExactTrials:
		return distuv.Poisson{Lambda: n * p, Src: random}.Rand()
	}
	return distuv.Binomial{N: n, P: p, Src: random}.Rand()
}
