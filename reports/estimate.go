package reports

import (
	"fmt"
	"math/big"
	"time"

	"qcompile/driver"
	"qcompile/passes"
	"qcompile/reports/internal/published"
)

// Estimate is the end-to-end cost of a solve, with what is shown beside it. Only
// Result is required.
type Estimate struct {
	Result *driver.Result
	// ClassicalTime is how long a classical solver took on the same problem.
	ClassicalTime time.Duration
	// Machine asks for the cost on a surface code.
	Machine *Machine
	// These are from [driver.CompareMethods], [driver.CompareEncodings] and [driver.Waterfall].
	Methods, Encodings []driver.Alternative
	Waterfall          []driver.Stage
}

// estimateData is the JSON form of an estimate.
type estimateData struct {
	solveData
	LongestRun       passes.Resources `json:"longest_run"`
	Published        *published.Cost  `json:"published"`
	PublishedBasis   string           `json:"published_basis"`
	PublishedRatio   *published.Cost  `json:"ratio_to_published"`
	ClassicalSeconds *float64         `json:"classical_seconds"`
	Physical         *Physical        `json:"physical,omitempty"`
	Methods          []comparisonRow  `json:"methods,omitempty"`
	Waterfall        []comparisonRow  `json:"waterfall,omitempty"`
	History          []historyRow     `json:"history"`
}

// historyRow is a driver.Iteration whose figures may be null.
type historyRow struct {
	Gap           number `json:"gap"`
	Distance      number `json:"distance"`
	Infeasibility number `json:"infeasibility"`
	Dimension     int    `json:"dimension"`
	Kappa         number `json:"kappa"`
	Xi            number `json:"xi"`
	CircuitRuns   number `json:"circuit_runs"`

	Robust *driver.RobustStep `json:"lemma_6_1,omitempty"`
}

func (e Estimate) data() (estimateData, error) {
	result := e.Result
	data := estimateData{
		solveData: newSolveData(result, e.Encodings), LongestRun: result.LongestRun, Methods: compared(e.Methods), History: []historyRow{},
	}
	if data.Published, data.PublishedBasis = byFormulas(result); data.Published != nil {
		cost, paper := result.Resources, data.Published
		data.PublishedRatio = &published.Cost{
			TCount: toFloat(cost.TCount) / paper.TCount, TDepth: toFloat(cost.TDepth) / paper.TDepth, Qubits: float64(cost.Qubits) / paper.Qubits,
		}
	}
	if e.ClassicalTime > 0 {
		data.ClassicalSeconds = new(e.ClassicalTime.Seconds())
	}
	for _, stage := range e.Waterfall {
		data.Waterfall = append(data.Waterfall, newComparisonRow(stage.Name, stage.Result))
	}
	for _, s := range result.History {
		data.History = append(data.History, historyRow{
			number(s.Gap), number(s.Distance), number(s.Infeasibility), s.Dimension, number(s.Kappa), number(s.Xi), number(s.CircuitRuns), s.Robust,
		})
	}
	var err error
	if e.Machine != nil {
		data.Physical, err = e.Machine.estimateRuns(result.Resources, result.LongestRun)
	}
	return data, err
}

// Report returns the estimate's report. It fails only if the machine is not valid,
// or cannot keep its error budget.
func (e Estimate) Report() (Report, error) {
	data, err := e.data()
	if err != nil {
		return Report{}, err
	}
	report := Report{Facts: data.facts(), Data: data, Resources: &data.Resources}
	report.Tables = append([]Table{costTable(data.Resources)}, data.besideCosts()...)
	return report, nil
}

func (d estimateData) facts() []Fact {
	classical := "not measured"
	if d.ClassicalSeconds != nil {
		classical = readable(Seconds(*d.ClassicalSeconds)) + " on this machine"
	}
	return append(d.solveData.facts(), Fact{"Classical solve", classical + ". We claim no quantum advantage."})
}

// besideCosts returns every table but the cost by subroutine.
func (d estimateData) besideCosts() []Table {
	tables := []Table{d.totalsTable()}
	if d.Physical != nil {
		tables = append(tables, d.Physical.Table())
	}
	if len(d.Solution.values) > 0 {
		tables = append(tables, firstRows(d.Solution.table("Solution")))
	}
	tables = append(tables, d.budgetTable())
	if len(d.Encodings) > 0 {
		tables = append(tables, encodingsTable(d.Encodings))
	}
	if len(d.Methods) > 0 {
		tables = append(tables, methodsTable(d.Methods))
	}
	if len(d.Waterfall) > 0 {
		tables = append(tables, waterfallTable(d.Waterfall))
	}
	return tables
}

func (d estimateData) totalsTable() Table {
	table := Table{
		Title: "Totals", Columns: []string{"Resource", "Counted", "Longest run"},
		Notes: []string{
			"Toffolis and rotations are counted before lowering, so their gates are in the T-count.",
			"Published formulas: " + d.PublishedBasis,
		},
	}
	total, run := d.Resources, d.LongestRun
	table.Add("T-count", total.TCount, run.TCount)
	table.Add("T-depth", total.TDepth, run.TDepth)
	table.Add("Logical qubits", total.Qubits, run.Qubits)
	if paper, over := d.Published, d.PublishedRatio; paper != nil {
		table.Columns = append(table.Columns, "Published formulas", "Counted / published")
		table.Rows[0] = append(table.Rows[0], rounded(paper.TCount), rounded(over.TCount))
		table.Rows[1] = append(table.Rows[1], rounded(paper.TDepth), rounded(over.TDepth))
		table.Rows[2] = append(table.Rows[2], int64(paper.Qubits), rounded(over.Qubits))
	}
	for _, row := range []struct {
		name       string
		total, run *big.Int
	}{
		{"Toffolis", total.Toffolis, run.Toffolis}, {"Rotations", total.Rotations, run.Rotations},
		{"Clifford gates", total.Cliffords, run.Cliffords}, {"Measurements", total.Measurements, run.Measurements},
	} {
		table.Add(row.name, row.total, row.run)
	}
	return table
}

// shownVariables is how much of a long solution people see in an estimate.
const shownVariables = 8

func firstRows(table Table) Table {
	if len(table.Rows) > shownVariables {
		table.Abridged = &Table{
			Columns: table.Columns, Rows: table.Rows[:shownVariables],
			Notes: []string{fmt.Sprintf("These are the first of %d. --all shows every one.", len(table.Rows))},
		}
	}
	return table
}
