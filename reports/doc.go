// Package reports presents results: as aligned text, JSON, CSV, Markdown or QREF,
// and an [Estimate] also as plots and as a web page.
//
// A [Report] holds one result twice, as tables for people and as a value for
// JSON, and [Report.Write] prints either.
package reports
