package reports

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"
)

// Format is a way to print a report.
type Format string

// The formats.
const (
	Text     Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
)

// Formats returns every format, the default first.
func Formats() []Format { return []Format{Text, JSON, CSV, Markdown} }

// Fact is a named value. The value may be anything that a table's cell may be.
type Fact struct {
	Name  string
	Value any
}

// Report is a result, ready to print.
type Report struct {
	// Facts come first. CSV has them only if there is no table.
	Facts  []Fact
	Tables []Table
	// Data is the whole of the JSON form.
	Data any
}

// Write prints the report. It writes nothing if the report cannot be formatted.
func (r Report) Write(w io.Writer, format Format) error {
	var text bytes.Buffer
	var err error
	switch format {
	case JSON:
		encoder := json.NewEncoder(&text)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		err = encoder.Encode(r.Data)
	case CSV:
		err = r.csv(&text)
	case Markdown:
		r.markdown(&text)
	case Text:
		err = r.text(&text)
	default:
		err = fmt.Errorf("there is no format %q: choose from %v", format, Formats())
	}
	if err != nil {
		return err
	}
	_, err = text.WriteTo(w)
	return err
}

// Table is rows of cells under named columns. A cell is a string, a bool, an
// integer of any size, a float64, a [Share], a [Path], or nil for a blank.
// Numbers are rounded for people, and exact in CSV.
type Table struct {
	Title   string
	Columns []string
	Rows    [][]any
	// Notes follow the table, except in CSV.
	Notes []string
}

// Add appends a row.
func (t *Table) Add(cells ...any) { t.Rows = append(t.Rows, cells) }

// numeric reports whether a column holds numbers, and so is aligned to the right.
func (t *Table) numeric(column int) bool {
	return slices.ContainsFunc(t.Rows, func(row []any) bool { return column < len(row) && isNumber(row[column]) })
}

// spelled returns every row at full length, with each cell as text.
func (t *Table) spelled(spell func(any) string) [][]string {
	rows := make([][]string, len(t.Rows))
	for i, row := range t.Rows {
		rows[i] = make([]string, len(t.Columns))
		for k, cell := range row {
			rows[i][k] = spell(cell)
		}
	}
	return rows
}
