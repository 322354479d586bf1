package conic

import (
	"errors"
	"math"
	"slices"
)

const (
	// rankTolerance is the relative size below which what elimination leaves of
	// a row or a column counts as zero.
	rankTolerance = 1e-10
	// pivotThreshold is how much smaller than the best a pivot may be for the
	// sake of a sparser row.
	pivotThreshold = 0.25
	// maxWork bounds the terms that elimination may touch: a few seconds' worth.
	maxWork = 1 << 29
)

var errTooDense = errors.New("the problem is too large and dense to reduce to standard form")

// system is a model with a slack for each row, as equations Rows[i] − slack = 0.
// Its unknowns are the model's variables, the slacks of the cones, two spare
// nonnegative numbers, and last the slacks of the Zero rows. Those are always 0,
// and are carried along because their reduced costs are the rows' multipliers.
type system struct {
	model     *Model
	cones     []Cone // of the unknowns from model.Variables to firstZero
	slack     []int  // by row
	firstZero int
	unknowns  int

	objective Affine
	equations []Affine
	removed   []bool // by equation
	pivots    []pivot
	work      int
}

// pivot is an equation that gives an unknown in terms of those eliminated later.
type pivot struct {
	unknown  int
	equation Affine
}

func newSystem(m *Model) *system {
	s := &system{
		model: m, objective: m.Objective.Scaled(m.Sense()),
		slack: make([]int, len(m.Rows)), removed: make([]bool, len(m.Rows)), unknowns: m.Variables,
	}
	var zeroRows []int
	for start, cone := range Spans(m.Cones) {
		if cone.Kind == Zero {
			zeroRows = append(zeroRows, start)
			continue
		}
		s.cones = append(s.cones, cone)
		for i := range cone.Len() {
			s.slack[start+i] = s.unknowns
			s.unknowns++
		}
	}
	s.cones = append(s.cones, Cone{Nonnegative, 1}, Cone{Nonnegative, 1})
	s.unknowns += 2
	s.firstZero = s.unknowns
	for _, row := range zeroRows {
		s.slack[row] = s.unknowns
		s.unknowns++
	}
	for i, row := range m.Rows {
		s.equations = append(s.equations, row.Plus(-1, Variable(s.slack[i])))
	}
	return s
}

// The two spare unknowns.
func (s *system) rayUnknown() int    { return s.firstZero - 2 }
func (s *system) markerUnknown() int { return s.firstZero - 1 }

func (s *system) isEquality(row int) bool { return s.slack[row] >= s.firstZero }

// eliminateBounded replaces each variable that has a row to itself by that
// row's slack, all in one pass. It returns the variables that are left.
func (s *system) eliminateBounded() (free []int) {
	// Prefer a fixed value, then the bound nearest 0, which shifts the data least.
	distance := func(row int) float64 {
		if s.isEquality(row) {
			return -1
		}
		return math.Abs(s.model.Rows[row].Constant / s.model.Rows[row].Terms[0].Value)
	}
	bound := slices.Repeat([]int{-1}, s.model.Variables)
	for i, row := range s.model.Rows {
		if len(row.Terms) != 1 {
			continue
		}
		if best := &bound[row.Terms[0].Index]; *best < 0 || distance(i) < distance(*best) {
			*best = i
		}
	}
	for variable, row := range bound {
		if row < 0 {
			free = append(free, variable)
			continue
		}
		s.pivots = append(s.pivots, pivot{variable, s.equations[row]})
		s.removed[row] = true
	}
	substitute := func(f Affine) Affine {
		terms, constant := slices.Clone(f.Terms), f.Constant
		for k, term := range f.before(s.model.Variables).Terms {
			if row := bound[term.Index]; row >= 0 {
				factor := term.Value / s.model.Rows[row].Terms[0].Value
				terms[k] = Term{s.slack[row], factor}
				constant = cancellingSum(constant, -factor*s.model.Rows[row].Constant)
			}
		}
		return NewAffine(constant, terms...)
	}
	s.objective = substitute(s.objective)
	for i, equation := range s.equations {
		if !s.removed[i] {
			s.equations[i] = substitute(equation)
		}
	}
	return free
}

