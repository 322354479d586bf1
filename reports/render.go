package reports

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/tw"
)

// paragraph parts what comes next from what is already written.
func paragraph(out *bytes.Buffer) {
	if out.Len() > 0 {
		out.WriteByte('\n')
	}
}

func (r Report) text(out *bytes.Buffer) error {
	width := 0
	for _, fact := range r.Facts {
		width = max(width, utf8.RuneCountInString(fact.Name))
	}
	for _, fact := range r.Facts {
		fmt.Fprintf(out, "%-*s  %s\n", width, readable(fact.Name), readable(fact.Value))
	}
	for _, table := range r.forPeople() {
		if paragraph(out); table.Title != "" {
			fmt.Fprintln(out, readable(table.Title))
		}
		if err := table.text(out); err != nil {
			return err
		}
		for _, note := range table.Notes {
			fmt.Fprintln(out, readable(note))
		}
	}
	return nil
}

func (t *Table) text(out *bytes.Buffer) error {
	alignment := make(tw.Alignment, len(t.Columns))
	for k := range alignment {
		if alignment[k] = tw.AlignLeft; t.numeric(k) {
			alignment[k] = tw.AlignRight
		}
	}
	var grid bytes.Buffer
	writer := tablewriter.NewTable(&grid,
		tablewriter.WithRendition(tw.Rendition{
			Borders: tw.BorderNone, Symbols: tw.NewSymbols(tw.StyleASCII),
			Settings: tw.Settings{Separators: tw.Separators{BetweenColumns: tw.Off}},
		}),
		tablewriter.WithAlignment(alignment), tablewriter.WithTrimSpace(tw.Off), tablewriter.WithEastAsian(tw.Off),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithRowAutoWrap(tw.WrapNone),
	)
	writer.Header(t.Columns)
	if err := writer.Bulk(t.spelled(readable)); err != nil {
		return err
	}
	if err := writer.Render(); err != nil {
		return err
	}
	for line := range bytes.Lines(grid.Bytes()) {
		out.Write(bytes.TrimRight(line, " \n"))
		out.WriteByte('\n')
	}
	return nil
}

func (r Report) csv(out *bytes.Buffer) error {
	tables := r.Tables
	if len(tables) == 0 {
		tables = []Table{{Columns: []string{"Name", "Value"}}}
		for _, fact := range r.Facts {
			tables[0].Add(fact.Name, fact.Value)
		}
	}
	for _, table := range tables {
		header := make([]string, len(table.Columns))
		for k, name := range table.Columns {
			header[k] = exact(name)
		}
		paragraph(out)
		if err := csv.NewWriter(out).WriteAll(append([][]string{header}, table.spelled(exact)...)); err != nil {
			return err
		}
	}
	return nil
}

var markdownEscapes = strings.NewReplacer(
	`\`, `\\`, "|", `\|`, "*", `\*`, "_", `\_`, "`", "\\`", "[", `\[`, "<", "&lt;", "&", "&amp;", "  ", "&emsp;",
)

func markdownCell(cell any) string { return markdownEscapes.Replace(readable(cell)) }

func (r Report) markdown(out *bytes.Buffer) {
	for _, fact := range r.Facts {
		fmt.Fprintf(out, "- %s: %s\n", markdownCell(fact.Name), markdownCell(fact.Value))
	}
	for _, table := range r.forPeople() {
		if paragraph(out); table.Title != "" {
			fmt.Fprintf(out, "**%s**\n\n", markdownCell(table.Title))
		}
		header, rule := make([]string, len(table.Columns)), make([]string, len(table.Columns))
		for k, name := range table.Columns {
			if header[k], rule[k] = markdownCell(name), "---"; table.numeric(k) {
				rule[k] = "---:"
			}
		}
		for _, row := range append([][]string{header, rule}, table.spelled(markdownCell)...) {
			fmt.Fprintf(out, "| %s |\n", strings.Join(row, " | "))
		}
		for _, note := range table.Notes {
			fmt.Fprintf(out, "\n%s\n", markdownCell(note))
		}
	}
}
