package table

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// IsText reports whether a cell holds something other than a number or a date.
func IsText(cell string) bool { return cell != "" && !IsNumber(cell) && !IsDate(cell) }

// preambleLength counts the rows of title and header. It errs towards data,
// since a first row with a typing error must be refused rather than skipped.
func (t *Table) preambleLength() int {
	width, last := t.usualWidth(), t.Rows[len(t.Rows)-1]
	loneNumber := count(last.Cells, IsNumber) == 1 && !IsDate(last.Cells[0])
	for i, row := range t.Rows {
		// Where the data hold words too, only its place tells a header from a bad row.
		belowHeader := i > 0 && slices.ContainsFunc(last.Cells, IsText) && count(t.Rows[i-1].Cells, IsText) == width
		// With one number a row, damage to it leaves a row of words.
		damaged := loneNumber && slices.ContainsFunc(row.Cells, func(cell string) bool { return IsText(cell) && damagedNumber.MatchString(cell) })
		if len(row.Cells) == width && (belowHeader || damaged) || !t.isPreamble(row, last, width) {
			return i
		}
	}
	return len(t.Rows)
}

// damagedNumber matches what stands where a number was meant: a mark for a
// missing value, a spreadsheet's error, a word that starts with a digit, or a
// decimal after one word.
var damagedNumber = regexp.MustCompile(`(?i)^(n/?a|null|none|\?|#\S+|[-+.]?\pN\S*|\S+ \d+\.\d+)$`)

// isPreamble compares a row with one of data.
func (t *Table) isPreamble(row, data Row, width int) bool {
	cells, text, textInData := count(row.Cells, filled), count(row.Cells, IsText), count(data.Cells, IsText)
	first := row.Cells[slices.IndexFunc(row.Cells, filled)]
	switch {
	case text == cells, isNumbering(row.Cells):
		return true
	case !IsText(first): // Only a title cut at its spaces starts with a number.
		return t.SpaceSeparated() && text > textInData+1 && cells != width
	case IsDate(data.Cells[0]) && !strings.ContainsAny(first, "0123456789"): // A header of numeric names.
		return true
	}
	return text > textInData && (cells != width || text > textInData+1)
}

// isNumbering recognises the header that pandas gives unnamed columns: ",0,1,2".
func isNumbering(cells []string) bool {
	for i, cell := range cells[1:] {
		if cell != strconv.Itoa(i) {
			return false
		}
	}
	return cells[0] == ""
}

// DropPreamble removes the first rows. The fullest and last of them becomes the
// header, unless it is only a title.
func (t *Table) DropPreamble(rows int) {
	preamble := t.Rows[:rows]
	t.Rows = t.Rows[rows:]
	t.notation = detectNotation(t.Rows)
	if len(t.Rows) == 0 {
		return
	}
	width, fullest := t.usualWidth(), 0
	for _, row := range preamble {
		cells := count(row.Cells, filled)
		if len(row.Cells) == width-1 && cells == width-1 && cells > 1 && !t.SpaceSeparated() {
			row.Cells = append([]string{""}, row.Cells...) // R gives row names no heading.
		}
		switch {
		case len(row.Cells) == width && (2*cells > width || row.Cells[0] == "") && cells >= fullest:
			t.Header, fullest = row, cells
		case fullest == 0 && !t.SpaceSeparated() && cells > 2 && cells == len(row.Cells):
			t.Header = row // It does not fit the rows, which Width will report.
		}
	}
}

// HasRowLabels reports whether the first of several columns names or numbers
// the rows: its heading is blank, or all its cells are text.
func (t *Table) HasRowLabels() bool {
	if t.usualWidth() < 2 {
		return false
	}
	return t.IsIndex(0) || !slices.ContainsFunc(t.Rows, func(row Row) bool { return !IsText(row.Cells[0]) }) && len(t.Rows) > 1
}

// IsIndex reports whether a column is the unnamed index that pandas and R write.
func (t *Table) IsIndex(column int) bool {
	return column == 0 && t.Header.Cells != nil && (t.Header.Cells[0] == "" || t.Header.Cells[0] == "Unnamed: 0")
}

// CheckNames refuses a header in which one of the columns is unnamed or shares its name.
func (t *Table) CheckNames(columns []int) error {
	seen := map[string]bool{}
	for _, column := range columns {
		switch name := t.Header.Cells[column]; {
		case name == "":
			return t.Errorf(t.Header, column, "the column has no name")
		case seen[name]:
			return t.Errorf(t.Header, column, "two columns are named %s", strconv.Quote(name))
		default:
			seen[name] = true
		}
	}
	return nil
}
