package reports_test

import (
	"log"
	"os"

	"qcompile/reports"
)

func Example() {
	table := reports.Table{Columns: []string{"Part", "T-count", "Share"}}
	table.Add(reports.Path{"solver"}, 120000, reports.Share(1))
	table.Add(reports.Path{"solver", "lookup"}, 90000, reports.Share(0.75))
	if err := (reports.Report{Tables: []reports.Table{table}}).Write(os.Stdout, reports.Text); err != nil {
		log.Fatal(err)
	}
	// Output:
	//  Part      T-count   Share
	// ---------------------------
	//  solver    120,000  100.0%
	//    lookup   90,000   75.0%
}
