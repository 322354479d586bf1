package sweep

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"qcompile/reports"
)

// summary is the JSON form of a sweep's report.
type summary struct {
	Seed       uint64            `json:"seed"`
	Settings   map[string]string `json:"settings"`
	Runs       int               `json:"runs"`
	Missing    int               `json:"missing"`
	Incomplete []incompleteRun   `json:"incomplete"`
	Quantities []trend           `json:"quantities"`
}

type incompleteRun struct {
	Job
	Reason string `json:"reason"`
}

// listedRuns is how many incomplete runs people see.
const listedRuns = 5

// Report returns the medians and percentiles at each size, and the power laws.
func (r *Results) Report() reports.Report {
	records := r.sorted()
	data := summary{r.header.Seed, r.header.Settings, len(records), missing(records), []incompleteRun{}, trends(records)}
	report := reports.Report{Tables: []reports.Table{spreadTable(data.Quantities)}}
	add := func(name string, value any) {
		report.Facts = append(report.Facts, reports.Fact{Name: name, Value: value})
	}
	for _, name := range slices.Sorted(maps.Keys(data.Settings)) {
		add(name, data.Settings[name])
	}
	add("seed", strconv.FormatUint(data.Seed, 10))
	add("Runs", data.Runs)
	if data.Missing > 0 {
		add("Missing", fmt.Sprintf("at least %d runs, which belong to other shards or have not finished", data.Missing))
	}
	for _, run := range records {
		if run.Complete {
			continue
		}
		if data.Incomplete = append(data.Incomplete, incompleteRun{run.Job, run.Reason}); len(data.Incomplete) <= listedRuns {
			add("Left out", fmt.Sprintf("size %d with seed %d %s: %s", run.Size, run.Seed, run.Status, run.Reason))
		}
	}
	if more := len(data.Incomplete) - listedRuns; more > 0 {
		add("Left out", fmt.Sprintf("%d more", more))
	}
	if fits := fitTable(data.Quantities); len(fits.Rows) > 0 {
		report.Tables = append(report.Tables, fits)
	}
	report.Data = data
	return report
}

// missing counts the holes in the grid of the sizes and instances seen.
func missing(records []record) int {
	sizes, instances := map[int]bool{}, 0
	for _, r := range records {
		sizes[r.Size], instances = true, max(instances, r.Instance)
	}
	return max(len(sizes)*instances-len(records), 0)
}

func spreadTable(all []trend) reports.Table {
	table := reports.Table{Title: "By size", Columns: []string{"Quantity", "Gap", "Size", "Runs", "16th percentile", "Median", "84th percentile"}}
	brief := reports.Table{
		Columns: slices.Delete(slices.Clone(table.Columns), 1, 2),
		Notes:   []string{"κ and 1/ξ² are the largest of each solve. --all adds the figures at each gap."},
	}
	for _, t := range all {
		for i, s := range t.BySize {
			table.Add(t.label, unlessZero(t.Gap), unlessZero(s.Size), s.Runs, s.Low, s.Median, s.High)
			label := t.label
			if i > 0 {
				label = ""
			}
			if t.Gap == 0 {
				brief.Add(label, unlessZero(s.Size), s.Runs, threeDigits(s.Low), threeDigits(s.Median), threeDigits(s.High))
			}
		}
	}
	table.Abridged = &brief
	return table
}

func fitTable(all []trend) reports.Table {
	table := reports.Table{
		Title:   "Power laws in the size n",
		Columns: []string{"Quantity", "Gap", "Exponent of medians", "From", "To", "Exponent of all runs", "From", "To"},
		Notes:   []string{"Each is a least-squares line through logarithms, with Student's 95% confidence interval."},
	}
	for _, t := range all {
		if t.OfMedians != nil {
			table.Add(slices.Concat([]any{t.label, unlessZero(t.Gap)}, t.OfMedians.cells(), t.OfRuns.cells())...)
		}
	}
	return table
}

func (p *powerLaw) cells() []any {
	// Adding 0 turns −0 into 0.
	hundredths := func(x float64) float64 { return math.Round(100*x)/100 + 0 }
	if p.Interval == nil {
		return []any{hundredths(p.Exponent), nil, nil}
	}
	return []any{hundredths(p.Exponent), hundredths(p.Interval[0]), hundredths(p.Interval[1])}
}

func threeDigits(x float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return short
}

func unlessZero[T int | float64](x T) any {
	if x == 0 {
		return nil
	}
	return x
}
