package conic

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// nearZero is the fraction of its terms' size below which an objective counts
// as zero, and its error is no longer measured relative to it.
const nearZero = 1e-3

// Quality says how nearly a point and its multipliers solve a model.
type Quality struct {
	Objective, DualObjective          float64
	PrimalResidual, DualResidual, Gap float64
}

// Check measures the variables x and multipliers z against the model's own data.
func (m *Model) Check(x, z []float64) Quality {
	z = m.intoDualCone(z)
	values := make([]float64, len(m.Rows))
	for i, row := range m.Rows {
		values[i] = row.At(x)
	}
	quality := Quality{Objective: m.Objective.At(x), DualObjective: m.Objective.Constant}

	// To first order, a violated constraint moves the objective by the
	// violation times its multiplier, which a small gap alone would hide.
	hidden, dualMagnitude := 0.0, math.Abs(m.Objective.Constant)
	for start, cone := range Spans(m.Cones) {
		end := start + cone.Len()
		violation, scale := cone.shortfall(values[start:end]), 0.0
		for i, row := range m.Rows[start:end] {
			scale = max(scale, row.largestCoefficient()+row.magnitudeAt(x))
			quality.DualObjective -= m.Sense() * row.Constant * z[start+i]
			dualMagnitude += math.Abs(row.Constant * z[start+i])
		}
		quality.PrimalResidual = max(quality.PrimalResidual, ratio(violation, scale))
		for i := range cone.identity {
			hidden += violation * math.Abs(z[start+i])
		}
	}

	residual, magnitude := m.combineRows(z)
	for _, term := range m.Objective.Terms {
		residual[term.Index] -= m.Sense() * term.Value
	}
	costScale := m.Objective.largestCoefficient()
	// Either side's terms alone can be made as large as one likes along a direction
	// that costs nothing, so an objective is near zero only beside both.
	floor := nearZero * max(min(m.Objective.magnitudeAt(x), dualMagnitude), min(1, costScale))
	if costScale == 0 { // A feasibility problem has no scale: use absolute errors.
		costScale, floor = 1, 1
	}
	for j := range residual {
		quality.DualResidual = max(quality.DualResidual, ratio(math.Abs(residual[j]), costScale+magnitude[j]))
	}
	hidden += math.Abs(floats.Dot(residual, x))
	quality.Gap = ratio(math.Abs(quality.Objective-quality.DualObjective)+hidden, max(math.Abs(quality.Objective), floor))
	return quality
}

// InfeasibilityError measures multipliers z as a Farkas certificate: a
// combination of the rows with no variables and a negative constant. An error
// e shows that a feasible point would be 1/e times larger than the data suggest.
func (m *Model) InfeasibilityError(z []float64) float64 {
	z = m.intoDualCone(z)
	var contradiction, constants, coefficients float64
	for i, row := range m.Rows {
		contradiction -= z[i] * row.Constant
		constants += math.Abs(z[i] * row.Constant)
		coefficients += math.Abs(z[i]) * cmp.Or(row.largestCoefficient(), 1)
	}
	if !(contradiction > cancellation*constants) {
		return math.Inf(1)
	}
	residual, _ := m.combineRows(z)
	leftover := floats.Norm(residual, 1)
	typicalPoint := max(1, constants/coefficients)
	return ratio(leftover*typicalPoint, contradiction)
}

// UnboundednessError measures a direction as an improving ray: the largest
// relative violation of a constraint along it, for a unit of relative improvement.
func (m *Model) UnboundednessError(direction []float64) float64 {
	improvement := -m.Sense() * m.Objective.Along(direction)
	if !(improvement > cancellation*Affine{Terms: m.Objective.Terms}.magnitudeAt(direction)) {
		return math.Inf(1)
	}
	worst := 0.0
	for start, cone := range Spans(m.Cones) {
		change, scale := make([]float64, cone.Len()), 0.0
		for i, row := range m.Rows[start : start+cone.Len()] {
			change[i] = row.Along(direction)
			scale = max(scale, row.largestCoefficient())
		}
		worst = max(worst, ratio(cone.shortfall(change), scale))
	}
	return ratio(worst*m.Objective.largestCoefficient(), improvement)
}

// intoDualCone returns z moved into the dual cone, so that all of its error
// shows in the dual equations.
func (m *Model) intoDualCone(z []float64) []float64 {
	z = slices.Clone(z)
	for start, cone := range Spans(m.Cones) {
		if cone.Kind == Zero {
			continue
		}
		shift := cone.shortfall(z[start : start+cone.Len()])
		for i := range cone.identity {
			z[start+i] += shift
		}
	}
	return z
}

// combineRows returns the coefficients of Σ z[i]·Rows[i], and the same sums
// without cancellation.
func (m *Model) combineRows(z []float64) (sum, magnitude []float64) {
	sum, magnitude = make([]float64, m.Variables), make([]float64, m.Variables)
	for i, row := range m.Rows {
		for _, term := range row.Terms {
			sum[term.Index] += z[i] * term.Value
			magnitude[term.Index] += math.Abs(z[i] * term.Value)
		}
	}
	return sum, magnitude
}

// ratio is size/scale, with 0/0 as 0 and anything else undefined as +Inf, which passes no test.
func ratio(size, scale float64) float64 {
	switch quotient := size / scale; {
	case size == 0:
		return 0
	case math.IsNaN(quotient):
		return math.Inf(1)
	default:
		return quotient
	}
}
