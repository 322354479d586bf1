package phasepoly

import (
	"math"
	"math/rand/v2"
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

const (
	// MinReducible is the least number of distinct parities that can be shortened:
	// two lists for one operator differ in at least 15.
	MinReducible = 8
	// MaxParities is the longest list that a descent takes: each step lists all pairs.
	MaxParities = 1200
	// batchAbove is the length past which a list is first shortened in batches.
	batchAbove = 400
)

const (
	// Reduce repeats a descent that gained, within these limits.
	maxRestarts  = 24
	restartSteps = 4e8

	// Search has a fixed number of explorers, whatever the number of cores. After
	// each round the worse half takes over the state of the better.
	explorers = 8
	rounds    = 6
	// stepsPerQuintic times the fifth power of a list's length bounds its search.
	stepsPerQuintic = 5
	// plateauSteps is how many moves in a row may gain nothing.
	plateauSteps = 12
	// promisingMargin is how far from the best a list may be to earn those moves.
	promisingMargin = 2
)

// Parity is the set of variables that a T gate acts on the sum of.
type Parity = gf2.Vector

// policies are taken in turn. The best move of all is usually the best to make,
// but a narrower choice leads to more places.
var policies = [...]policy{{math.MaxInt, true}, {100, true}, {math.MaxInt, false}, {100, false}}

// prepare returns a copy of the parities, less what is cheap to remove.
func prepare(parities []Parity, variables int, budget *work.Budget) []Parity {
	points := cancelPairs(slices.Clone(parities))
	if len(points) > batchAbove {
		return batchDescend(points, variables, budget)
	}
	return points
}

// Reduce returns parities for the same operator, up to Clifford gates, and no
// more of them: the best of a few greedy descents.
func Reduce(parities []Parity, variables int, rng *rand.Rand, budget *work.Budget) []Parity {
	points := prepare(parities, variables, budget)
	if len(points) < MinReducible || len(points) > MaxParities {
		return points
	}
	d := descent{policy: policies[0], variables: variables, rng: rng, budget: budget}
	best := d.descend(points, 0)
	if len(best) == len(points) {
		return best
	}
	budget.Within(min(restartSteps, budget.Left()/4), func(part *work.Budget) {
		d.budget = part
		// Small lists have few ways down.
		for i := 1; i < min(maxRestarts, len(points)/2) && !part.Exhausted(); i++ {
			d.policy = policies[i%2]
			best = shorter(best, d.descend(points, 0))
		}
	})
	return best
}

// Search is Reduce with far more work, on all cores. It also makes moves that
// gain nothing, and starts from other decompositions into CCZ gates.
func Search(parities []Parity, variables int, rng *rand.Rand, budget *work.Budget) []Parity {
	points := prepare(parities, variables, budget)
	m := int64(len(points))
	if m < MinReducible || m > MaxParities {
		return points
	}
	d := descent{policy: policies[0], variables: variables, rng: rng, budget: budget}
	if _, movable := d.step(points); !movable {
		return points
	}
	team := make([]explorer, explorers)
	first, flips := d.descend(points, 0), newFlipWalk(points, variables, budget)
	for i := range team {
		if team[i] = (explorer{start: points, best: first}); i%2 == 0 {
			team[i].flips = flips
		}
	}
	steps := min(budget.Left(), stepsPerQuintic*m*m*m*m*m) / rounds
	for range rounds {
		budget.Within(steps, func(part *work.Budget) {
			team = work.Parallel(part, rng, explorers, func(i int, b *work.Budget, rng *rand.Rand) explorer {
				return team[i].explore(&descent{variables: variables, rng: rng, budget: b})
			})
		})
		slices.SortStableFunc(team, func(a, b explorer) int { return a.rank() - b.rank() })
		copy(team[explorers/2:], team)
	}
	return slices.MinFunc(team, func(a, b explorer) int { return len(a.best) - len(b.best) }).best
}

// explorer is one line of a search. Copies share nothing that changes.
type explorer struct {
	start, best []Parity
	// flips, if set, offers starts of its own.
	flips *flipWalk
	// advancing is whether flips has just found a shorter sum.
	advancing bool
}

// rank is low for the explorers to keep. A walk needs several rounds before it
// pays, so it is kept while it advances.
func (e explorer) rank() int {
	if e.advancing {
		return len(e.flips.best[0]) - maxProducts
	}
	return len(e.best)
}

func (e explorer) explore(d *descent) explorer {
	if e.flips != nil {
		before := len(e.flips.best[0])
		e.flips = e.flips.clone()
		d.budget.Within(d.budget.Left()/2, func(half *work.Budget) { e.flips.walk(d.rng, half) })
		e.advancing = len(e.flips.best[0]) < before
	}
	for attempt := 0; !d.budget.Exhausted(); attempt++ {
		d.policy = policies[d.rng.IntN(len(policies))]
		switch {
		case attempt%16 == 1:
			e.best = d.descend(e.best, plateauSteps)
		case e.flips != nil:
			// Sums a little longer than the best often descend further.
			d.budget.Within(flipsBetweenDescents, func(part *work.Budget) { e.flips.walk(d.rng, part) })
			sum := [...][3][]uint64{e.flips.best, e.flips.factors}[attempt%2]
			e.best = shorter(d.descend(paritiesOf(sum), 0), e.best)
		default:
			if points := d.descend(e.start, 0); len(points) <= len(e.best)+promisingMargin {
				e.best = shorter(d.descend(points, plateauSteps), e.best)
			}
		}
	}
	return e
}

// flipsBetweenDescents is enough work to reach another sum of the same length.
const flipsBetweenDescents = 5e5

func shorter(first, second []Parity) []Parity {
	if len(second) < len(first) {
		return second
	}
	return first
}
