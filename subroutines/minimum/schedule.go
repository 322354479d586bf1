package minimum

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
)

const (
	// growth is the factor by which the limit on Grover steps rises after a miss.
	growth = 1.2
	// missChance bounds the chance that an attempt at the full limit misses a
	// candidate that exists (Boyer, Brassard, Høyer and Tapp, quant-ph/9605034).
	missChance = 0.75
)

// Attempt runs one search circuit, with the given number of Grover steps, for
// something better than the best so far. It reports whether it found that.
type Attempt func(steps int64) (found bool, err error)

// Schedule chooses the Grover steps of a search that does not know how many
// candidates are marked.
type Schedule struct {
	// Candidates is the reciprocal of the least weight that a candidate has.
	Candidates int
	// Failure bounds the chance that a search gives up on a candidate that exists.
	Failure float64
	Random  *rand.Rand
}

// Search makes attempts until one succeeds, or until so many have missed that
// there is nothing to find.
func (s Schedule) Search(ctx context.Context, attempt Attempt) (found bool, err error) {
	if s.Candidates < 1 || !(s.Failure > 0 && s.Failure < 1) {
		return false, fmt.Errorf("cannot search %d candidates with failure chance %g", s.Candidates, s.Failure)
	}
	full := math.Sqrt(float64(s.Candidates))
	for limit, doubt := 1.0, 1.0; doubt > s.Failure; limit = min(growth*limit, full) {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if found, err := attempt(s.Random.Int64N(int64(math.Ceil(limit)))); found || err != nil {
			return found, err
		}
		if limit == full {
			doubt *= missChance
		}
	}
	return false, nil
}

// Minimize searches again and again, as long as that finds something better. The
// first attempt should accept any candidate.
func (s Schedule) Minimize(ctx context.Context, attempt Attempt) error {
	// Each search lands on a random better candidate, so about ln n are expected.
	s.Failure /= 1 + math.Log(float64(max(s.Candidates, 1)))
	for {
		if found, err := s.Search(ctx, attempt); !found {
			return err
		}
	}
}
