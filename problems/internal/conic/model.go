package conic

import "math"

// Model is the problem of minimising or maximising Objective(x) over free
// variables x, subject to Rows(x) lying in the product of Cones. A bound on a
// variable is a row like any other. Each row has a multiplier z, which lies in
// the dual cone.
type Model struct {
	Variables int
	Maximize  bool
	Objective Affine
	Rows      []Affine
	Cones     []Cone

	// Names name the leading variables, which are the ones that the user sees.
	// Nil means all of them, unnamed.
	Names []string
	// Duals give the user's dual values as functions of the multipliers.
	Duals     []Affine
	DualNames []string
}

// Constrain requires rows to lie in a cone, and returns the index of the first.
func (m *Model) Constrain(cone Cone, rows ...Affine) int {
	if cone.Len() == 1 && cone.Kind != Zero {
		cone.Kind = Nonnegative
	}
	m.Cones = append(m.Cones, cone)
	m.Rows = append(m.Rows, rows...)
	return len(m.Rows) - len(rows)
}

// Bound requires lower ≤ f ≤ upper, where either may be infinite. It returns
// the shadow price as a function of the multipliers.
func (m *Model) Bound(f Affine, lower, upper float64) Affine {
	if lower == upper {
		return Variable(m.Constrain(Cone{Zero, 1}, f.Shifted(-lower)))
	}
	var price Affine
	if !math.IsInf(lower, -1) {
		price = Variable(m.Constrain(Cone{Nonnegative, 1}, f.Shifted(-lower)))
	}
	if !math.IsInf(upper, 1) {
		price = price.Plus(-1, Variable(m.Constrain(Cone{Nonnegative, 1}, f.Shifted(-upper).Scaled(-1))))
	}
	return price
}

// Sense is the factor that turns the objective into one to minimise.
func (m *Model) Sense() float64 {
	if m.Maximize {
		return -1
	}
	return 1
}

// dual returns the Lagrange dual. Its variables are m's multipliers, and its
// leading multipliers are m's variables.
func (m *Model) dual() *Model {
	stationarity := make([]Affine, m.Variables)
	for _, term := range m.Objective.Terms {
		stationarity[term.Index].Constant = m.Sense() * term.Value
	}
	constants := make([]float64, len(m.Rows))
	for i, row := range m.Rows {
		constants[i] = row.Constant
		for _, term := range row.Terms {
			stationarity[term.Index].Terms = append(stationarity[term.Index].Terms, Term{i, -term.Value})
		}
	}
	dual := &Model{Variables: len(m.Rows), Objective: Dense(0, constants)}
	for _, row := range stationarity {
		dual.Constrain(Cone{Zero, 1}, row)
	}
	for start, cone := range Spans(m.Cones) {
		if cone.Kind != Zero {
			dual.Constrain(cone, Variables(start, cone.Len())...)
		}
	}
	return dual
}

// Variables returns the functions x[first], ..., x[first+count-1].
func Variables(first, count int) []Affine {
	rows := make([]Affine, count)
	for i := range rows {
		rows[i] = Variable(first + i)
	}
	return rows
}
