package sweep

import (
	"maps"
	"math"
	"slices"
)

// quantity is something whose growth with the size n is fitted.
type quantity struct {
	name, label string
	// derive is nil if the quantity is the figure of its name.
	derive func(n float64, f figures) float64
}

var (
	kappa        = quantity{name: "kappa", label: "Condition number κ"}
	precision    = quantity{name: "inverse_xi_squared", label: "1/ξ²"}
	circuitRuns  = quantity{name: "circuit_runs", label: "Circuit runs"}
	tCount       = quantity{name: "t_count", label: "T-count"}
	nominalScale = quantity{"n15_kappa_over_xi2", "n^1.5·κ/ξ²", func(n float64, f figures) float64 {
		return math.Pow(n, 1.5) * f["kappa"] * f["inverse_xi_squared"]
	}}
	// Fig. 11 of Dalzell et al. has an iteration's observed runs in place of n/ξ².
	observedScale = quantity{"sqrt_n_kappa_runs", "√n·κ·runs", func(n float64, f figures) float64 {
		return math.Sqrt(n) * f["kappa"] * f["circuit_runs"]
	}}
	// This is what Fig. 1 of Kerenidis, Prakash and Szilágyi shows.
	kpsScale = quantity{"n15_kappa_zeta_over_delta2", "n^1.5·κζ/δ²", func(n float64, f figures) float64 {
		return math.Pow(n, 1.5) * f["spectral_kappa"] * f["zeta"] / (f["delta"] * f["delta"])
	}}

	ofWholeSolves = []quantity{
		{name: "iterations", label: "Iterations"}, kappa, precision, circuitRuns,
		tCount, {name: "t_depth", label: "T-depth"}, {name: "qubits", label: "Qubits"}, kpsScale,
	}
	atGaps = []quantity{kappa, precision, nominalScale, observedScale}
	// fittedGaps are those of Tables VII to IX of Dalzell et al.
	fittedGaps = []float64{1e-1, 1e-3, 1e-5, 1e-7}
)

// trend is how one quantity grows.
type trend struct {
	Name string `json:"name"`
	// Gap is 0 for a quantity of the whole solve.
	Gap       float64      `json:"gap,omitempty"`
	BySize    []sizeSpread `json:"by_size"`
	OfMedians *powerLaw    `json:"fit_of_medians"`
	OfRuns    *powerLaw    `json:"fit_of_runs"`

	label string
}

type sizeSpread struct {
	Size int `json:"size"`
	spread
}

func newTrend(records []record, q quantity, gap float64) trend {
	samples := map[int][]float64{}
	var runSizes, runValues, sizes, medians []float64
	for _, r := range records {
		value := r.at(gap)[q.name]
		if q.derive != nil {
			value = q.derive(float64(r.Size), r.at(gap))
		}
		if r.Complete && value > 0 && !math.IsInf(value, 1) {
			samples[r.Size] = append(samples[r.Size], value)
			runSizes, runValues = append(runSizes, float64(r.Size)), append(runValues, value)
		}
	}
	t := trend{Name: q.name, Gap: gap, label: q.label}
	for _, size := range slices.Sorted(maps.Keys(samples)) {
		s := newSpread(samples[size])
		t.BySize, sizes, medians = append(t.BySize, sizeSpread{size, s}), append(sizes, float64(size)), append(medians, s.Median)
	}
	t.OfMedians, t.OfRuns = fitPowerLaw(sizes, medians), fitPowerLaw(runSizes, runValues)
	return t
}

// trends returns those that any run has a value for.
func trends(records []record) []trend {
	var all []trend
	for _, q := range ofWholeSolves {
		all = append(all, newTrend(records, q, 0))
	}
	for _, q := range atGaps {
		for _, gap := range fittedGaps {
			all = append(all, newTrend(records, q, gap))
		}
	}
	return slices.DeleteFunc(all, func(t trend) bool { return len(t.BySize) == 0 })
}
