// Package table reads delimited text as spreadsheets and scripts write it. It
// finds the delimiter, the title, the header, the decimal mark and the order of
// dates, and refuses what could be read in two ways.
package table

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"qcompile/internal/textfile"
)

const (
	// MaxCells bounds the size of a table.
	MaxCells = 1 << 25
	// sampledLines is how many lines decide the delimiter.
	sampledLines = 50
	// spaces stands for any run of white space as the delimiter.
	spaces = ' '
)

// Table is a file's rows that are not empty, without any title.
type Table struct {
	File string
	// Header has no cells if the file has no header.
	Header Row
	Rows   []Row

	delimiter rune
	margin    int // empty columns dropped from the left
	notation  notation
}

// Row is one line's cells, trimmed.
type Row struct {
	Line  int
	Cells []string
}

// Parse splits decoded text into a table with at least one row.
func Parse(file, text string) (*Table, error) {
	t, err := ParseRaw(file, text)
	if err != nil {
		return nil, err
	}
	t.DropPreamble(t.preambleLength())
	if len(t.Rows) == 0 {
		return nil, textfile.Errorf(file, t.Header.Line, "the file has no rows of numbers")
	}
	return t, nil
}

// ParseRaw is Parse for a caller that finds the end of the title and header itself.
func ParseRaw(file, text string) (*Table, error) {
	if strings.Count(text, "\n") > MaxCells/2 {
		return nil, textfile.Errorf(file, 0, "the file has more than the limit of %d lines", MaxCells/2)
	}
	lines := strings.Split(text, "\n")
	t := &Table{File: file}
	if declared, found := strings.CutPrefix(strings.Trim(lines[0], `"`), "sep="); found && len(declared) == 1 {
		t.delimiter, lines[0] = rune(declared[0]), ""
	}
	for i, line := range lines {
		if isComment(line) {
			lines[i] = ""
		}
	}
	if t.delimiter == 0 {
		t.delimiter = detectDelimiter(lines)
	}
	if strings.Count(text, string(t.delimiter)) > MaxCells {
		return nil, textfile.Errorf(file, 0, "the table has more than the limit of %d cells", MaxCells)
	}
	if err := t.split(lines); err != nil {
		return nil, err
	}
	if len(t.Rows) == 0 {
		return nil, textfile.Errorf(file, 0, "the file is empty")
	}
	t.trimMargins()
	return t, nil
}

// notComment matches a spreadsheet's error value, and "#" as a column's name.
var notComment = regexp.MustCompile(`^#(N/A|[A-Z/0]+[!?]|[,;])`)

func isComment(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "%") || strings.HasPrefix(line, "```") || strings.HasPrefix(line, "#") && !notComment.MatchString(line)
}

var (
	quotedText = regexp.MustCompile(`"[^"]*"`)
	// spacedDecimals matches a line of numbers with decimal commas between spaces.
	spacedDecimals = regexp.MustCompile(`^[-+]?\d+(,\d+)?([eE][-+]?\d+)?( +[-+]?\d+(,\d+)?([eE][-+]?\d+)?)+$`)
)

// detectDelimiter returns the first candidate that most of the last lines hold.
// The comma comes late because it may be a decimal mark, and the last lines are
// used because the first may be a title.
func detectDelimiter(lines []string) rune {
	var sample []string
	for i := len(lines) - 1; i >= 0 && len(sample) < sampledLines; i-- {
		if strings.TrimSpace(lines[i]) != "" {
			sample = append(sample, strings.TrimSpace(quotedText.ReplaceAllString(lines[i], "q")))
		}
	}
	mostly := func(test func(string) bool) bool {
		return 2*count(sample, test) >= len(sample)
	}
	for _, candidate := range ";|\t," {
		if !mostly(func(line string) bool { return strings.ContainsRune(line, candidate) }) {
			continue
		}
		tabsArePadding := func(line string) bool { return strings.Contains(line, ",\t") || strings.Contains(line, "\t,") }
		if candidate == '\t' && mostly(tabsArePadding) || candidate == ',' && mostly(spacedDecimals.MatchString) {
			continue
		}
		return candidate
	}
	return spaces
}

func (t *Table) split(lines []string) error {
	if t.delimiter == spaces {
		for i, line := range lines {
			t.add(i+1, spacedCells(line))
		}
		return nil
	}
	reader := csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = t.delimiter, -1, true
	reader.TrimLeadingSpace = !unicode.IsSpace(t.delimiter)
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return textfile.Errorf(t.File, 0, "%v", err)
		}
		line, _ := reader.FieldPos(0)
		t.add(line, cells)
	}
}

var spacedCell = regexp.MustCompile(`"[^"]*"|\S+`)

func spacedCells(line string) []string {
	if !strings.Contains(line, `"`) {
		return strings.Fields(line)
	}
	cells := spacedCell.FindAllString(line, -1)
	for i, cell := range cells {
		cells[i] = strings.Trim(cell, `"`)
	}
	return cells
}

func (t *Table) add(line int, cells []string) {
	for i, cell := range cells {
		cells[i] = strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	}
	if slices.ContainsFunc(cells, filled) {
		t.Rows = append(t.Rows, Row{line, cells})
	}
}

// trimMargins drops the columns at either side that are empty in every row.
func (t *Table) trimMargins() {
	t.margin = MaxCells
	end := 0
	for _, row := range t.Rows {
		t.margin = min(t.margin, slices.IndexFunc(row.Cells, filled))
		end = max(end, len(row.Filled()))
	}
	for i, row := range t.Rows {
		t.Rows[i].Cells = row.Cells[t.margin:min(end, len(row.Cells))]
	}
}

// Filled returns the cells up to the last that is not empty.
func (r Row) Filled() []string {
	cells := r.Cells
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// SpaceSeparated reports whether the delimiter is white space other than one tab.
func (t *Table) SpaceSeparated() bool { return t.delimiter == spaces }

// Width returns the number of columns, after checking that every row has that many.
func (t *Table) Width() (int, error) {
	width := t.usualWidth()
	if t.Header.Cells != nil {
		width = len(t.Header.Cells)
	}
	for _, row := range t.Rows {
		if len(row.Cells) != width {
			hint := ""
			if t.delimiter == ',' && len(row.Cells) > width {
				hint = "; a number that holds a comma must be quoted"
			}
			return 0, textfile.Errorf(t.File, row.Line, "expected %d cells in the row, found %d%s", width, len(row.Cells), hint)
		}
	}
	return width, nil
}

// usualWidth returns the commonest length of a row, and of two as common the later.
func (t *Table) usualWidth() int {
	counts, usual := map[int]int{}, 0
	for _, row := range t.Rows {
		if counts[len(row.Cells)]++; counts[len(row.Cells)] >= counts[usual] {
			usual = len(row.Cells)
		}
	}
	return usual
}

// Errorf returns an error at a cell.
func (t *Table) Errorf(row Row, column int, format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if column < len(t.Header.Cells) && t.Header.Cells[column] != "" && row.Line != t.Header.Line {
		message += fmt.Sprintf(" (column %s)", textfile.Quote(t.Header.Cells[column]))
	}
	return &textfile.Error{File: t.File, Line: row.Line, Column: t.margin + column + 1, Message: message}
}

func filled(cell string) bool { return cell != "" }

func count(items []string, test func(string) bool) int {
	total := 0
	for _, item := range items {
		if test(item) {
			total++
		}
	}
	return total
}
