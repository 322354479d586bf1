package sweep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// spread is the middle of a sample, and the range that a normal sample would have
// within one standard deviation.
type spread struct {
	Runs   int     `json:"runs"`
	Low    float64 `json:"p16"`
	Median float64 `json:"median"`
	High   float64 `json:"p84"`
}

func newSpread(sample []float64) spread {
	sorted := slices.Sorted(slices.Values(sample))
	// This is NumPy's default rule. None of gonum's gives the usual median.
	quantile := func(p float64) float64 {
		whole, part := math.Modf(p * float64(len(sorted)-1))
		below, above := sorted[int(whole)], sorted[min(int(whole)+1, len(sorted)-1)]
		return below + part*(above-below)
	}
	return spread{len(sorted), quantile(0.16), quantile(0.5), quantile(0.84)}
}

// powerLaw is y = Coefficient·n^Exponent.
type powerLaw struct {
	Coefficient float64 `json:"coefficient"`
	Exponent    float64 `json:"exponent"`
	// Interval holds the exponent with 95% confidence. Two points give none.
	Interval *[2]float64 `json:"interval_95"`
	StdErr   *float64    `json:"std_err"`
}

// fitPowerLaw fits a line to the logarithms by least squares, with Student's
// interval for its slope. It returns nil unless there are two different sizes.
func fitPowerLaw(sizes, values []float64) *powerLaw {
	if len(sizes) == 0 || slices.Min(sizes) == slices.Max(sizes) || slices.Min(sizes) <= 0 {
		return nil
	}
	x, y := logarithms(sizes), logarithms(values)
	intercept, slope := stat.LinearRegression(x, y, nil, false)
	law := &powerLaw{Coefficient: math.Exp(intercept), Exponent: slope}
	if freedom := float64(len(x) - 2); freedom > 0 {
		var squares float64
		for i := range x {
			residual := y[i] - intercept - slope*x[i]
			squares += residual * residual
		}
		stdErr := math.Sqrt(squares / freedom / (stat.Variance(x, nil) * (freedom + 1)))
		margin := distuv.StudentsT{Sigma: stdErr, Nu: freedom}.Quantile(0.975)
		law.Interval, law.StdErr = &[2]float64{slope - margin, slope + margin}, &stdErr
	}
	return law
}

func (p *powerLaw) at(size float64) float64 { return p.Coefficient * math.Pow(size, p.Exponent) }

func logarithms(values []float64) []float64 {
	logs := make([]float64, len(values))
	for i, x := range values {
		logs[i] = math.Log(x)
	}
	return logs
}
