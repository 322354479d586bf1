package problems

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/problems/internal/conic"
)

// ConeProgram is a linear or second-order cone program in standard form:
//
//	minimise C·x  subject to  A·x = B,       x in K
//	maximise B·y  subject to  Aᵀ·y + s = C,  s in K
//
// K is a product of second-order cones {v : v[0] ≥ ‖v[1:]‖}; one of size 1 is
// a nonnegative number. In the programs that this package builds, A has at
// least one row and full row rank, and the fields must not be changed. A
// program written as a literal is its own original problem.
type ConeProgram struct {
	Name  string
	A     *mat.Dense
	B, C  []float64
	Cones []int
	// Portfolio is set if the program is a portfolio problem.
	Portfolio *Portfolio

	origin *origin
}

func (p *ConeProgram) String() string {
	kind := "second-order cone program"
	if len(p.Cones) == len(p.C) {
		kind = "linear program"
	}
	return fmt.Sprintf("%s: %s; in standard form, variables %d, equations %d, cones %d",
		p.Name, kind, len(p.C), len(p.B), len(p.Cones))
}

// Validate reports mismatched sizes and numbers that are not finite.
func (p *ConeProgram) Validate() error {
	if p.A == nil || p.A.IsEmpty() {
		return invalid(p.Name, "the constraint matrix is empty")
	}
	total := 0
	for _, size := range p.Cones {
		if size < 1 {
			return invalid(p.Name, "a cone has size %d", size)
		}
		total += size
	}
	if rows, columns := p.A.Dims(); rows != len(p.B) || columns != len(p.C) || columns != total {
		return invalid(p.Name, "A is %d by %d, but B has %d entries, C has %d and the cones cover %d",
			rows, columns, len(p.B), len(p.C), total)
	}
	if !finiteMatrix(p.A) || !finite(p.B...) || !finite(p.C...) {
		return invalid(p.Name, notFinite)
	}
	return nil
}

// Recover returns the point (x, y) in the user's terms, checked on the original
// problem. A point of a homogeneous embedding must be divided by τ first.
func (p *ConeProgram) Recover(x, y []float64) Answer { return p.source().answer(x, y) }

// PrimalRay checks a direction x in K with A·x = 0 and C·x < 0, of any length,
// as proof that the original problem is unbounded.
func (p *ConeProgram) PrimalRay(x []float64) Certificate {
	return p.source().certificate(x, make([]float64, len(p.B)), true)
}

// DualRay checks a direction y with −Aᵀ·y in K and B·y > 0, of any length, as
// proof that the original problem is infeasible.
func (p *ConeProgram) DualRay(y []float64) Certificate {
	return p.source().certificate(make([]float64, len(p.C)), y, false)
}

func (p *ConeProgram) source() *origin {
	if p.origin != nil {
		return p.origin
	}
	return p.ownOrigin()
}

// ownOrigin states the standard form itself as the user's problem.
func (p *ConeProgram) ownOrigin() *origin {
	model := &conic.Model{Variables: len(p.C), Objective: conic.Dense(0, p.C)}
	for i, b := range p.B {
		model.Duals = append(model.Duals, model.Bound(conic.Dense(0, p.A.RawRowView(i)), b, b))
	}
	for start, cone := range conic.Spans(p.cones()) {
		model.Constrain(cone, conic.Variables(start, cone.Len())...)
	}
	lift := func(x, y []float64, weight float64) (variables, multipliers []float64) {
		slack := floats.ScaleTo(make([]float64, len(p.C)), weight, p.C)
		for i := range p.B {
			floats.AddScaled(slack, -y[i], p.A.RawRowView(i))
		}
		return slices.Clone(x), slices.Concat(y, slack)
	}
	return &origin{model: model, lift: lift}
}

func (p *ConeProgram) cones() []conic.Cone {
	cones := make([]conic.Cone, len(p.Cones))
	for i, size := range p.Cones {
		cones[i] = conic.Cone{Kind: conic.SecondOrder, Order: size}
		if size == 1 {
			cones[i].Kind = conic.Nonnegative
		}
	}
	return cones
}
