package charts

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines is a chart with a logarithmic vertical axis. Points that are not positive
// are left out.
type Lines struct {
	Title, XLabel string
	// LogX makes the horizontal axis logarithmic too. Otherwise it counts whole numbers.
	LogX   bool
	Series []Series
}

// Series is one colour of a chart.
type Series struct {
	// Name, if set, goes in the legend.
	Name   string
	Points []Point
	// Fit, if set, is drawn as a dashed line in place of the one through the points.
	Fit func(x float64) float64
}

// Point may have a range, which is shaded.
type Point struct{ X, Y, Low, High float64 }

const (
	// maxMarkers is the most points that are each marked.
	maxMarkers = 60
	bandAlpha  = 0x30
	// legendShare of the height is kept free for each line of the legend.
	legendShare = 0.075
)

func (s Series) visible() []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return !drawable(p.X) || !drawable(p.Y) })
}

// Empty implements [Chart].
func (c Lines) Empty() bool {
	return !slices.ContainsFunc(c.Series, func(s Series) bool { return len(s.visible()) > 0 })
}

func (c Lines) size() (width, height vg.Length) { return panelWidth, panelHeight }

func (c Lines) plot() (*plot.Plot, error) {
	p := newPlot(c.Title, c.XLabel)
	p.Add(faintGrid())
	p.Legend.Top, p.Legend.Left, p.Legend.Padding = true, true, 2
	legend := 0.0
	for i, series := range c.Series {
		if points := series.visible(); len(points) > 0 {
			if err := series.addTo(p, points, palette[i%len(palette)]); err != nil {
				return nil, err
			}
			if series.Name != "" {
				legend = min(legend+legendShare, 0.5)
			}
		}
	}
	logarithmic(&p.Y, p.Y.Min, p.Y.Max)
	p.Y.Max *= math.Pow(p.Y.Max/p.Y.Min, legend/(1-legend))
	if p.X.Tick.Marker = plot.TickerFunc(wholeTicks); c.LogX {
		logarithmic(&p.X, p.X.Min, p.X.Max)
	}
	return p, nil
}

func (s Series) addTo(p *plot.Plot, points []Point, shade color.NRGBA) error {
	var middle, lower, upper plotter.XYs
	for _, point := range points {
		middle = append(middle, plotter.XY{X: point.X, Y: point.Y})
		if drawable(point.Low) && drawable(point.High) {
			lower, upper = append(lower, plotter.XY{X: point.X, Y: point.Low}), append(upper, plotter.XY{X: point.X, Y: point.High})
		}
	}
	if slices.Reverse(upper); len(upper) > 1 {
		band, err := plotter.NewPolygon(append(lower, upper...))
		if err != nil {
			return err
		}
		band.Color, band.Width = color.NRGBA{shade.R, shade.G, shade.B, bandAlpha}, 0
		p.Add(band)
	}
	line, markers, err := s.lineAndMarkers(middle)
	if err != nil {
		return err
	}
	line.Color, line.Width, markers.Color, markers.Shape = shade, 1.2, shade, draw.CircleGlyph{}
	if p.Add(line); len(points) <= maxMarkers {
		p.Add(markers)
	}
	if s.Name != "" {
		p.Legend.Add(s.Name, line, markers)
	}
	return nil
}

func (s Series) lineAndMarkers(points plotter.XYs) (*plotter.Line, *plotter.Scatter, error) {
	line, markers, err := plotter.NewLinePoints(points)
	if err != nil || s.Fit == nil {
		return line, markers, err
	}
	// The two share their points, and the markers must stay on the data.
	line.XYs, line.Dashes = nil, []vg.Length{4, 3}
	for _, point := range points {
		line.XYs = append(line.XYs, plotter.XY{X: point.X, Y: s.Fit(point.X)})
	}
	return line, markers, nil
}

func faintGrid() *plotter.Grid {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = color.Gray{0xe4}, color.Gray{0xe4}
	return grid
}
