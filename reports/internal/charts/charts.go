package charts

import (
	"bytes"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is one panel of a figure.
type Chart interface {
	// Empty reports whether it has no point that can be drawn.
	Empty() bool
	plot() (*plot.Plot, error)
	size() (width, height vg.Length)
}

const (
	panelWidth, panelHeight = 4.6 * vg.Inch, 3.1 * vg.Inch
	margin                  = 0.12 * vg.Inch
	dotsPerInch             = 150
)

// Write draws the charts that are not empty in a grid. The format is "svg" or "png".
func Write(w io.Writer, format string, charts ...Chart) error {
	var plots []*plot.Plot
	var width, height vg.Length
	for _, chart := range charts {
		if chart.Empty() {
			continue
		}
		p, err := chart.plot()
		if err != nil {
			return err
		}
		chartWidth, chartHeight := chart.size()
		plots, width, height = append(plots, p), max(width, chartWidth), max(height, chartHeight)
	}
	if len(plots) == 0 {
		return errors.New("there is nothing to plot")
	}
	columns := int(math.Ceil(math.Sqrt(float64(len(plots)))))
	tiles := draw.Tiles{
		Cols: columns, Rows: (len(plots) + columns - 1) / columns,
		PadX: 2 * margin, PadY: 2 * margin, PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: margin,
	}
	canvas, err := newCanvas(format, width*vg.Length(tiles.Cols), height*vg.Length(tiles.Rows))
	if err != nil {
		return err
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Path())
	for i, p := range plots {
		p.Draw(tiles.At(page, i%columns, i/columns))
	}
	var image bytes.Buffer
	if _, err := canvas.WriteTo(&image); err != nil {
		return err
	}
	if format == "svg" {
		_, err = io.WriteString(w, portable(image.String()))
	} else {
		_, err = image.WriteTo(w)
	}
	return err
}

func newCanvas(format string, width, height vg.Length) (vg.CanvasWriterTo, error) {
	switch format {
	case "svg":
		return vgsvg.New(width, height), nil
	case "png":
		return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}, nil
	}
	return nil, fmt.Errorf("a plot is svg or png, and not %q", format)
}

func sans(points vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: points}
}

func newPlot(title, xLabel string) *plot.Plot {
	p := plot.New()
	p.Title.Text, p.Title.Padding, p.X.Label.Text = title, 6, xLabel
	p.Title.TextStyle.Font = sans(12)
	for _, style := range []*text.Style{&p.X.Label.TextStyle, &p.X.Tick.Label, &p.Y.Tick.Label, &p.Legend.TextStyle} {
		style.Font = sans(9)
	}
	return p
}

// palette is that of Okabe and Ito, which colour-blind readers can tell apart.
var palette = []color.NRGBA{
	{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff},
	{0xe6, 0x9f, 0x00, 0xff}, {0x56, 0xb4, 0xe9, 0xff}, {0x00, 0x00, 0x00, 0xff},
}

// drawable reports whether a value has a place on a logarithmic axis.
func drawable(x float64) bool { return x > 0 && !math.IsInf(x, 1) }
