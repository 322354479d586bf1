// Package cbf reads conic programs in the Conic Benchmark Format, versions 1 to 4.
package cbf

import (
	"math"
	"strings"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/conic"
	"qcompile/problems/internal/scan"
)

const (
	latestVersion = 4
	// maxCoordinates bounds the variables, and the rows, that a file may declare.
	maxCoordinates = 1 << 19
)

// domain is a run of variables or rows that lie in one of the format's cones.
type domain struct {
	name string
	size int
}

// matrices is a list of symmetric matrices, packed one after another.
type matrices struct {
	orders, starts []int
	entries        int
}

// expression is an affine function whose terms come in any order.
type expression struct {
	terms    []conic.Term
	constant float64
}

type parser struct {
	*scan.Scanner
	maximize bool

	scalars                     int
	variableDomains, rowDomains []domain
	matrixVariables             matrices // their entries follow the scalars
	matrixConstraints           matrices

	objective        expression
	rows, matrixRows []expression
}

// Parse reads the text of a CBF file. Of a sequence of problems it reads the first.
func Parse(file, text string) (*conic.Model, error) {
	p := &parser{Scanner: scan.New(file, text, "#")}
	seen, inData := map[string]bool{}, false
	for p.Next() && p.Fields[0] != "CHANGE" {
		keyword := strings.Join(p.Fields, " ")
		layout, isData := coordinateLayouts[keyword]
		switch {
		case len(seen) == 0 && keyword != "VER":
			p.Failf("a CBF file starts with VER, not %s", textfile.Quote(keyword))
		case seen[keyword]:
			p.Failf("%s appears twice", keyword)
		case isData:
			inData = true
			p.readCoordinates(keyword, layout)
		case inData && keyword == "VAR":
			p.Failf("VAR must come before the coefficients")
		default:
			p.readStructure(keyword)
		}
		seen[keyword] = true
	}
	if !seen["OBJSENSE"] {
		p.Failf("the file has no OBJSENSE")
	}
	if p.scalars+p.matrixVariables.entries == 0 {
		p.Failf("the problem has no variables")
	}
	if err := p.Err(); err != nil {
		return nil, err
	}
	return p.model(), nil
}

func (p *parser) readStructure(keyword string) {
	switch keyword {
	case "VER":
		p.readWhole("the version", 1, latestVersion)
	case "OBJSENSE":
		sense := strings.ToUpper(p.Expect(1, "MIN or MAX")[0])
		if p.maximize = sense == "MAX"; !p.maximize && sense != "MIN" {
			p.Failf("the objective's sense must be MIN or MAX, not %s", textfile.Quote(sense))
		}
	case "VAR":
		p.scalars, p.variableDomains = p.readDomains("variables")
	case "CON":
		var count int
		count, p.rowDomains = p.readDomains("constraints")
		p.rows = make([]expression, count)
	case "PSDVAR":
		p.matrixVariables = p.readMatrices()
	case "PSDCON":
		p.matrixConstraints = p.readMatrices()
		p.matrixRows = make([]expression, p.matrixConstraints.entries)
	case "OBJBCOORD":
		p.objective.constant = p.Number(p.Expect(1, "the objective's constant")[0])
	case "INT":
		if p.readWhole("the number of integer variables", 0, math.MaxInt32) > 0 {
			p.Failf("integer variables are not supported (INT)")
		}
	case "POWCONES", "POW*CONES":
		p.Failf("power cones are not supported (%s)", keyword)
	default:
		p.Failf("expected a CBF keyword, found %s; is the count above too small?", textfile.Quote(keyword))
	}
}

func (p *parser) readWhole(what string, least, most int) int {
	return p.Whole(p.Expect(1, what)[0], what, least, most)
}

func (p *parser) readDomains(what string) (total int, domains []domain) {
	header := p.Expect(2, "the numbers of "+what+" and of cones")
	total = p.Whole(header[0], "the number of "+what, 0, maxCoordinates)
	covered := 0
	for range p.Whole(header[1], "the number of cones", 0, total) {
		fields := p.Expect(2, "a cone and its size")
		name, least := fields[0], 1
		switch {
		case name == "QR":
			least = 2
		case name == "F", name == "L+", name == "L-", name == "L=", name == "Q":
		case strings.HasPrefix(name, "EXP"):
			p.Failf("exponential cones are not supported (%s)", name)
		case strings.Contains(name, "POW"):
			p.Failf("power cones are not supported (%s)", name)
		default:
			p.Failf("the cone %s is not supported", textfile.Quote(name))
		}
		size := p.Whole(fields[1], "the cone's size", least, maxCoordinates)
		if covered += size; p.Err() != nil || covered > total {
			break
		}
		domains = append(domains, domain{name, size})
	}
	if covered != total {
		p.Failf("the cones cover %d %s, but %d are declared", covered, what, total)
	}
	return total, domains
}

func (p *parser) readMatrices() (list matrices) {
	for range p.readWhole("the number of matrices", 0, maxCoordinates) {
		order := p.readWhole("the matrix's side", 1, math.MaxInt16)
		list.orders, list.starts = append(list.orders, order), append(list.starts, list.entries)
		if list.entries += order * (order + 1) / 2; list.entries > maxCoordinates {
			p.Failf("the matrices have more than the limit of %d distinct entries", maxCoordinates)
		}
		if p.Err() != nil {
			return matrices{}
		}
	}
	return list
}
