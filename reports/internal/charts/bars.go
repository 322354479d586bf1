package charts

import (
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars is a chart of horizontal bars on a logarithmic axis, the first at the top.
// Bars that are not positive are left out.
type Bars struct {
	Title, XLabel string
	Bars          []Bar
	// Wide gives it the width of two panels.
	Wide bool
}

// Bar is a named value. Note follows the value at the bar's end.
type Bar struct {
	Name  string
	Value float64
	Note  string
}

const (
	barPitch     = 0.26 * vg.Inch
	barThickness = 0.7
	// headings is the height of the title and the axis.
	headings = vg.Inch
)

func (c Bars) visible() []Bar {
	return slices.DeleteFunc(slices.Clone(c.Bars), func(b Bar) bool { return !drawable(b.Value) })
}

// Empty implements [Chart].
func (c Bars) Empty() bool { return len(c.visible()) == 0 }

func (c Bars) size() (width, height vg.Length) {
	if c.Wide {
		return 2 * panelWidth, headings + barPitch*vg.Length(len(c.Bars))
	}
	return panelWidth, panelHeight
}

func (c Bars) plot() (*plot.Plot, error) {
	bars, p, grid := c.visible(), newPlot(c.Title, c.XLabel), faintGrid()
	grid.Horizontal.Color = nil
	p.Add(grid)
	slices.Reverse(bars)
	low, high := math.Inf(1), 0.0
	for _, bar := range bars {
		low, high = min(low, bar.Value), max(high, bar.Value)
	}
	base := math.Pow10(int(math.Ceil(math.Log10(low))) - 1)
	var names []string
	var ends plotter.XYLabels
	for i, bar := range bars {
		bottom, top := float64(i)-barThickness/2, float64(i)+barThickness/2
		box, err := plotter.NewPolygon(plotter.XYs{{X: base, Y: bottom}, {X: bar.Value, Y: bottom}, {X: bar.Value, Y: top}, {X: base, Y: top}})
		if err != nil {
			return nil, err
		}
		box.Color, box.Width = palette[0], 0
		p.Add(box)
		names = append(names, bar.Name)
		ends.XYs, ends.Labels = append(ends.XYs, plotter.XY{X: bar.Value, Y: float64(i)}), append(ends.Labels, Short(bar.Value)+" "+bar.Note)
	}
	labels, err := plotter.NewLabels(ends)
	if err != nil {
		return nil, err
	}
	for i := range labels.TextStyle {
		labels.TextStyle[i].Font, labels.TextStyle[i].YAlign = sans(9), draw.YCenter
	}
	labels.Offset.X = 3
	p.Add(labels)
	p.NominalY(names...)
	logarithmic(&p.X, base, max(high, leastSpan*base))
	return p, nil
}
