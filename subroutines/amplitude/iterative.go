package amplitude

import (
	"context"
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/mathext"
)

const (
	// shotsPerBatch is how many shots are taken between looks at the interval.
	shotsPerBatch = 10
	// minAbsolute keeps the angles' rounding errors far below the interval's width.
	minAbsolute = 1e-14
	// maxShotsPerDepth is reached only if the shots follow no amplitude.
	maxShotsPerDepth = 5000
)

// Sampler runs a state followed by Grover steps, as [Amplify] builds it, and
// returns the number of shots that succeeded.
type Sampler func(steps int64, shots int) (successes int, err error)

// Goal says when an estimate is good enough: once its error is at most Absolute,
// or at most Relative times its value. Absolute must be positive.
type Goal struct {
	Absolute, Relative float64
	// Failure is the chance that the true value is outside the interval found.
	Failure float64
}

// Interval is a confidence interval.
type Interval struct{ Low, High float64 }

// Value returns the middle of the interval.
func (v Interval) Value() float64 { return (v.Low + v.High) / 2 }

// Estimate finds the amplitude with which a state succeeds, by the iterative
// method of Grinko et al. (arXiv:1912.05559) with Clopper–Pearson intervals. It
// takes about 15/error calls to the state's circuit at a failure chance of 0.05.
func Estimate(ctx context.Context, sample Sampler, goal Goal) (Interval, error) {
	if !(goal.Absolute >= minAbsolute && goal.Relative >= 0 && goal.Failure > 0 && goal.Failure < 1) {
		return Interval{}, fmt.Errorf("cannot estimate an amplitude to %g, or %g relative, with failure chance %g",
			goal.Absolute, goal.Relative, goal.Failure)
	}
	depths := max(math.Ceil(math.Log2(math.Pi/(8*goal.Absolute))), 0) + 1
	// Rounding down to a power of two lets estimates share their binomial intervals.
	level := math.Ilogb(goal.Failure / depths)
	angle, depth := Interval{0, math.Pi / 2}, depth{turns: 2}
	for {
		found := Interval{math.Sin(angle.Low), math.Sin(angle.High)}
		allowed := max(goal.Absolute, goal.Relative*found.Low)
		if found.High-found.Low <= 2*allowed {
			return found, nil
		}
		if err := ctx.Err(); err != nil {
			return Interval{}, err
		}
		if depth = depth.next(angle, allowed); depth.shots >= maxShotsPerDepth {
			return Interval{}, fmt.Errorf("%d shots with %d Grover steps did not narrow the amplitude", depth.shots, depth.turns/4)
		}
		successes, err := sample(depth.turns/4, shotsPerBatch)
		if err != nil {
			return Interval{}, err
		}
		if successes < 0 || successes > shotsPerBatch {
			return Interval{}, fmt.Errorf("%d of %d shots are said to have succeeded", successes, shotsPerBatch)
		}
		depth.shots += shotsPerBatch
		depth.successes += successes
		angle = depth.angle(level)
	}
}

// EstimateNorm finds the norm of the vector that a state with the given Alpha
// holds. The goal is in the vector's own units.
func EstimateNorm(ctx context.Context, sample Sampler, alpha float64, goal Goal) (Interval, error) {
	goal.Absolute /= alpha
	found, err := Estimate(ctx, sample, goal)
	return Interval{alpha * found.Low, alpha * found.High}, err
}

// depth is a number of Grover steps, and the shots taken with it. They succeed
// with probability (1 − cos turns·θ)/2.
type depth struct {
	// turns is 4·steps + 2.
	turns int64
	// branch is the whole part of turns·θ/π, on which the cosine is invertible.
	branch           int64
	shots, successes int
}

// next returns the greatest useful depth, at least twice this one, at which the
// interval stays on one branch. If there is none it returns this one.
func (d depth) next(angle Interval, allowed float64) depth {
	// One batch fixes turns·θ to within about 1, so to go deeper is waste.
	useful := max(1/allowed, float64(2*d.turns+4))
	highest := int64(min(math.Pi/(angle.High-angle.Low), useful))
	// The stride grows with the depth, which keeps the search short at any precision.
	for turns := (highest-2)/4*4 + 2; turns >= 2*d.turns; turns -= 4 * (1 + turns/512) {
		branch := math.Floor(float64(turns) * angle.Low / math.Pi)
		if float64(turns)*angle.High <= (branch+1)*math.Pi {
			return depth{turns: turns, branch: int64(branch)}
		}
	}
	return d
}

// angle returns the interval for θ that the shots give.
func (d depth) angle(level int) Interval {
	within := binomialAngles(tally{d.shots, d.successes, level})
	if d.branch%2 == 1 {
		within = Interval{math.Pi - within.High, math.Pi - within.Low}
	}
	start, turns := float64(d.branch)*math.Pi, float64(d.turns)
	return Interval{(start + within.Low) / turns, min((start+within.High)/turns, math.Pi/2)}
}

// tally is a binomial sample, with the failure chance 2^level for its interval.
type tally struct{ shots, successes, level int }

// knownAngles caches binomialAngles, since beta quantiles are slow and tallies few.
var knownAngles sync.Map

// binomialAngles returns the Clopper–Pearson interval for p, as arccos(1 − 2p).
func binomialAngles(t tally) Interval {
	if known, ok := knownAngles.Load(t); ok {
		return known.(Interval)
	}
	tail := math.Ldexp(1, t.level-1)
	lowest := func(successes int) float64 {
		if successes == 0 {
			return 0
		}
		return 2 * math.Asin(math.Sqrt(mathext.InvRegIncBeta(float64(successes), float64(t.shots-successes+1), tail)))
	}
	angles := Interval{lowest(t.successes), math.Pi - lowest(t.shots-t.successes)}
	knownAngles.Store(t, angles)
	return angles
}
