package conic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const equilibrationSweeps = 8

// Standard is the problem of minimising Cost·x subject to Rows(x) = 0 and x in
// the product of Cones, none of which is Zero. The rows are independent, and
// there is at least one.
type Standard struct {
	Rows  []Affine
	Cost  []float64
	Cones []Cone
	// Dualised says that x stands for the model's multipliers, not its slacks.
	Dualised bool

	stated      *Model
	system      *system
	equations   []int // of the system, by row
	unknowns    []int // of the system, by coordinate of x
	rowScale    []float64
	columnScale []float64
}

// Size returns bounds on the variables of the standard form and on the
// equations of it and of its dual, if the model has full rank.
func (m *Model) Size() (variables, equations, dualEquations int) {
	for _, cone := range m.Cones {
		if cone.Kind != Zero {
			variables += cone.Len()
		}
	}
	equations = len(m.Rows) - m.Variables
	return variables, equations, variables - equations
}

// Standardise eliminates the model's variables in favour of its slacks, which
// leaves the fewest variables possible, removes redundant rows, and scales.
func (m *Model) Standardise() (*Standard, error) {
	s := newSystem(m)
	if err := s.eliminateFree(s.eliminateBounded()); err != nil {
		return nil, err
	}
	contradiction, err := s.removeDependent()
	if err != nil {
		return nil, err
	}
	unused := s.removeSatisfied()
	unused[s.rayUnknown()] = s.objective.coefficient(s.rayUnknown()) == 0
	unused[s.markerUnknown()] = !contradiction
	if !slices.Contains(s.removed, false) { // The solvers need an equation.
		s.equations, s.removed = append(s.equations, Variable(s.markerUnknown()).Shifted(-1)), append(s.removed, false)
		unused[s.markerUnknown()] = false
	}
	standard := s.extract(unused)
	standard.equilibrate()
	standard.normalise()
	return standard, nil
}

// StandardiseDual is Standardise for the model's dual.
func (m *Model) StandardiseDual() (*Standard, error) {
	standard, err := m.dual().Standardise()
	if err != nil {
		return nil, err
	}
	standard.stated, standard.Dualised = m, true
	return standard, nil
}

// removeSatisfied removes the inequalities that have no variable left and hold.
// It marks their slacks.
func (s *system) removeSatisfied() (unused []bool) {
	unused = make([]bool, s.firstZero)
	for row, cone := range Spans(s.model.Cones) {
		if cone.Kind != Nonnegative || s.removed[row] {
			continue
		}
		if rest := s.conePart(s.equations[row]); len(rest.Terms) == 1 && rest.Constant >= 0 {
			s.removed[row], unused[s.slack[row]] = true, true
		}
	}
	return unused
}

func (s *system) extract(unused []bool) *Standard {
	standard := &Standard{stated: s.model, system: s}
	column := make([]int, s.firstZero)
	for start, cone := range Spans(s.cones) {
		first := s.model.Variables + start
		if unused[first] {
			continue
		}
		standard.Cones = append(standard.Cones, cone)
		for unknown := first; unknown < first+cone.Len(); unknown++ {
			column[unknown] = len(standard.unknowns)
			standard.unknowns = append(standard.unknowns, unknown)
			standard.Cost = append(standard.Cost, s.objective.coefficient(unknown))
		}
	}
	for i, equation := range s.equations {
		if s.removed[i] {
			continue
		}
		row := s.conePart(equation)
		row.Terms = slices.Clone(row.Terms)
		for k, term := range row.Terms {
			row.Terms[k].Index = column[term.Index]
		}
		standard.Rows, standard.equations = append(standard.Rows, row), append(standard.equations, i)
	}
	standard.rowScale = slices.Repeat([]float64{1}, len(standard.Rows))
	standard.columnScale = slices.Repeat([]float64{1}, len(standard.Cost))
	return standard
}

// equilibrate brings the largest entry of each row, and of each cone's columns,
// near 1 by Ruiz's method. A cone is kept only if its columns are scaled alike.
func (s *Standard) equilibrate() {
	inverseRoot := func(size float64) float64 {
		if size == 0 {
			return 1
		}
		return 1 / math.Sqrt(size)
	}
	for range equilibrationSweeps {
		columns := make([]float64, len(s.Cost))
		for _, row := range s.Rows {
			for _, term := range row.Terms {
				columns[term.Index] = max(columns[term.Index], math.Abs(term.Value))
			}
		}
		for start, cone := range Spans(s.Cones) {
			factor := inverseRoot(slices.Max(columns[start : start+cone.Len()]))
			for i := range cone.Len() {
				columns[start+i] = factor
			}
		}
		floats.Mul(s.Cost, columns)
		floats.Mul(s.columnScale, columns)
		for i, row := range s.Rows {
			factor := inverseRoot(row.largestCoefficient())
			for k, term := range row.Terms {
				row.Terms[k].Value *= factor * columns[term.Index]
			}
			s.Rows[i].Constant *= factor
			s.rowScale[i] *= factor
		}
	}
}

// normalise gives the right-hand side and the cost a root mean square of 1, to
// suit solvers that start from the identity of the cone.
func (s *Standard) normalise() {
	constants := make([]float64, len(s.Rows))
	for i, row := range s.Rows {
		constants[i] = row.Constant
	}
	primal, dual := typicalSize(constants), typicalSize(s.Cost)
	for i := range s.Rows {
		s.Rows[i].Constant /= primal
	}
	floats.Scale(primal, s.columnScale)
	floats.Scale(1/dual, s.Cost)
	floats.Scale(dual, s.rowScale)
}

// typicalSize is the root mean square of the nonzero values, or 1 if there is none.
func typicalSize(values []float64) float64 {
	nonzero := floats.Count(func(value float64) bool { return value != 0 }, values)
	if nonzero == 0 {
		return 1
	}
	return floats.Norm(values, 2) / math.Sqrt(float64(nonzero))
}

// Lift maps x, and the multipliers y of the rows, to the model's variables and
// multipliers. The weight of the constant terms is 1 for a point and 0 for a ray.
func (s *Standard) Lift(x, y []float64, weight float64) (variables, multipliers []float64) {
	values := make([]float64, s.system.unknowns)
	for i, unknown := range s.unknowns {
		values[unknown] = s.columnScale[i] * x[i]
	}
	for _, p := range slices.Backward(s.system.pivots) {
		values[p.unknown] = -(p.equation.Along(values) + weight*p.equation.Constant) / p.equation.coefficient(p.unknown)
	}
	variables = values[:s.system.model.Variables]

	reducedCost := make([]float64, s.system.unknowns)
	for _, term := range s.system.objective.Terms {
		reducedCost[term.Index] = weight * term.Value
	}
	for i, equation := range s.equations {
		for _, term := range s.system.equations[equation].Terms {
			reducedCost[term.Index] -= s.rowScale[i] * y[i] * term.Value
		}
	}
	multipliers = make([]float64, len(s.system.slack))
	for row, slack := range s.system.slack {
		multipliers[row] = reducedCost[slack]
	}
	if s.Dualised {
		return multipliers[:s.stated.Variables], variables
	}
	return variables, multipliers
}
