package problems

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"qcompile/internal/textfile"
	"qcompile/problems/internal/table"
)

// Graph is an undirected graph with weighted edges.
type Graph struct {
	Name     string
	Vertices []string
	Edges    []Edge
}

// Edge joins two vertices, given by their positions in Graph.Vertices.
type Edge struct {
	From, To int
	Weight   float64
}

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
	builder := newGraphBuilder(name)
	for _, row := range cells.Rows {
		if err := builder.addRow(cells, row); err != nil {
			return nil, err
		}
	}
	return builder.finish()
}

// edgePreamble counts the rows of title and header: those of words above
// numbered vertices, or those down to a header that names the columns.
func edgePreamble(rows []table.Row) int {
	const longestPreamble = 10
	isHeader := func(row table.Row) bool {
		return len(row.Cells) > 1 && edgeHeading.MatchString(row.Cells[0]) && edgeHeading.MatchString(row.Cells[1]) ||
			len(row.Cells) > 2 && strings.EqualFold(row.Cells[2], "weight")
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

type graphBuilder struct {
	graph    *Graph
	vertices map[string]int
	weights  map[[2]int]float64
}

func newGraphBuilder(name string) *graphBuilder {
	return &graphBuilder{graph: &Graph{Name: name}, vertices: map[string]int{}, weights: map[[2]int]float64{}}
}

func (b *graphBuilder) addRow(cells *table.Table, row table.Row) (err error) {
	fields, weight := row.Filled(), 1.0
	if len(fields) < 2 || len(fields) > 3 || fields[0] == "" || fields[1] == "" {
		return textfile.Errorf(cells.File, row.Line, "expected two vertices and perhaps a weight, found %s", textfile.Quote(strings.Join(fields, " ")))
	}
	if len(fields) == 3 {
		if weight, err = cells.Number(row, 2); err != nil {
			return err
		}
	}
	if err := b.add(fields[0], fields[1], weight); err != nil {
		return textfile.Errorf(cells.File, row.Line, "%v", err)
	}
	return nil
}

func (b *graphBuilder) add(from, to string, weight float64) error {
	i, j := b.vertex(from), b.vertex(to)
	if len(b.vertices) > maxBlockSize {
		return fmt.Errorf("the graph has more than the limit of %d vertices", maxBlockSize)
	}
	ends := [2]int{min(i, j), max(i, j)}
	earlier, repeated := b.weights[ends]
	if repeated && earlier != weight {
		return fmt.Errorf("the edge between %s and %s has weight %v here and %v before", from, to, weight, earlier)
	}
	if !repeated && i != j {
		b.weights[ends] = weight
		b.graph.Edges = append(b.graph.Edges, Edge{i, j, weight})
	}
	return nil
}

func (b *graphBuilder) vertex(name string) int {
	if number, whole := parseWord(name); whole { // 7, 07 and 7.0 are one vertex.
		name = strconv.FormatUint(number, 10)
	}
	if _, known := b.vertices[name]; !known {
		b.vertices[name] = len(b.vertices)
		b.graph.Vertices = append(b.graph.Vertices, name)
	}
	return b.vertices[name]
}

// finish sorts the vertices, numbers by value, so that the order of the lines does not matter.
func (b *graphBuilder) finish() (*Graph, error) {
	graph := b.graph
	if len(graph.Edges) == 0 {
		return nil, invalid(graph.Name, "the graph has no edges")
	}
	slices.SortFunc(graph.Vertices, func(a, b string) int {
		first, _ := strconv.Atoi(a)
		second, _ := strconv.Atoi(b)
		return cmp.Or(cmp.Compare(first, second), cmp.Compare(a, b))
	})
	position := make([]int, len(graph.Vertices))
	for i, name := range graph.Vertices {
		position[b.vertices[name]] = i
	}
	for i, edge := range graph.Edges {
		graph.Edges[i].From, graph.Edges[i].To = position[edge.From], position[edge.To]
	}
	return graph, nil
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

// RandomGraph returns a connected graph of unit weights: a cycle, and each
// other edge with probability one half.
func RandomGraph(vertices int, seed uint64) (*Graph, error) {
	if vertices < 2 || vertices > maxBlockSize {
		return nil, invalid("", "a graph needs from 2 to %d vertices, not %d", maxBlockSize, vertices)
	}
	random := newRandom(seed, graphStream)
	graph := &Graph{Name: fmt.Sprintf("random graph of %d vertices", vertices)}
	for to := range vertices {
		graph.Vertices = append(graph.Vertices, strconv.Itoa(to+1))
		for from := range to {
			if to-from == 1 || to-from == vertices-1 || random.IntN(2) == 0 {
				graph.Edges = append(graph.Edges, Edge{from, to, 1})
			}
		}
	}
	return graph, nil
}
