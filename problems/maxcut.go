package problems

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// roundingTrials is how many random hyperplanes are tried.
const roundingTrials = 100

// NewMaxCut returns the relaxation of Goemans and Williamson: maximise
// tr(L·X)/4 subject to diag X = 1 and X ⪰ 0, where L is the Laplacian.
//
// An answer's objective is the relaxation's value, an upper bound on every cut,
// and its duals are y. Its values are the side, ±1, of each vertex in the best
// of 100 seeded roundings of X, and the metric cut_weight is that cut's weight.
func NewMaxCut(graph *Graph, seed uint64) (*SDP, error) {
	n := len(graph.Vertices)
	if n < 2 || n > maxBlockSize {
		return nil, invalid(graph.Name, "a graph needs from 2 to %d vertices, not %d", maxBlockSize, n)
	}
	laplacian := mat.NewSymDense(n, nil)
	add := func(i, j int, value float64) { laplacian.SetSym(i, j, laplacian.At(i, j)+value) }
	for _, edge := range graph.Edges {
		if min(edge.From, edge.To) < 0 || max(edge.From, edge.To) >= n || edge.From == edge.To {
			return nil, invalid(graph.Name, "the edge %+v does not join two of the %d vertices", edge, n)
		}
		add(edge.From, edge.From, edge.Weight)
		add(edge.To, edge.To, edge.Weight)
		add(edge.From, edge.To, -edge.Weight)
	}
	program := &SDP{Name: graph.Name, Blocks: []Block{{Size: n}}, B: slices.Repeat([]float64{1}, n)}
	for i := range n {
		program.A = append(program.A, SparseMatrix{{0, i, i, 1}})
		for j := i; j < n; j++ {
			if value := laplacian.At(i, j); value != 0 {
				program.C = append(program.C, Entry{0, i, j, value / 4})
			}
		}
	}
	program.origin = program.ownOrigin()
	program.origin.model.Names = graph.Vertices
	program.round = func(x []mat.Symmetric, answer *Answer) {
		answer.DualNames, answer.Duals = answer.Names, answer.Values
		answer.Names, answer.Values = nil, nil
		if x == nil {
			return
		}
		if sides, ok := graph.roundCut(x[0], seed); ok {
			answer.Names, answer.Values = graph.Vertices, sides
			answer.Metrics = []Metric{{"cut_weight", graph.cutWeight(sides)}}
		}
	}
	return program, program.Validate()
}

// roundCut factors X = V·Vᵀ, and splits the rows of V by random hyperplanes.
// It fails only if X is not finite.
func (g *Graph) roundCut(x mat.Symmetric, seed uint64) (best []float64, ok bool) {
	var eigen mat.EigenSym
	if !finite(mat.Sum(x)) || !eigen.Factorize(x, true) {
		return nil, false
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	lengths := eigen.Values(nil)
	for i, value := range lengths {
		lengths[i] = math.Sqrt(max(0, value))
	}
	random, bestWeight := newRandom(seed, roundingStream), math.Inf(-1)
	for range roundingTrials {
		normal := normalVector(random, len(lengths))
		floats.Mul(normal, lengths)
		sides := make([]float64, len(lengths))
		for i := range sides {
			sides[i] = math.Copysign(1, floats.Dot(vectors.RawRowView(i), normal))
		}
		if weight := g.cutWeight(sides); best == nil || weight > bestWeight {
			best, bestWeight = sides, weight
		}
	}
	floats.Scale(best[0], best) // A cut and its mirror image are one: put the first vertex on side 1.
	return best, true
}

func (g *Graph) cutWeight(sides []float64) float64 {
	total := 0.0
	for _, edge := range g.Edges {
		if sides[edge.From] != sides[edge.To] {
			total += edge.Weight
		}
	}
	return total
}