// eliminateFree removes the free variables by Gaussian elimination. Splitting
// each in two instead would enlarge the problem and leave its dual no interior.
func (s *system) eliminateFree(free []int) error {
	columnScale := make([]float64, s.model.Variables)
	for _, row := range s.model.Rows {
		for _, term := range row.Terms {
			columnScale[term.Index] = max(columnScale[term.Index], math.Abs(term.Value))
		}
	}
	var unconstrained []int
	for _, variable := range free {
		if s.work += len(s.equations); s.work > maxWork {
			return errTooDense
		}
		row := s.choosePivot(variable, rankTolerance*columnScale[variable])
		if row < 0 {
			unconstrained = append(unconstrained, variable)
			continue
		}
		chosen := pivot{variable, s.equations[row]}
		s.pivots, s.removed[row] = append(s.pivots, chosen), true
		s.objective = s.reduce(s.objective, chosen)
		for i, equation := range s.equations {
			if !s.removed[i] {
				s.equations[i] = s.reduce(equation, chosen)
			}
		}
	}
	// A variable that no constraint holds stays at 0, unless it has a cost: then
	// it is a ray, which the solver is left to find, along with a feasible point.
	for _, variable := range unconstrained {
		if cost := s.objective.coefficient(variable); math.Abs(cost) > rankTolerance*s.model.Objective.largestCoefficient() {
			ray := pivot{variable, NewAffine(0, Term{variable, 1}, Term{s.rayUnknown(), math.Copysign(1, cost)})}
			s.pivots, s.objective = append(s.pivots, ray), s.reduce(s.objective, ray)
			break
		}
	}
	return nil
}

// choosePivot returns the sparsest equation among those where the variable is
// relatively large, or -1 if it is negligible in all.
func (s *system) choosePivot(variable int, negligible float64) int {
	weights := make([]float64, len(s.equations))
	largest := 0.0
	for i, equation := range s.equations {
		if size := math.Abs(equation.coefficient(variable)); !s.removed[i] && size > negligible {
			weights[i] = size / equation.before(s.firstZero).largestCoefficient()
			largest = max(largest, weights[i])
		}
	}
	best := -1
	for i, weight := range weights {
		if weight > pivotThreshold*largest && (best < 0 || len(s.equations[i].Terms) < len(s.equations[best].Terms)) {
			best = i
		}
	}
	return best
}

// reduce returns f with the pivot's unknown eliminated.
func (s *system) reduce(f Affine, p pivot) Affine {
	coefficient := f.coefficient(p.unknown)
	if coefficient == 0 {
		return f
	}
	s.work += len(f.Terms) + len(p.equation.Terms)
	return f.Plus(-coefficient/p.equation.coefficient(p.unknown), p.equation)
}

// conePart returns f in the unknowns that lie in cones.
func (s *system) conePart(f Affine) Affine {
	first, _ := f.search(s.model.Variables)
	return Affine{f.Terms[first:], f.Constant}.before(s.firstZero)
}

// removeDependent removes the equalities that follow from others; any other
// equation has a slack of its own, and so is independent. The first one that
// contradicts the others becomes "marker = negative", which keeps full rank and
// lets the solver find the certificate.
func (s *system) removeDependent() (contradiction bool, err error) {
	var basis []pivot
	for i, equation := range s.equations {
		if s.removed[i] || !s.isEquality(i) {
			continue
		}
		scale, constantScale := s.conePart(equation).largestCoefficient(), math.Abs(equation.Constant)
		for _, earlier := range basis {
			equation = s.reduce(equation, earlier)
			constantScale = max(constantScale, math.Abs(equation.Constant))
		}
		if s.work > maxWork {
			return false, errTooDense
		}
		rest := s.conePart(equation)
		switch largest := rest.largestCoefficient(); {
		case largest > rankTolerance*scale:
			position := slices.IndexFunc(rest.Terms, func(t Term) bool { return math.Abs(t.Value) == largest })
			basis = append(basis, pivot{rest.Terms[position].Index, equation})
		case !contradiction && math.Abs(rest.Constant) > rankTolerance*constantScale:
			contradiction = true
			s.equations[i] = equation.Plus(-1, Affine{Terms: rest.Terms}).Plus(rest.Constant, Variable(s.markerUnknown()))
		default:
			s.removed[i] = true
		}
	}
	return contradiction, nil
}
