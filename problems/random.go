package problems

import "math/rand/v2"

// Each generator draws from its own stream, so that one seed can serve them all.
const (
	priceStream = iota + 1
	tickerStream
	sampleStream
	graphStream
	roundingStream
	exampleStream
)

func newRandom(seed, stream uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, stream)) }

func normalVector(random *rand.Rand, length int) []float64 {
	vector := make([]float64, length)
	for i := range vector {
		vector[i] = random.NormFloat64()
	}
	return vector
}
