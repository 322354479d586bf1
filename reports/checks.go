package reports

import (
	"strconv"

	"qcompile/driver"
)

// Checks returns a table with a row for each check.
func Checks(checks []driver.Check) Table {
	table := Table{Columns: []string{"Circuit", "Form", "Check", "Error", "Bound", "Result", "Detail"}}
	skipped := 0
	if len(checks) > 0 && checks[0].Circuit == "" {
		skipped = 2
	}
	for _, c := range checks {
		table.Add([]any{c.Circuit, c.Form, c.Name, rounded(c.Error), rounded(c.Bound), verdict(c.OK), c.Detail}[skipped:]...)
	}
	table.Columns = table.Columns[skipped:]
	return table
}

// CheckSummary returns a table with a row for each circuit: how many checks it
// had, and its worst error against its contract, over all its forms.
func CheckSummary(checks []driver.Check) Table {
	table := Table{Columns: []string{"Circuit", "Checks", "Error before lowering", "Error after", "Bound", "Result"}}
	for len(checks) > 0 {
		worst, bound, ok, n := map[string]float64{}, 0.0, true, 0
		for ; n < len(checks) && checks[n].Circuit == checks[0].Circuit; n++ {
			c := checks[n]
			worst[c.Name], ok = max(worst[c.Name], c.Error), ok && c.OK
			if c.Name == driver.CheckAfterLowering {
				bound = max(bound, c.Bound)
			}
		}
		before, after := worst[driver.CheckBeforeLowering], worst[driver.CheckAfterLowering]
		table.Add(checks[0].Circuit, n, rounded(before), rounded(after), rounded(bound), verdict(ok))
		checks = checks[n:]
	}
	return table
}

// rounded keeps three significant digits.
func rounded(x float64) float64 {
	short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return short
}

func verdict(ok bool) string {
	if ok {
		return "ok"
	}
	return "FAILED"
}
