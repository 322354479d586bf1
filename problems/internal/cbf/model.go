package cbf

import (
	"fmt"
	"math"

	"qcompile/problems/internal/conic"
)

func (p *parser) model() *conic.Model {
	model := &conic.Model{
		Variables: p.scalars + p.matrixVariables.entries,
		Maximize:  p.maximize,
		Objective: conic.NewAffine(p.objective.constant, p.objective.terms...),
	}
	constrain(model, p.variableDomains, conic.Variables(0, p.scalars))
	p.addMatrixVariables(model)
	model.Duals = constrain(model, p.rowDomains, affines(p.rows))
	for i, order := range p.matrixConstraints.orders {
		cone := conic.Cone{Kind: conic.Semidefinite, Order: order}
		model.Constrain(cone, affines(p.matrixRows[p.matrixConstraints.starts[i]:][:cone.Len()])...)
	}
	return model
}

// addMatrixVariables also names all variables, since a bare list would not show
// where the scalars end and each matrix begins.
func (p *parser) addMatrixVariables(model *conic.Model) {
	if len(p.matrixVariables.orders) == 0 {
		return
	}
	for i := range p.scalars {
		model.Names = append(model.Names, fmt.Sprintf("x%d", i))
	}
	for i, order := range p.matrixVariables.orders {
		var entries []conic.Affine
		for row := range order {
			for column := range row + 1 {
				_, weight := conic.Packed(row, column)
				entries = append(entries, conic.Variable(len(model.Names)).Scaled(weight))
				model.Names = append(model.Names, fmt.Sprintf("X%d[%d,%d]", i, row, column))
			}
		}
		model.Constrain(conic.Cone{Kind: conic.Semidefinite, Order: order}, entries...)
	}
}

// constrain puts each run of rows in its domain, and returns the rows' duals.
func constrain(model *conic.Model, domains []domain, rows []conic.Affine) (duals []conic.Affine) {
	infinity := math.Inf(1)
	limits := map[string][2]float64{"F": {-infinity, infinity}, "L+": {0, infinity}, "L-": {-infinity, 0}, "L=": {0, 0}}
	for _, domain := range domains {
		run := rows[:domain.size]
		rows = rows[domain.size:]
		if limit, linear := limits[domain.name]; linear {
			for _, row := range run {
				duals = append(duals, model.Bound(row, limit[0], limit[1]))
			}
			continue
		}
		multipliers := conic.Variables(len(model.Rows), domain.size)
		if domain.name == "QR" {
			rotate(run)
			rotate(multipliers)
		}
		model.Constrain(conic.Cone{Kind: conic.SecondOrder, Order: domain.size}, run...)
		duals = append(duals, multipliers...)
	}
	return duals
}

// rotate maps the rotated cone 2·v₀·v₁ ≥ ‖v₂…‖² to the plain one, and back.
func rotate(v []conic.Affine) {
	v[0], v[1] = v[0].Plus(1, v[1]).Scaled(1/math.Sqrt2), v[0].Plus(-1, v[1]).Scaled(1/math.Sqrt2)
}

func affines(expressions []expression) []conic.Affine {
	rows := make([]conic.Affine, len(expressions))
	for i, e := range expressions {
		rows[i] = conic.NewAffine(e.constant, e.terms...)
	}
	return rows
}
