package sweep

import (
	"cmp"
	"maps"
	"math"
	"math/big"
	"slices"

	"qcompile/driver"
)

// record is one line of a results file.
type record struct {
	Job
	Status driver.Status `json:"status"`
	Reason string        `json:"reason,omitempty"`
	// Complete is whether the solve did all that was asked. Only then is it counted.
	Complete bool        `json:"complete"`
	Figures  figures     `json:"figures,omitempty"`
	ByGap    []gapRecord `json:"by_gap,omitempty"`
}

// figures holds only finite numbers, by name.
type figures map[string]float64

// gapRecord describes the iterations nearest to a duality gap.
type gapRecord struct {
	Gap     float64 `json:"gap"`
	Figures figures `json:"figures"`
}

const failedStatus driver.Status = "failed"

func newRecord(job Job, result *driver.Result, err error) record {
	if err != nil {
		return record{Job: job, Status: failedStatus, Reason: err.Error()}
	}
	f := figures{
		"iterations": float64(result.Iterations), "dimension": float64(result.Dimension), "circuit_runs": toFloat(result.CircuitRuns),
		"kappa": result.Kappa, "inverse_xi_squared": 1 / (result.Xi * result.Xi),
	}
	if cost := result.Resources; !result.Settings.SkipCosts {
		f["t_count"], f["t_depth"], f["qubits"] = toFloat(cost.TCount), toFloat(cost.TDepth), float64(cost.Qubits)
	}
	metrics := result.Figures
	if answer := result.Answer; answer != nil {
		f["objective"], metrics = answer.Objective, slices.Concat(answer.Metrics, metrics)
	}
	for _, metric := range metrics {
		f[metric.Name] = metric.Value
	}
	complete := result.Status != driver.Stopped || result.StoppedAsAsked
	return record{job, result.Status, result.Reason, complete, f.finite(), byGap(result.History)}
}

func (f figures) finite() figures {
	maps.DeleteFunc(f, func(_ string, x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) })
	return f
}

func toFloat(n *big.Int) float64 {
	x, _ := n.Float64()
	return x
}

const (
	// Adaptive tomography makes ξ jump about, so Dalzell et al. average five
	// iterations. Long steps leave fewer than that within nearbyRatio of a gap.
	averagedIterations = 5
	nearbyRatio        = 2
	finestDecade       = 15
)

// byGap has a record for each power of ten, from 0.1 down, that the gap passed.
func byGap(history []driver.Iteration) []gapRecord {
	steps := slices.DeleteFunc(slices.Clone(history), func(s driver.Iteration) bool { return !(s.Gap > 0 && s.Xi > 0) })
	var records []gapRecord
	for decade := 1; decade <= finestDecade; decade++ {
		gap := math.Pow10(-decade)
		if !slices.ContainsFunc(steps, func(s driver.Iteration) bool { return s.Gap <= gap }) {
			break
		}
		distance := func(s driver.Iteration) float64 { return math.Abs(math.Log(s.Gap / gap)) }
		slices.SortStableFunc(steps, func(a, b driver.Iteration) int { return cmp.Compare(distance(a), distance(b)) })
		count := 1
		for count < min(averagedIterations, len(steps)) && distance(steps[count]) <= math.Log(nearbyRatio) {
			count++
		}
		f := figures{"kappa": steps[0].Kappa}
		for _, step := range steps[:count] {
			f["inverse_xi_squared"] += 1 / (step.Xi * step.Xi * float64(count))
			f["circuit_runs"] += step.CircuitRuns / float64(count)
		}
		records = append(records, gapRecord{gap, f.finite()})
	}
	return records
}

// at returns the figures at a gap, or those of the whole solve if that is 0.
func (r record) at(gap float64) figures {
	if gap == 0 {
		return r.Figures
	}
	if i := slices.IndexFunc(r.ByGap, func(g gapRecord) bool { return g.Gap == gap }); i >= 0 {
		return r.ByGap[i].Figures
	}
	return nil
}
