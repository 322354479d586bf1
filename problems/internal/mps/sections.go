package mps

import (
	"math"
	"slices"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/conic"
	"qcompile/problems/internal/scan"
)

func (p *parser) readSense(fields []string) {
	switch strings.ToUpper(strings.Join(fields, " ")) {
	case "MAX", "MAXIMIZE", "MAXIMISE":
		p.maximize = true
	case "MIN", "MINIMIZE", "MINIMISE":
		p.maximize = false
	default:
		p.Failf("the objective's sense must be MIN or MAX, not %s", textfile.Quote(strings.Join(fields, " ")))
	}
}

func (p *parser) readObjectiveName(fields []string) { p.objectiveName = strings.Join(fields, " ") }

func (p *parser) readRow(fields []string) {
	kind := strings.ToUpper(fields[0])
	if len(fields) != 2 || !slices.Contains([]string{"N", "E", "L", "G"}, kind) {
		p.Failf("expected a row's type (N, E, L or G) and name, found %s", textfile.Quote(strings.TrimSpace(p.Text)))
		return
	}
	if _, exists := p.rowIndex[fields[1]]; exists {
		p.Failf("the row %s is declared twice", textfile.Quote(fields[1]))
	}
	p.rowIndex[fields[1]] = len(p.rows)
	p.rows = append(p.rows, row{name: fields[1], kind: kind})
}

func (p *parser) readColumn(fields []string) {
	if len(fields) > 1 && strings.EqualFold(fields[1], "'MARKER'") {
		p.Failf("integer variables are not supported (marker %s)", fields[len(fields)-1])
		return
	}
	name, pairs := splitName(fields)
	if name != "" {
		index, exists := p.columnIndex[name]
		if !exists {
			index = len(p.columns)
			p.columnIndex[name] = index
			p.columns = append(p.columns, column{name: name, upper: math.Inf(1)})
		}
		p.column = index
	}
	if p.column < 0 {
		p.Failf("expected a column's name, a row's name and a value")
	}
	p.readPairs(pairs, func(row int, value float64) {
		if p.entries[[2]int{row, p.column}] {
			p.Failf("column %s has two values in row %s", p.columns[p.column].name, p.rows[row].name)
		}
		p.entries[[2]int{row, p.column}] = true
		p.rows[row].terms = append(p.rows[row].terms, conic.Term{Index: p.column, Value: value})
	})
}

func (p *parser) readRightSide(fields []string) {
	p.readVector(fields, "right-hand sides", func(r *row) **float64 { return &r.rightSide })
}

func (p *parser) readRange(fields []string) {
	p.readVector(fields, "ranges", func(r *row) **float64 { return &r.span })
}

func (p *parser) readVector(fields []string, what string, slot func(*row) **float64) {
	name, pairs := splitName(fields)
	wanted := p.inFirstSet(name)
	p.readPairs(pairs, func(row int, value float64) {
		if !wanted {
			return
		}
		target := slot(&p.rows[row])
		if *target != nil {
			p.Failf("row %s has two %s", p.rows[row].name, what)
		}
		*target = &value
	})
}

// splitName separates a line's name, which may be left out to repeat the one
// above, from its pairs of row and value.
func splitName(fields []string) (name string, pairs []string) {
	if len(fields)%2 == 0 {
		return "", fields
	}
	return fields[0], fields[1:]
}

func (p *parser) readPairs(pairs []string, use func(row int, value float64)) {
	if len(pairs) == 0 {
		p.Failf("expected a row's name and a value, or a known section, found %s", textfile.Quote(strings.TrimSpace(p.Text)))
	}
	for pair := range slices.Chunk(pairs, 2) {
		row, exists := p.rowIndex[pair[0]]
		if !exists {
			p.Failf("%s is not a row of the ROWS section, or a value is missing", textfile.Quote(pair[0]))
		}
		if value := p.Number(pair[1]); p.Err() == nil {
			use(row, value)
		}
	}
}

// inFirstSet reports whether a line belongs to its section's first vector. A
// file may hold several, of which the format takes the first.
func (p *parser) inFirstSet(name string) bool {
	if name != "" {
		p.set = name
	}
	if p.firstSet == "" {
		p.firstSet = p.set
	}
	return p.set == p.firstSet
}

func (p *parser) readBound(fields []string) {
	kind, fields := strings.ToUpper(fields[0]), fields[1:]
	value := 0.0
	switch kind {
	case "UP", "LO", "FX":
		if len(fields) > 0 {
			value, fields = p.boundValue(kind, fields[len(fields)-1]), fields[:len(fields)-1]
		}
	case "FR", "MI", "PL":
		if len(fields) == 3 { // Some writers add a value, which means nothing.
			fields = fields[:2]
		}
	case "BV", "LI", "UI":
		p.Failf("integer variables are not supported (bound type %s)", kind)
	case "SC", "SI":
		p.Failf("semi-continuous variables are not supported (bound type %s)", kind)
	default:
		p.Failf("%s is neither a bound type nor a section", textfile.Quote(kind))
	}
	if len(fields) == 1 {
		fields = []string{"", fields[0]}
	}
	if len(fields) != 2 {
		p.Failf("expected a bound's type, name, column and value, found %s", textfile.Quote(strings.TrimSpace(p.Text)))
		return
	}
	index, exists := p.columnIndex[fields[1]]
	if !exists {
		p.Failf("%s is not a column of the COLUMNS section", textfile.Quote(fields[1]))
	} else if p.inFirstSet(fields[0]) {
		p.columns[index].bound(kind, value)
	}
}

// boundValue parses a bound, which may be an infinity on its own side.
func (p *parser) boundValue(kind, field string) float64 {
	if value, _ := scan.Float(field); kind == "UP" && math.IsInf(value, 1) || kind == "LO" && math.IsInf(value, -1) {
		return value
	}
	return p.Number(field)
}

func (c *column) bound(kind string, value float64) {
	switch kind {
	case "UP":
		c.upper = value
		if value < 0 && !c.lowerGiven { // The convention of CPLEX and most others.
			c.lower = math.Inf(-1)
		}
	case "LO":
		c.lower, c.lowerGiven = value, true
	case "FX":
		c.lower, c.upper, c.lowerGiven = value, value, true
	case "FR":
		c.lower, c.upper = math.Inf(-1), math.Inf(1)
	case "MI":
		c.lower = math.Inf(-1)
	case "PL":
		c.upper = math.Inf(1)
	}
	c.lower, c.upper = widenLimits(c.lower, c.upper)
}
