package phasepoly

import (
	"math/rand/v2"
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

const (
	// MinReducible is the least number of distinct parities that can be shortened:
	// two lists for one operator differ in at least 15.
	MinReducible = 8
	// MaxParities is the longest list that is searched.
	MaxParities = 1200
)

// Parity is the set of variables that a T gate acts on the sum of.
type Parity = gf2.Vector

var greedy = policy{breadth: 1000, nullFirst: true}

// Reduce returns parities for the same operator, up to Clifford gates, and no
// more of them. It makes one greedy descent.
func Reduce(parities []Parity, variables int, rng *rand.Rand, budget *work.Budget) []Parity {
	points := cancelPairs(slices.Clone(parities))
	if len(points) < MinReducible || len(points) > MaxParities {
		return points
	}
	d := descent{policy: greedy, variables: variables, rng: rng, budget: budget}
	return d.descend(points)
}

// Search is Reduce with many descents.
func Search(parities []Parity, variables int, rng *rand.Rand, budget *work.Budget) []Parity {
	return slices.MinFunc(work.Parallel(budget, rng, 8, func(_ int, b *work.Budget, rng *rand.Rand) []Parity {
		return Reduce(parities, variables, rng, b)
	}), func(a, b []Parity) int { return len(a) - len(b) })
}
