package reports

import (
	"bytes"
	_ "embed" // for the page's template
	"encoding/base64"
	"hash/crc32"
	"html/template"
	"io"
	"slices"

	"qcompile/passes"
	"qcompile/reports/internal/charts"
)

//go:embed page.html
var pageSource string

var pageTemplate = template.Must(template.New("page").Funcs(template.FuncMap{"readable": readable}).Parse(pageSource))

// page is what the template shows.
type page struct {
	Title  string
	Facts  []Fact
	Tree   pageNode
	Marks  []string
	Totals pageTable
	// The plots are SVG files in data URLs.
	History, Comparisons []template.URL
	Tables               []pageTable
}

// pageNode is a subroutine in the flame graph and the call tree.
type pageNode struct {
	passes.Resources
	PerCall, Share any
	Marks          string
	// Width is its percentage of its parent's T-count.
	Width float64
	Hue   uint32
	// Open is whether its parts show at first, and Drawn whether it is wide enough for a frame.
	Open, Drawn bool
	Depth       int
	Parts       []pageNode
}

type pageTable struct {
	Title   string
	Numeric []bool
	Columns []string
	Rows    [][]string
	Notes   []string
}

// WriteHTML writes the estimate as one page that needs no script and no other file:
// its tables, a flame graph, the call tree, and plots by iteration.
func (e Estimate) WriteHTML(w io.Writer) error {
	data, err := e.data()
	if err != nil {
		return err
	}
	total := &data.Resources
	p := page{Title: data.Problem, Facts: data.facts(), Marks: Resources(*total).Notes, Tree: newFolder(total).node(total, total, 0)}
	if p.History, err = embedded(historyCharts(e.Result.History)); err != nil {
		return err
	}
	if p.Comparisons, err = embedded(data.comparisonCharts()); err != nil {
		return err
	}
	for _, table := range data.besideCosts() {
		p.Tables = append(p.Tables, newPageTable(table))
	}
	p.Totals, p.Tables = p.Tables[0], p.Tables[1:]
	return pageTemplate.Execute(w, p)
}

const (
	// drawnShare of the width is about a pixel.
	drawnShare = 0.001
	// A frame's hue is warm, and the same wherever its name appears.
	hues = 55
)

func (f *folder) node(r, parent *passes.Resources, depth int) pageNode {
	n := pageNode{
		Resources: *r, PerCall: perCall(*r), Share: share(r.TCount, f.total), Marks: marksOf(*r),
		Width: 100 * ratio(r.TCount, parent.TCount), Hue: crc32.ChecksumIEEE([]byte(r.Name)) % hues,
		Open: f.isOpen(r), Drawn: ratio(r.TCount, f.total) >= drawnShare, Depth: depth,
	}
	for i := range r.Children {
		n.Parts = append(n.Parts, f.node(&r.Children[i], r, depth+1))
	}
	slices.SortStableFunc(n.Parts, func(a, b pageNode) int { return b.TCount.Cmp(a.TCount) })
	return n
}

func newPageTable(table Table) pageTable {
	shown := pageTable{Title: table.Title, Columns: table.Columns, Rows: table.spelled(readable), Notes: table.Notes}
	for k := range table.Columns {
		shown.Numeric = append(shown.Numeric, table.numeric(k))
	}
	return shown
}

func embedded(panels []charts.Chart) ([]template.URL, error) {
	var images []template.URL
	for _, panel := range panels {
		if panel.Empty() {
			continue
		}
		var svg bytes.Buffer
		if err := charts.Write(&svg, string(SVG), panel); err != nil {
			return nil, err
		}
		images = append(images, template.URL("data:image/svg+xml;base64,"+base64.StdEncoding.EncodeToString(svg.Bytes())))
	}
	return images, nil
}
