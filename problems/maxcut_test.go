package problems

import (
	"math"
	"testing"
)

// Goemans and Williamson give the five-cycle's value as (25 + 5√5)/8.
func TestMaxCutOfTheFiveCycle(t *testing.T) {
	graph := must(parseGraph("f", lines("1 2/2 3/3 4/4 5/5 1")))
	got := solve(t, must(NewMaxCut(graph, 1)))
	expectObjective(t, got, (25+5*math.Sqrt(5))/8)
	expectNear(t, "cut", []float64{got.Metrics[0].Value, graph.cutWeight(got.Values)}, 4, 4)
}

func TestRoundingAgainstEveryCut(t *testing.T) {
	const vertices, guarantee = 7, 0.878
	for seed := range uint64(5) {
		graph, best := must(RandomGraph(vertices, seed)), 0.0
		for subset := range 1 << vertices {
			sides := make([]float64, vertices)
			for i := range sides {
				sides[i] = float64(subset >> i & 1)
			}
			best = max(best, graph.cutWeight(sides))
		}
		got := solve(t, must(NewMaxCut(graph, seed)))
		if cut := got.Metrics[0].Value; cut > best || cut < guarantee*got.Objective || best > got.Objective+agreement {
			t.Errorf("seed %d: the cut is %v, the best %v and the bound %v", seed, cut, best, got.Objective)
		}
	}
}
