package cbf

import (
	"fmt"
	"math"

	"qcompile/problems/internal/conic"
)

// index is what one leading field of a list of coefficients refers to.
type index int

const (
	scalarRow index = iota
	scalarVariable
	matrixRow
	matrixVariable
)

// coordinateLayouts gives the leading fields of each list. A list with no row
// belongs to the objective, and one with no variable holds constants. A matrix
// brings two more fields, for the entry, and the value comes last.
var coordinateLayouts = map[string][]index{
	"OBJACOORD": {scalarVariable},
	"OBJFCOORD": {matrixVariable},
	"ACOORD":    {scalarRow, scalarVariable},
	"FCOORD":    {scalarRow, matrixVariable},
	"BCOORD":    {scalarRow},
	"HCOORD":    {matrixRow, scalarVariable},
	"DCOORD":    {matrixRow},
}

// coefficient is the place of a value: a variable of an expression, or -1 for its constant.
type coefficient struct {
	of       *expression
	variable int
}

func (p *parser) readCoordinates(keyword string, layout []index) {
	width := len(layout) + 1
	for _, kind := range layout {
		if kind == matrixRow || kind == matrixVariable {
			width += 2
		}
	}
	what := fmt.Sprintf("an entry of %s with %d fields", keyword, width)
	given := map[coefficient]bool{}
	for range p.readWhole("the number of entries", 0, math.MaxInt32) {
		fields := p.Expect(width, what)
		place, weight := p.locate(layout, fields)
		value := weight * p.Number(fields[width-1])
		if given[place] {
			p.Failf("this coefficient of %s is given twice", keyword)
		}
		if p.Err() != nil {
			return
		}
		given[place] = true
		if place.variable < 0 {
			place.of.constant = value
		} else {
			place.of.terms = append(place.of.terms, conic.Term{Index: place.variable, Value: value})
		}
	}
}

// locate returns where a line's value goes, and the factor that it takes there.
func (p *parser) locate(layout []index, fields []string) (place coefficient, weight float64) {
	place, weight = coefficient{&p.objective, -1}, 1
	for i, kind := range layout {
		var position int
		switch kind {
		case scalarRow:
			if position = p.Whole(fields[i], "the constraint's index", 0, len(p.rows)-1); p.Err() == nil {
				place.of = &p.rows[position]
			}
		case scalarVariable:
			place.variable = p.Whole(fields[i], "the variable's index", 0, p.scalars-1)
		case matrixRow:
			if position, weight = p.locateEntry(p.matrixConstraints, fields[i], fields[len(layout):]); p.Err() == nil {
				place.of = &p.matrixRows[position]
			}
		case matrixVariable:
			position, weight = p.locateEntry(p.matrixVariables, fields[i], fields[len(layout):])
			place.variable = p.scalars + position
			if weight != 1 {
				weight = 2 // The inner product counts an off-diagonal entry twice.
			}
		}
	}
	return place, weight
}

func (p *parser) locateEntry(list matrices, matrixField string, entryFields []string) (position int, weight float64) {
	matrix := p.Whole(matrixField, "the matrix's index", 0, len(list.orders)-1)
	if p.Err() != nil {
		return 0, 0
	}
	last := list.orders[matrix] - 1
	position, weight = conic.Packed(p.Whole(entryFields[0], "the row", 0, last), p.Whole(entryFields[1], "the column", 0, last))
	return list.starts[matrix] + position, weight
}
