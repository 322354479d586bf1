package problems

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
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

type graphBuilder struct {
	graph    *Graph
	vertices map[string]int
	weights  map[[2]int]float64
}

func newGraphBuilder(name string) *graphBuilder {
	return &graphBuilder{graph: &Graph{Name: name}, vertices: map[string]int{}, weights: map[[2]int]float64{}}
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
