package sweep

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"

	"qcompile/reports"
	"qcompile/reports/internal/charts"
)

// WritePlot draws medians, 16th to 84th percentiles and power laws, in the manner of
// Figs. 8 to 11 of Dalzell et al. (arXiv:2211.12489).
func (r *Results) WritePlot(w io.Writer, format reports.PlotFormat) error {
	records := r.sorted()
	panels := []charts.Chart{kappaByGap(records)}
	for _, q := range []quantity{kappa, precision, observedScale} {
		panel := bySize(records, q, fittedGaps...)
		if panel.Empty() && q.derive == nil {
			panel = bySize(records, q, 0)
		}
		panels = append(panels, panel)
	}
	for _, q := range []quantity{circuitRuns, tCount, kpsScale} {
		panels = append(panels, bySize(records, q, 0))
	}
	return charts.Write(w, string(format), panels...)
}

func (s spread) point(x float64) charts.Point {
	return charts.Point{X: x, Y: s.Median, Low: s.Low, High: s.High}
}

func bySize(records []record, q quantity, gaps ...float64) charts.Lines {
	panel := charts.Lines{Title: q.label, XLabel: "Size n", LogX: true}
	for _, gap := range gaps {
		t, series := newTrend(records, q, gap), charts.Series{Name: "whole solve"}
		if gap > 0 {
			series.Name = "gap " + charts.Short(gap)
		}
		if law := t.OfMedians; law != nil {
			series.Name, series.Fit = fmt.Sprintf("%s: n^%.2f", series.Name, law.Exponent), law.at
		}
		for _, s := range t.BySize {
			series.Points = append(series.Points, s.point(float64(s.Size)))
		}
		panel.Series = append(panel.Series, series)
	}
	return panel
}

// plottedSizes is how many of the largest sizes get a curve against the gap.
const plottedSizes = 4

func kappaByGap(records []record) charts.Lines {
	curves := map[int][]charts.Point{}
	for decade := 1; decade <= finestDecade; decade++ {
		gap := math.Pow10(-decade)
		for _, s := range newTrend(records, kappa, gap).BySize {
			curves[s.Size] = append(curves[s.Size], s.point(gap))
		}
	}
	panel := charts.Lines{Title: kappa.label, XLabel: "Duality gap", LogX: true}
	sizes := slices.Sorted(maps.Keys(curves))
	for _, size := range sizes[max(0, len(sizes)-plottedSizes):] {
		if len(curves[size]) > 1 {
			panel.Series = append(panel.Series, charts.Series{Name: fmt.Sprint("n = ", size), Points: curves[size]})
		}
	}
	return panel
}
