package charts

import (
	"io"
	"math"
	"testing"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"pgregory.net/rapid"
)

func TestEveryAxisHasAFewLabels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		low := math.Pow(10, rapid.Float64Range(-20, 30).Draw(t, "low"))
		var axis plot.Axis
		logarithmic(&axis, low, low*math.Pow(10, rapid.Float64Range(0, 60).Draw(t, "decades")))
		labels := map[string]bool{}
		for _, tick := range logTicks(axis.Min, axis.Max) {
			if !tick.IsMinor() {
				labels[tick.Label] = true
			}
		}
		if len(labels) < 2 || len(labels) > maxLabels+1 {
			t.Fatalf("from %g to %g, the labels are %v", axis.Min, axis.Max, labels)
		}
	})
}

func TestValuesWithNoLogarithmAreLeftOut(t *testing.T) {
	for _, y := range []float64{0, -1, math.NaN(), math.Inf(1)} {
		points, bars := []Point{{1, y, y, y}, {2, 3, y, 4}}, []Bar{{"a", y, ""}, {"b", 10, ""}}
		if err := Write(io.Discard, "svg", Lines{Series: []Series{{Points: points}}}, Bars{Bars: bars}); err != nil {
			t.Errorf("with %g: %v", y, err)
		}
		if err := Write(io.Discard, "svg", Lines{Series: []Series{{Points: points[:1]}}}, Bars{Bars: bars[:1]}); err == nil {
			t.Errorf("%g alone was plotted", y)
		}
	}
}

func TestMarkersShowTheDataAndNotTheFit(t *testing.T) {
	line, markers, err := Series{Fit: math.Sqrt}.lineAndMarkers(plotter.XYs{{X: 4, Y: 7}})
	if err != nil || line.XYs[0].Y != 2 || markers.XYs[0].Y != 7 {
		t.Errorf("the line is %v and the markers %v: %v", line.XYs, markers.XYs, err)
	}
}
