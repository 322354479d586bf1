// Package mps reads linear programs in the fixed and free MPS formats.
package mps

import (
	"math"
	"slices"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/conic"
	"qcompile/problems/internal/scan"
)

// infinity is the size from which a bound means that there is none.
const infinity = 1e20

// sections gives the reader of each section's lines.
var sections = map[string]func(*parser, []string){
	"NAME":     (*parser).stray,
	"OBJSENSE": (*parser).readSense,
	"OBJSENS":  (*parser).readSense,
	"OBJNAME":  (*parser).readObjectiveName,
	"ROWS":     (*parser).readRow,
	"COLUMNS":  (*parser).readColumn,
	"RHS":      (*parser).readRightSide,
	"RANGES":   (*parser).readRange,
	"BOUNDS":   (*parser).readBound,
	"ENDATA":   (*parser).stray,
}

// unsupported names what the format's extensions hold.
var unsupported = map[string]string{
	"QUADOBJ": "quadratic objectives", "QMATRIX": "quadratic objectives", "QSECTION": "quadratic terms",
	"QCMATRIX": "quadratic constraints", "CSECTION": "cones in MPS files (use CBF)",
	"SOS": "special ordered sets", "SETS": "special ordered sets", "INDICATORS": "indicator constraints",
	"LAZYCONS": "lazy constraints", "USERCUTS": "user cuts", "GENCONS": "general constraints",
	"PWLOBJ": "piecewise-linear objectives",
}

type row struct {
	name            string
	kind            string // N, E, L or G
	terms           []conic.Term
	rightSide, span *float64
}

type column struct {
	name         string
	lower, upper float64
	lowerGiven   bool
}

type parser struct {
	*scan.Scanner
	fixed bool

	maximize      bool
	objectiveName string
	rows          []row
	columns       []column
	rowIndex      map[string]int
	columnIndex   map[string]int
	entries       map[[2]int]bool
	column        int // the one being read
	// firstSet and set name the section's first vector and its current one.
	firstSet, set string
}

// Parse reads the text of an MPS file. It tries the free format, and then fixed
// columns, which alone allow spaces in names.
func Parse(file, text string) (*conic.Model, error) {
	chosen := parse(file, text, false)
	if chosen.Err() != nil {
		// If both fail, the reading that got further names the real fault.
		if fixed := parse(file, text, true); fixed.Err() == nil || fixed.Line > chosen.Line {
			chosen = fixed
		}
	}
	if err := chosen.Err(); err != nil {
		return nil, err
	}
	return chosen.model(), nil
}

func parse(file, text string, fixed bool) *parser {
	p := &parser{
		Scanner: scan.New(file, text, ""), fixed: fixed, column: -1,
		rowIndex: map[string]int{}, columnIndex: map[string]int{}, entries: map[[2]int]bool{},
	}
	read := (*parser).stray
	for p.Need("ENDATA") {
		keyword := strings.ToUpper(p.Fields[0])
		switch {
		case p.isComment():
		case !p.isHeading(keyword):
			if fields := p.dataFields(); len(fields) > 0 {
				read(p, fields)
			}
		case unsupported[keyword] != "":
			p.Failf("%s are not supported (section %s)", unsupported[keyword], keyword)
		case keyword == "ENDATA":
			p.checkComplete()
			return p
		default:
			read, p.firstSet, p.set = sections[keyword], "", ""
			if strings.HasPrefix(keyword, "OBJ") && len(p.Fields) > 1 {
				read(p, p.Fields[1:])
			}
		}
	}
	return p
}

// isComment allows an indented comment only where its star stands alone, since
// a name may begin with one.
func (p *parser) isComment() bool { return p.Text[0] == '*' || p.Fields[0] == "*" }

// isHeading tells a section's heading from data, which in the free format may
// also start in the first column, and may use a keyword as a name.
func (p *parser) isHeading(keyword string) bool {
	if sections[keyword] == nil && unsupported[keyword] == "" {
		return false
	}
	if len(p.Fields) == 1 || len(p.rows) == 0 {
		return true
	}
	return strings.HasPrefix(p.Text, p.Fields[0]) && (len(p.Fields) == 2 && keyword != "RHS")
}

