package reports

import (
	"fmt"
	"math"
	"math/big"

	"qcompile/driver"
)

// comparisonRow is one of several solves of a problem.
type comparisonRow struct {
	Name   string        `json:"name"`
	Status driver.Status `json:"status"`
	Reason string        `json:"reason,omitempty"`
	// The outcome is nil if the solve failed.
	*outcome
}

// failedStatus is that of a solve that has no result.
const failedStatus driver.Status = "failed"

type outcome struct {
	Objective     number   `json:"objective"`
	RelativeError number   `json:"relative_error"`
	Iterations    int      `json:"iterations"`
	Kappa         number   `json:"kappa"`
	CircuitRuns   *big.Int `json:"circuit_runs"`
	TCount        *big.Int `json:"t_count"`
	TDepth        *big.Int `json:"t_depth"`
	Qubits        int      `json:"qubits"`
}

func newComparisonRow(name string, result *driver.Result) comparisonRow {
	cost, unknown := result.Resources, number(math.NaN())
	row := comparisonRow{name, result.Status, result.Reason, &outcome{
		unknown, unknown, result.Iterations, number(result.Kappa), result.CircuitRuns, cost.TCount, cost.TDepth, cost.Qubits,
	}}
	if answer := result.Answer; answer != nil && number(answer.Objective).known() {
		row.Objective, row.RelativeError = number(answer.Objective), number(answer.Gap)
	}
	return row
}

func compared(alternatives []driver.Alternative) []comparisonRow {
	var rows []comparisonRow
	for _, alternative := range alternatives {
		if alternative.Err != nil {
			rows = append(rows, comparisonRow{alternative.Name, failedStatus, alternative.Err.Error(), nil})
		} else {
			rows = append(rows, newComparisonRow(alternative.Name, alternative.Result))
		}
	}
	return rows
}

func comparisonTable(title, kind string, rows []comparisonRow, note string) Table {
	table := Table{
		Title: title, Notes: []string{note},
		Columns: []string{kind, "Status", "Objective", "Error", "Iterations", "Largest κ", "Circuit runs", "T-count", "T-depth", "Qubits"},
	}
	for _, row := range rows {
		if row.Reason != "" {
			table.Notes = append(table.Notes, fmt.Sprintf("%s %s: %s", row.Name, row.Status, row.Reason))
		}
		if row.outcome == nil {
			table.Add(row.Name, row.Status)
			continue
		}
		var kappa any
		if row.Kappa > 0 {
			kappa = row.Kappa.roundedCell()
		}
		table.Add(row.Name, row.Status, row.Objective.cell(), row.RelativeError.roundedCell(), row.Iterations, kappa,
			row.CircuitRuns, row.TCount, row.TDepth, row.Qubits)
	}
	return table
}

func methodsTable(rows []comparisonRow) Table {
	return comparisonTable("Methods compared", "Method", rows,
		"Each is a whole solve on the model. Methods stop at different precisions, so read each cost beside the objective's relative error.")
}

func encodingsTable(rows []comparisonRow) Table {
	return comparisonTable("Encodings compared", "Encoding", rows,
		"Each is a whole solve on the model. The first assembles the Newton matrix from its arrowheads, and the rest load it whole.")
}

// waterfallTable adds to each stage the factor by which its lever cut the T-count.
func waterfallTable(rows []comparisonRow) Table {
	table := comparisonTable("From the published design to the tuned one", "Lever", rows,
		"Each is a whole solve on the model, with the levers above it left on. Saving is the T-count of the row above over this row's.")
	table.Columns = append(table.Columns, "Saving")
	for i := 1; i < len(rows); i++ {
		table.Rows[i] = append(table.Rows[i], rounded(ratio(rows[i-1].TCount, rows[i].TCount)))
	}
	return table
}
