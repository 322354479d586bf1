package phasepoly

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

const (
	// maxNullSamples is how many null subsets one step combines.
	maxNullSamples = 12
	// maxCombinations is how many combinations of subsets are scored for a shift.
	maxCombinations = 32
	// maxScoredPairs leaves a bit of a word for the origin.
	maxScoredPairs = 63
	// stepOverhead is the work of a step on however few points.
	stepOverhead = 2000
)

// move adds shift to the points of a subset, and saves gain of them.
type move struct {
	shift  gf2.Vector
	subset bitset
	gain   int
}

// policy says how a descent chooses its moves.
type policy struct {
	// breadth is how many gainful shifts a step compares.
	breadth int
	// nullFirst takes the moves of TOHPE, which are cheap to find, while there are any.
	nullFirst bool
}

// descent holds the state of a search, and storage that its steps reuse.
type descent struct {
	policy
	variables int
	rng       *rand.Rand
	budget    *work.Budget

	moments moments
	shifts  shifts
	splits  []uint64
}

// descend makes gainful moves until there is none, even after some that gain nothing.
func (d *descent) descend(points []gf2.Vector, plateau int) []gf2.Vector {
	for idle := 0; len(points) <= MaxParities; {
		best, found := d.step(points)
		if idle++; best.gain > 0 {
			idle = 0
		}
		if !found || best.gain < 0 || idle > plateau {
			break
		}
		points = best.apply(points)
	}
	return points
}

// step returns the best move that it finds, which may gain nothing.
func (d *descent) step(points []gf2.Vector) (best move, found bool) {
	points = append(slices.Clip(points), gf2.Vector{})
	d.budget.Spend(stepOverhead)
	if !d.moments.factor(points, d.variables, d.budget) {
		return move{}, false
	}
	d.shifts.group(points, d.budget)
	null := d.sampleNull()
	if d.nullFirst && len(null) > 0 {
		if best, found = d.scan(null, false); found && best.gain > 0 {
			return best, true
		}
	}
	d.moments.digest(d.rng, d.budget)
	return d.scan(null, true)
}

func (d *descent) sampleNull() []bitset {
	null := d.moments.null
	d.rng.Shuffle(len(null), func(i, j int) { null[i], null[j] = null[j], null[i] })
	kept := min(len(null), maxNullSamples)
	for _, rest := range null[kept:] {
		if d.rng.IntN(2) == 0 {
			null[d.rng.IntN(kept)].xor(rest)
		}
	}
	return null[:kept:kept]
}

// scan tries shifts in random order, and returns the best move, with ties drawn by lot.
func (d *descent) scan(null []bitset, solve bool) (best move, found bool) {
	var pairs []pair
	subsets := slices.Clone(null)
	points, gainful, ties := d.moments.points, 0, 0
	for i := 0; i < len(d.shifts.heads) && gainful < d.breadth; i++ {
		// A shift of one pair saves at most its two points.
		if i >= d.shifts.shared && best.gain >= 2 || i%64 == 0 && d.budget.Exhausted() {
			break
		}
		pairs = d.shifts.draw(i, d.rng, pairs[:0])
		shift := points[pairs[0].a].Xor(points[pairs[0].b])
		if subsets = subsets[:len(null)]; solve {
			subsets = d.moments.subsetsFor(shift, pairs, subsets, d.budget)
		}
		if len(subsets) == 0 {
			continue
		}
		choice, gain := d.combine(subsets, pairs)
		if gain > 0 {
			gainful++
		}
		if !found || gain > best.gain {
			found, best.gain, ties = true, gain, 0
		}
		if gain == best.gain {
			if ties++; d.rng.IntN(ties) == 0 {
				best.shift, best.subset = shift, sumOf(subsets, choice)
			}
		}
	}
	return best, found
}

// combine chooses among the sums of subsets one that parts many pairs.
func (d *descent) combine(subsets []bitset, pairs []pair) (choice uint64, gain int) {
	subsets, pairs = subsets[:min(len(subsets), 64)], pairs[:min(len(pairs), maxScoredPairs)]
	origin := len(d.moments.points) - 1
	d.splits = d.splits[:0]
	for _, subset := range subsets {
		split := subset.bit(origin) << maxScoredPairs
		for k, p := range pairs {
			split |= (subset.bit(int(p.a)) ^ subset.bit(int(p.b))) << k
		}
		d.splits = append(d.splits, split)
	}
	// The origin is free, so parting it from a point saves one. Moving it
	// anywhere else costs one. Its pair is the latest, and so the first.
	withOrigin := int(pairs[0].b) == origin
	var current, split uint64
	gain = -2
	tries := min(maxCombinations, 1<<min(len(subsets), 8)+2*len(pairs), 4<<min(len(pairs), 8))
	for range tries {
		k := d.rng.IntN(len(subsets))
		current, split = current^1<<k, split^d.splits[k]
		saved := 2 * bits.OnesCount64(split&(1<<maxScoredPairs-1))
		if withOrigin {
			saved -= int(split & 1)
		} else {
			saved -= int(split >> maxScoredPairs)
		}
		if saved > gain && current != 0 {
			choice, gain = current, saved
		}
	}
	d.budget.Spend(30 + 2*len(subsets)*len(pairs) + 6*tries)
	return choice, gain
}

func sumOf(subsets []bitset, choice uint64) bitset {
	sum := make(bitset, len(subsets[0]))
	for ; choice != 0; choice &= choice - 1 {
		sum.xor(subsets[bits.TrailingZeros64(choice)])
	}
	return sum
}

func (m move) apply(points []gf2.Vector) []gf2.Vector {
	moved := append(slices.Clone(points), gf2.Vector{})
	for i := range moved {
		if m.subset.bit(i) == 1 {
			moved[i] = moved[i].Xor(m.shift)
		}
	}
	return cancelPairs(moved)
}

// cancelPairs sorts points in place, and drops the origin and equal pairs.
func cancelPairs(points []gf2.Vector) []gf2.Vector {
	slices.SortFunc(points, gf2.Compare)
	kept := points[:0]
	for _, point := range points {
		switch {
		case len(kept) > 0 && kept[len(kept)-1] == point:
			kept = kept[:len(kept)-1]
		case !point.IsZero():
			kept = append(kept, point)
		}
	}
	return kept
}
