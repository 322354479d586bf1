package reports

import (
	"fmt"
	"maps"
	"slices"

	"qcompile/driver"
)

// Counts returns the table of how often each result was measured.
func Counts(counts map[string]int64, shots int64) Table {
	table := Table{Columns: []string{"Result", "Count", "Share"}}
	for _, result := range slices.Sorted(maps.Keys(counts)) {
		table.Add(result, counts[result], Share(float64(counts[result])/float64(shots)))
	}
	return table
}

// Amplitudes returns the table of a simulated state, with a column for each register.
func Amplitudes(state driver.FinalState) Table {
	table := Table{Columns: append(slices.Clone(state.Registers), "Real", "Imaginary", "Probability")}
	for _, term := range state.Amplitudes {
		var row []any
		for _, word := range term.Bits {
			row = append(row, word)
		}
		table.Add(append(row, term.Real, term.Imaginary, term.Probability)...)
	}
	if state.Omitted > 0 {
		table.Notes = append(table.Notes, fmt.Sprintf("Terms left out, none larger than these: %d.", state.Omitted))
	}
	for _, name := range slices.Sorted(maps.Keys(state.Measured)) {
		table.Notes = append(table.Notes, fmt.Sprintf("This is the branch on which %s reads %s.", name, state.Measured[name]))
	}
	if state.Success != 1 {
		table.Notes = append(table.Notes, fmt.Sprintf("The heralds pass with probability %.6g.", state.Success))
	}
	return table
}
