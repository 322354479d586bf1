package reports

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"qcompile/passes"
	"qcompile/reports/internal/surfacecode"
)

// DefaultErrorBudget is a [Machine]'s error budget unless one is given.
const DefaultErrorBudget = 1e-3

// Machine asks for a surface-code estimate. A field left zero takes its default.
type Machine struct {
	// Hardware is one of [HardwareNames].
	Hardware string
	// ErrorBudget is the chance allowed for any fault in the whole computation.
	ErrorBudget float64
}

// HardwareNames returns the presets, the default first. Each is named for the
// unit of its gate time and the exponent of its error rate.
func HardwareNames() []string {
	var names []string
	for _, preset := range surfacecode.Presets() {
		names = append(names, preset.Name)
	}
	return names
}

// Physical is a surface-code estimate. It can be marshalled as JSON.
type Physical struct{ physicalData }

type physicalData struct {
	Hardware    surfacecode.Hardware `json:"hardware"`
	ErrorBudget float64              `json:"error_budget"`
	surfacecode.Layout
	// LongestRun is set if the computation is many independent runs.
	LongestRun *surfacecode.Layout `json:"longest_run,omitempty"`
}

// Estimate returns what a Clifford+T circuit needs on the machine, by the model of
// Beverland et al. (arXiv:2211.07629).
func (m Machine) Estimate(cost passes.Resources) (*Physical, error) {
	preset := slices.Index(HardwareNames(), cmp.Or(m.Hardware, HardwareNames()[0]))
	budget := cmp.Or(m.ErrorBudget, DefaultErrorBudget)
	switch {
	case preset < 0:
		return nil, fmt.Errorf("there is no hardware %q: choose from %v", m.Hardware, HardwareNames())
	case !(budget > 0 && budget < 1):
		return nil, fmt.Errorf("the error budget %g is not between 0 and 1", budget)
	}
	hardware := surfacecode.Presets()[preset]
	layout, err := surfacecode.Estimate(surfacecode.Circuit{
		Qubits: cost.Qubits, TCount: toFloat(cost.TCount), TDepth: toFloat(cost.TDepth), Measurements: toFloat(cost.Measurements),
	}, hardware, budget)
	if err != nil {
		return nil, err
	}
	return &Physical{physicalData{Hardware: hardware, ErrorBudget: budget, Layout: layout}}, nil
}

// estimateRuns is Estimate for many independent runs, one after another.
func (m Machine) estimateRuns(total, longest passes.Resources) (*Physical, error) {
	whole, err := m.Estimate(total)
	if err != nil {
		return nil, err
	}
	one, err := m.Estimate(longest)
	if err != nil {
		return nil, err
	}
	whole.LongestRun = &one.Layout
	return whole, nil
}

var physicalRows = []struct {
	name string
	of   func(surfacecode.Layout) any
}{
	{"Code distance", func(l surfacecode.Layout) any { return l.Distance }},
	{"Logical patches", func(l surfacecode.Layout) any { return l.Patches }},
	{"Logical cycles", func(l surfacecode.Layout) any { return toInteger(l.Cycles) }},
	{"T factories", func(l surfacecode.Layout) any { return l.Factories }},
	{"Rounds of distillation", func(l surfacecode.Layout) any { return len(cmp.Or(l.Factory, &surfacecode.Factory{}).Rounds) }},
	{"Physical qubits for the circuit", func(l surfacecode.Layout) any { return l.AlgorithmQubits }},
	{"Physical qubits for T states", func(l surfacecode.Layout) any { return l.FactoryQubits }},
	{"Physical qubits", func(l surfacecode.Layout) any { return l.PhysicalQubits }},
	{"Run time", func(l surfacecode.Layout) any { return Seconds(l.Seconds) }},
	{"Bound set by T-depth", func(l surfacecode.Layout) any { return Seconds(l.DepthSeconds) }},
}

// Table returns the estimate as a table.
func (p *Physical) Table() Table {
	hardware := p.Hardware
	table := Table{Title: "On a surface code", Columns: []string{"Figure", "Value"}, Notes: []string{
		fmt.Sprintf("Hardware %s: gates take %s and measurements %s, with an error rate of %g. The chance of any fault is at most %g.",
			hardware.Name, readable(Seconds(hardware.GateSeconds)), readable(Seconds(hardware.MeasureSeconds)), hardware.ErrorRate, p.ErrorBudget),
		"The run time has one T gate or measurement a cycle. The bound has a whole T layer a cycle, which needs more factories and routing.",
	}}
	if p.LongestRun != nil {
		table.Columns = []string{"Figure", "All runs", "Longest run alone"}
		table.Notes = append(table.Notes,
			"All runs take turns on one machine and share that chance. The shots of one request are independent, so N machines take about 1/N of the time.")
	}
	for _, row := range physicalRows {
		cells := []any{row.name, row.of(p.Layout)}
		if p.LongestRun != nil {
			cells = append(cells, row.of(*p.LongestRun))
		}
		table.Add(cells...)
	}
	return table
}

func toInteger(x float64) *big.Int {
	n, _ := big.NewFloat(x).Int(nil)
	return n
}
