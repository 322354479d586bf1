package problems

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/table"
)

// ReadGraph reads an edge list: two vertices a line, as numbers or names, and
// perhaps a weight. It also reads the Gset and DIMACS layouts and a Matrix
// Market adjacency matrix. An edge counts once however often, and in whichever
// direction, it is listed. A loop is left out, since no cut holds it.
func ReadGraph(path string) (*Graph, error) { return read(path, parseGraph) }

var (
	dimacsProblem = regexp.MustCompile(`(?m)^p[ \t]+[a-z]+[ \t]+\d+[ \t]+\d+[ \t]*$`)
	dimacsMarks   = regexp.MustCompile(`(?m)^([cp]([ \t].*)?$|[ea][ \t])`)
	edgeHeading   = regexp.MustCompile(`(?i)^(source|src|from|target|dst|to|tail|head|(node|vertex)[ _]?[12ab])$`)
)

func parseGraph(name, text string) (*Graph, error) {
	if isMatrixMarket(text) {
		matrix, err := parseMatrixMarket(name, text)
		if err != nil {
			return nil, err
		}
		return adjacencyGraph(name, matrix)
	}
	if dimacsProblem.MatchString(text) {
		text = dimacsMarks.ReplaceAllString(text, "")
	}
	cells, err := table.ParseRaw(name, text)
	if err != nil {
		return nil, err
	}
	cells.DropPreamble(edgePreamble(cells.Rows))
	if len(cells.Rows) == 0 {
		return nil, invalid(name, "the graph has no edges")
	}
	if err := dropEdgeCounts(cells); err != nil {
		return nil, err
	}
	return edgeListGraph(cells)
}

func edgeListGraph(cells *table.Table) (*Graph, error) {
	first := cells.Rows[0]
	width := len(first.Filled())
	from, to, weights := 0, 1, 2
	if indexOfName(cells.Header.Cells, "weight") == 0 {
		from, to, weights = 1, 2, 0
	}
	numbered := mostlyNumbered(cells.Rows, from)
	builder := newGraphBuilder(cells.File)
	for _, row := range cells.Rows {
		fields, weight := row.Filled(), 1.0
		if len(fields) <= to || len(fields) > 3 {
			return nil, textfile.Errorf(cells.File, row.Line, "expected two vertices and perhaps a weight, found %s", textfile.Quote(strings.Join(fields, " ")))
		}
		if len(fields) != width {
			return nil, textfile.Errorf(cells.File, row.Line, "only one of this edge and that on line %d has a weight; give all edges one, or none", first.Line)
		}
		for _, column := range []int{from, to} {
			if _, whole := parseWord(fields[column]); fields[column] == "" || numbered && !whole {
				return nil, cells.Errorf(row, column, "%s is not a vertex like the others, or not a whole number from 0", textfile.Quote(fields[column]))
			}
		}
		if width == 3 {
			var err error
			if weight, err = cells.Number(row, weights); err != nil {
				return nil, err
			}
		}
		if err := builder.add(fields[from], fields[to], weight); err != nil {
			return nil, textfile.Errorf(cells.File, row.Line, "%v", err)
		}
	}
	return builder.finish()
}

// mostlyNumbered reports whether a word in this column is a slip rather than a name.
func mostlyNumbered(rows []table.Row, column int) bool {
	numbers := 0
	for _, row := range rows {
		if column < len(row.Cells) && table.IsNumber(row.Cells[column]) {
			numbers++
		}
	}
	return 2*numbers > len(rows)
}

// edgePreamble counts the rows of title and header: those of words above
// numbered vertices, or those down to a header that names the columns.
func edgePreamble(rows []table.Row) int {
	const longestPreamble = 10
	isHeader := func(row table.Row) bool {
		return len(row.Cells) > 1 && edgeHeading.MatchString(row.Cells[0]) && edgeHeading.MatchString(row.Cells[1]) ||
			len(row.Cells) == 3 && (strings.EqualFold(row.Cells[0], "weight") || strings.EqualFold(row.Cells[2], "weight"))
	}
	if header := slices.IndexFunc(rows[:min(len(rows), longestPreamble)], isHeader); header >= 0 {
		return header + 1
	}
	named := func(row table.Row) bool { return !table.IsNumber(row.Cells[0]) }
	first := slices.IndexFunc(rows, func(row table.Row) bool { return !named(row) })
	if first < 0 || slices.ContainsFunc(rows[first:], named) {
		return 0
	}
	// "x 2" above numbered edges is an edge, or a typing error, but no title.
	isEdge := func(row table.Row) bool {
		cells := row.Filled()
		return len(cells) == len(rows[first].Filled()) && len(cells) > 1 && table.IsNumber(cells[1])
	}
	if edge := slices.IndexFunc(rows[:first], isEdge); edge >= 0 {
		return edge
	}
	return first
}

// dropEdgeCounts removes a first line of "vertices edges", as in Gset files.
func dropEdgeCounts(cells *table.Table) error {
	first, rest := cells.Rows[0], cells.Rows[1:]
	counts := first.Filled()
	if len(counts) != 2 || len(rest) == 0 {
		return nil
	}
	vertices, vertexErr := strconv.Atoi(counts[0])
	edges, edgeErr := strconv.Atoi(counts[1])
	areCounts := vertexErr == nil && edgeErr == nil
	distinct, weighted := map[string]bool{}, true
	for _, row := range rest {
		distinct[row.Cells[0]], distinct[row.Cells[min(1, len(row.Cells)-1)]] = true, true
		weighted = weighted && len(row.Filled()) > 2
	}
	switch {
	case !areCounts || vertices < len(distinct):
	case weighted && edges == len(rest):
		cells.Rows = rest
	case weighted:
		return textfile.Errorf(cells.File, first.Line, "the line declares %d edges, but %d follow", edges, len(rest))
	case edges == len(rest):
		return textfile.Errorf(cells.File, first.Line,
			"the line is ambiguous: it may be an edge, or the numbers of vertices and edges; move it down if it is an edge, or start it with #")
	}
	return nil
}

func adjacencyGraph(name string, matrix *mat.Dense) (*Graph, error) {
	rows, columns := matrix.Dims()
	if rows != columns {
		return nil, invalid(name, "an adjacency matrix must be square, not %d by %d", rows, columns)
	}
	builder := newGraphBuilder(name)
	for i := range rows {
		for j, weight := range matrix.RawRowView(i) {
			if weight == 0 {
				continue
			}
			if err := builder.add(strconv.Itoa(i+1), strconv.Itoa(j+1), weight); err != nil {
				return nil, invalid(name, "%v", err)
			}
		}
	}
	return builder.finish()
}
