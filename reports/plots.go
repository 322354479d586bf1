package reports

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"math/big"
	"slices"

	"qcompile/driver"
	"qcompile/passes"
	"qcompile/reports/internal/charts"
)

// PlotFormat is the kind of file that a plot is written as.
type PlotFormat string

// The formats of plots.
const (
	SVG PlotFormat = "svg"
	PNG PlotFormat = "png"
)

// WritePlot draws the waterfall, if the estimate has one, or else the methods that
// it compares, or else its figures by iteration and its T gates by subroutine.
func (e Estimate) WritePlot(w io.Writer, format PlotFormat) error {
	data, err := e.data()
	if err != nil {
		return err
	}
	panels := data.comparisonCharts()
	if len(panels) > 0 {
		return charts.Write(w, string(format), panels[0])
	}
	return charts.Write(w, string(format), append(historyCharts(e.Result.History), ownGatesChart(data.Resources))...)
}

var historyPlots = []struct {
	title string
	of    func(driver.Iteration) float64
}{
	{"Duality gap μ", func(s driver.Iteration) float64 { return s.Gap }},
	{"Distance to the central path, over μ", func(s driver.Iteration) float64 { return s.Distance }},
	{"Infeasibility", func(s driver.Iteration) float64 { return s.Infeasibility }},
	{"Condition number κ", func(s driver.Iteration) float64 { return s.Kappa }},
	{"Read-out precision ξ", func(s driver.Iteration) float64 { return s.Xi }},
}

func historyCharts(history []driver.Iteration) []charts.Chart {
	var panels []charts.Chart
	for _, figure := range historyPlots {
		var series charts.Series
		for i, step := range history {
			series.Points = append(series.Points, charts.Point{X: float64(i + 1), Y: figure.of(step)})
		}
		panels = append(panels, charts.Lines{Title: figure.title, XLabel: "Iteration", Series: []charts.Series{series}})
	}
	return panels
}

// plottedSubroutines is how many bars fit in a panel.
const plottedSubroutines = 8

// ownGatesChart sums, by name, the T gates that subroutines hold outside their calls.
func ownGatesChart(total passes.Resources) charts.Chart {
	own := map[string]float64{}
	var visit func(r passes.Resources)
	visit = func(r passes.Resources) {
		gates := new(big.Int).Set(r.TCount)
		for _, child := range r.Children {
			gates.Sub(gates, child.TCount)
			visit(child)
		}
		own[r.Name] += toFloat(gates)
	}
	visit(total)
	names := slices.SortedFunc(maps.Keys(own), func(a, b string) int { return cmp.Or(cmp.Compare(own[b], own[a]), cmp.Compare(a, b)) })
	chart := charts.Bars{Title: "Where the T gates are", XLabel: "T gates outside a subroutine's calls"}
	for _, name := range names[:min(len(names), plottedSubroutines)] {
		chart.Bars = append(chart.Bars, charts.Bar{Name: name, Value: own[name]})
	}
	return chart
}

// comparisonCharts returns the waterfall and then the methods, of those that there are.
func (d estimateData) comparisonCharts() []charts.Chart {
	var panels []charts.Chart
	if len(d.Waterfall) > 0 {
		chart := comparisonChart("T-count as each lever is switched on", d.Waterfall)
		for i := 1; i < len(chart.Bars); i++ {
			chart.Bars[i].Name = "+ " + chart.Bars[i].Name
			chart.Bars[i].Note = fmt.Sprintf("(÷%s) %s", charts.Short(chart.Bars[i-1].Value/chart.Bars[i].Value), chart.Bars[i].Note)
		}
		panels = append(panels, chart)
	}
	if len(d.Methods) > 0 {
		panels = append(panels, comparisonChart("T-count by method", d.Methods))
	}
	return panels
}

func comparisonChart(title string, rows []comparisonRow) charts.Bars {
	chart := charts.Bars{Title: title, XLabel: "T gates in the whole solve", Wide: true}
	for _, row := range rows {
		bar := charts.Bar{Name: row.Name}
		if row.outcome != nil {
			bar.Value = toFloat(row.TCount)
		}
		if row.Status == driver.Stopped {
			bar.Note = "stopped"
		}
		chart.Bars = append(chart.Bars, bar)
	}
	return chart
}
