package charts

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

const (
	maxLabels = 7
	// leastSpan is the least ratio of a logarithmic axis's ends.
	leastSpan = 2.5
)

// logarithmic sets an axis to cover a range of positive values.
func logarithmic(axis *plot.Axis, low, high float64) {
	spare := math.Sqrt(max(1, leastSpan*low/high))
	axis.Min, axis.Max = low/spare, high*spare
	axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(logTicks)
}

// logTicks labels powers of ten, and round numbers between them on a short axis.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high / low)
	if decades < 1 {
		ticks := plot.DefaultTicks{}.Ticks(low, high)
		for i, tick := range ticks {
			if !tick.IsMinor() {
				ticks[i].Label = Short(tick.Value)
			}
		}
		return slices.DeleteFunc(ticks, func(t plot.Tick) bool { return t.Value < low || t.Value > high })
	}
	stride := int(decades/maxLabels) + 1
	var ticks []plot.Tick
	for power := int(math.Floor(math.Log10(low))); power <= int(math.Ceil(math.Log10(high))); power++ {
		for digit := 1; digit < 10 && (digit == 1 || stride == 1); digit++ {
			tick := plot.Tick{Value: float64(digit) * math.Pow10(power)}
			if digit == 1 && power%stride == 0 || decades < 2 && (digit == 2 || digit == 5) {
				tick.Label = Short(tick.Value)
			}
			if tick.Value >= low && tick.Value <= high {
				ticks = append(ticks, tick)
			}
		}
	}
	return ticks
}

// wholeTicks labels whole numbers, a round number apart.
func wholeTicks(low, high float64) []plot.Tick {
	step := 1.0
	for i := 0; (high-low)/step > maxLabels; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	var ticks []plot.Tick
	for x := math.Ceil(low/step) * step; x <= high; x += step {
		ticks = append(ticks, plot.Tick{Value: x, Label: strconv.FormatFloat(x, 'f', 0, 64)})
	}
	return ticks
}

var shortExponents = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")

// Short spells a number to three digits, as 250 or 1.5e9.
func Short(x float64) string { return shortExponents.Replace(strconv.FormatFloat(x, 'g', 3, 64)) }
