package barrier

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

const (
	// longestStep bounds a centring step, in Newton steps, and boundaryShare is how
	// far it may go towards the cone's boundary.
	longestStep   = 100
	boundaryShare = 0.9
	// lineBisections and shrinkBisections are the lengths of the two searches.
	lineBisections   = 30
	shrinkBisections = 7
)

// lineMinimum returns the t that minimises Σ (t·w − ln(1 + t·w)) − rate·t over the
// eigenvalues w of a step's relative change of S. That is the barrier along the step.
func lineMinimum(eigenvalues []float64, rate float64) float64 {
	low, high := 0.0, float64(longestStep)
	if least := slices.Min(eigenvalues); least < 0 {
		high = min(high, -boundaryShare/least)
	}
	for range lineBisections {
		t, slope := (low+high)/2, -rate
		for _, w := range eigenvalues {
			slope += t * w * w / (1 + t*w)
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
	}
	return low
}

// prediction estimates both S and X further along the path, from the relative
// changes of S along the centring step and along the tangent.
type prediction struct {
	blocks
	centring, tangent []float64
}

// centringWeight is the share of the centring step that goes with a factor on θ.
// The tangent is off by as much as the point is, and this makes up for that.
func centringWeight(shrink float64) float64 { return 2*shrink - 1 }

// excess bounds how far the barrier lies above its minimum, after the step that
// multiplies θ by shrink. It is the primal-dual measure of Nesterov and Todd.
func (p prediction) excess(shrink float64) float64 {
	s := p.shifted(linalg.Plus(linalg.Scaled(centringWeight(shrink), p.centring), shrink-1, p.tangent), 1)
	x := p.shifted(linalg.Plus(linalg.Scaled(-1, p.centring), 1/shrink-1, p.tangent), 1)
	sum := floats.Dot(x, s) - float64(p.side)
	for _, m := range [][]float64{s, x} {
		factor, ok := p.factor(m)
		if !ok {
			return math.Inf(1)
		}
		sum -= factor.logDet()
	}
	return sum
}

// excessPerRoot times √n is how far from the path a step may land. Further steps
// save few iterations, and land where the condition number is far higher.
const excessPerRoot = 0.25

// leastShrink returns about the least factor on θ, from least to 1, that keeps the
// point near enough to the path.
func (p prediction) leastShrink(least float64) float64 {
	maxExcess := excessPerRoot * math.Sqrt(float64(p.side))
	if p.excess(least) <= maxExcess {
		return least
	}
	// The search is over ln(1/shrink − 1), which resolves both ends.
	const shortest = -9
	good, bad, shrink := float64(shortest), math.Log(1/least-1), 1.0
	for range shrinkBisections {
		middle := (good + bad) / 2
		if trial := 1 / (1 + math.Exp(middle)); p.excess(trial) <= maxExcess {
			good, shrink = middle, trial
		} else {
			bad = middle
		}
	}
	return shrink
}

const (
	// maxLongSteps is several times what any program has been seen to need.
	maxLongSteps = 600
	// patience is the number of iterations in which θ must halve. In twice as many,
	// an answer that is already within the tenth part must become twice as good.
	patience = 30
	// exhaustedTheta is the θ below which only rounding is left.
	exhaustedTheta = 1e-28
)

// watch decides when a path has been followed for long enough.
type watch struct {
	steps         int
	theta, answer milestone
}

// milestone is the value when it last halved, and the step of that.
type milestone struct {
	value float64
	step  int
}

// age returns the number of steps since the value last halved.
func (m *milestone) age(value float64, step int) int {
	if m.step == 0 || value <= m.value/2 {
		*m = milestone{value, step}
	}
	return step - m.step
}

func (w *watch) givesUp(theta, answerError float64) bool {
	const roughAnswer = 0.1
	w.steps++
	return w.steps > maxLongSteps || theta < exhaustedTheta || w.theta.age(theta, w.steps) > patience ||
		(w.answer.step > 0 || answerError < roughAnswer) && w.answer.age(answerError, w.steps) > 2*patience
}