// fixedColumns are the bounds of the six fields of the fixed format.
var fixedColumns = [][2]int{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}}

// dataFields returns the line's fields that are not blank, without any "$" comment.
func (p *parser) dataFields() []string {
	fields := p.Fields
	if p.fixed && len(fields) > 1 {
		fields = nil
		end := 0
		for _, span := range fixedColumns {
			first, last := min(span[0], len(p.Text)), min(span[1], len(p.Text))
			if strings.TrimSpace(p.Text[end:first]) != "" {
				p.Failf("the line does not keep to the fixed columns that the names with spaces require")
			}
			if field := strings.TrimSpace(p.Text[first:last]); field != "" {
				fields = append(fields, field)
			}
			end = last
		}
		if rest := p.Text[end:]; rest != "" && rest[0] != ' ' {
			p.Failf("the last number runs past column %d of the fixed format", end)
		}
	}
	for i := 2; i < len(fields); i++ {
		_, isRow := p.rowIndex[fields[i]]
		_, isColumn := p.columnIndex[fields[i]]
		if fields[i][0] == '$' && !isRow && !isColumn {
			return fields[:i]
		}
	}
	return fields
}

func (p *parser) stray([]string) {
	p.Failf("expected an MPS section such as ROWS, found %s", textfile.Quote(strings.TrimSpace(p.Text)))
}

func (p *parser) checkComplete() {
	if len(p.columns) == 0 {
		p.Failf("the problem has no columns")
	}
	if p.objectiveName != "" && p.objectiveRow() < 0 {
		p.Failf("OBJNAME names %s, which is not an N row", textfile.Quote(p.objectiveName))
	}
	// CPLEX puts quadratic terms after a first ENDATA.
	if end := p.Line; p.Err() == nil {
		for p.Next() {
			if keyword := strings.ToUpper(p.Fields[0]); unsupported[keyword] != "" {
				p.Failf("%s are not supported (section %s, after the ENDATA on line %d)", unsupported[keyword], keyword, end)
			}
		}
	}
}

func (p *parser) objectiveRow() int {
	return slices.IndexFunc(p.rows, func(r row) bool {
		return r.kind == "N" && (p.objectiveName == "" || p.objectiveName == r.name)
	})
}

func (p *parser) model() *conic.Model {
	model := &conic.Model{Variables: len(p.columns), Maximize: p.maximize}
	if i := p.objectiveRow(); i >= 0 {
		// A right-hand side on the objective row is minus its constant.
		model.Objective = conic.NewAffine(-orZero(p.rows[i].rightSide), p.rows[i].terms...)
	}
	for i, column := range p.columns {
		model.Names = append(model.Names, column.name)
		model.Bound(conic.Variable(i), column.lower, column.upper)
	}
	for _, row := range p.rows {
		if row.kind != "N" {
			lower, upper := row.limits()
			model.DualNames = append(model.DualNames, row.name)
			model.Duals = append(model.Duals, model.Bound(conic.NewAffine(0, row.terms...), lower, upper))
		}
	}
	return model
}

func (r row) limits() (lower, upper float64) {
	rightSide, span := orZero(r.rightSide), math.Inf(1)
	if r.span != nil || r.kind == "E" {
		span = math.Abs(orZero(r.span))
	}
	if r.kind == "L" || r.kind == "E" && orZero(r.span) < 0 {
		return widenLimits(rightSide-span, rightSide)
	}
	return widenLimits(rightSide, rightSide+span)
}

// widenLimits turns the format's stand-ins for infinity into infinities.
func widenLimits(lower, upper float64) (float64, float64) {
	if lower <= -infinity {
		lower = math.Inf(-1)
	}
	if upper >= infinity {
		upper = math.Inf(1)
	}
	return lower, upper
}

func orZero(value *float64) float64 {
	if value == nil {
		return 0
	}
	return *value
}
