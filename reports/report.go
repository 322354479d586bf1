package reports

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"slices"

	"qcompile/passes"
)

// Format is a way to print a report.
type Format string

// The formats.
const (
	Text     Format = "table"
	JSON     Format = "json"
	CSV      Format = "csv"
	Markdown Format = "markdown"
	// QREF is PsiQuantum's Quantum Resource Estimation Format. Only a report with
	// Resources has it.
	QREF Format = "qref"
)

// Formats returns the formats that every report has, the default first.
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
	// Resources, if set, is the whole of the QREF form.
	Resources *passes.Resources
}

// Unabridged returns the report with every row of every table shown.
func (r Report) Unabridged() Report {
	r.Tables = slices.Clone(r.Tables)
	for i := range r.Tables {
		r.Tables[i].Abridged = nil
	}
	return r
}

// forPeople returns the tables in their abridged forms, where they have them.
func (r Report) forPeople() []Table {
	tables := slices.Clone(r.Tables)
	for i, table := range tables {
		if table.Abridged != nil {
			tables[i] = *table.Abridged
			tables[i].Title = table.Title
		}
	}
	return tables
}

// Write prints the report. It writes nothing if the report cannot be formatted.
func (r Report) Write(w io.Writer, format Format) error {
	var text bytes.Buffer
	var err error
	switch format {
	case JSON:
		err = writeJSON(&text, r.Data)
	case QREF:
		err = r.qref(&text)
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

func writeJSON(w io.Writer, data any) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(data)
}

// Table is rows of cells under named columns. A cell is a string, a bool, an
// integer of any size, a float64, a [Share], [Seconds], a [Path], or nil for a blank.
// Numbers are rounded for people, and exact in CSV.
type Table struct {
	Title   string
	Columns []string
	Rows    [][]any
	// Notes follow the table, except in CSV.
	Notes []string

	// Abridged, if set, is what people see in place of a long table, under the same title.
	Abridged *Table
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
