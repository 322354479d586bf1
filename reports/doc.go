// Package reports presents results: as aligned text, JSON, CSV or Markdown.
//
// A [Report] holds one result twice, as tables for people and as a value for
// JSON, and [Report.Write] prints either.
package reports
