package phasepoly

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

// requireSameUpToClifford evaluates both lists and the correction on random states.
func requireSameUpToClifford(t *testing.T, before, after []Parity, variables int, rng *rand.Rand) {
	t.Helper()
	var terms []Term
	for i, parity := range slices.Concat(before, after) {
		if terms = append(terms, Term{parity, 1}); i >= len(before) {
			terms[i].Eighths = -1
		}
	}
	d := Clifford(terms, variables)
	for range 200 {
		state, eighths := gf2.Vector{Low: rng.Uint64(), High: rng.Uint64()}.And(gf2.Below(variables)), 0
		for _, term := range terms {
			eighths += term.Eighths * term.Parity.Dot(state)
		}
		for a := range state.All() {
			eighths -= 2*d.Quarters[a] + 4*d.Pairs[a].Dot(state)
		}
		if eighths%8 != 0 {
			t.Fatalf("on %v the phases differ by %d eighths", state, eighths)
		}
	}
}

func ccz(a, b, c Parity) []Parity {
	return []Parity{a, b, c, a.Xor(b), a.Xor(c), b.Xor(c), a.Xor(b).Xor(c)}
}

func TestReduceKeepsTheOperator(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 40 {
		variables := 4 + rng.IntN(6)
		parities := make([]Parity, 8+rng.IntN(60))
		for i := range parities {
			parities[i].Low = rng.Uint64N(1 << variables)
		}
		reduced := Reduce(parities, variables, rng, work.NewBudget(t.Context(), 1e7))
		requireSameUpToClifford(t, parities, reduced, variables, rng)
		// Past the dimension of the moments there is always a move.
		if len(reduced) > variables*(variables+1)/2+1 {
			t.Errorf("%d parities of %d variables are left", len(reduced), variables)
		}
	}
}

// Campbell and Howard (arXiv:1606.01904): n separate CCZ gates take 6n+1 T gates.
func TestSeparateCCZGates(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{2, 5, 24} {
		var parities []Parity
		for k := range n {
			parities = append(parities, ccz(gf2.Unit(k), gf2.Unit(n+k), gf2.Unit(2*n+k))...)
		}
		reduced := Reduce(parities, 3*n, rng, work.NewBudget(t.Context(), 3e8))
		requireSameUpToClifford(t, parities, reduced, 3*n, rng)
		if len(reduced) != 6*n+1 {
			t.Errorf("%d gates take %d parities", n, len(reduced))
		}
	}
}

// Two polynomials of three terms can be multiplied with six products, not nine.
func TestFlipWalkFindsKaratsuba(t *testing.T) {
	const variables = 11
	rng, budget := rand.New(rand.NewPCG(1, 3)), work.NewBudget(t.Context(), 5e7)
	var parities []Parity
	for i := range 3 {
		for j := range 3 {
			// The first factor is in a basis that hides its place.
			parities = append(parities, ccz(gf2.Unit(i).Flip(3+i), gf2.Unit(3+j), gf2.Unit(6+i+j))...)
		}
	}
	w := newFlipWalk(cancelPairs(slices.Clone(parities)), variables, budget)
	w.walk(rng, budget)
	requireSameUpToClifford(t, parities, paritiesOf(w.best), variables, rng)
	if len(w.best[0]) > 6 {
		t.Errorf("%d products", len(w.best[0]))
	}
}

func TestCliffordRefusesOtherOperators(t *testing.T) {
	var terms []Term
	for _, parity := range ccz(gf2.Unit(0), gf2.Unit(1), gf2.Unit(2)) {
		terms = append(terms, Term{parity, 1})
	}
	defer func() {
		if recover() == nil {
			t.Error("a CCZ gate passed as a Clifford operator")
		}
	}()
	Clifford(terms, 3)
}

func TestSearchIsTheSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	const variables = 10
	rng := rand.New(rand.NewPCG(1, 4))
	random := func() Parity { return Parity{Low: rng.Uint64N(1 << variables)} }
	var parities []Parity
	for range 10 {
		parities = append(parities, ccz(random(), random(), random())...)
	}
	var results [2][]Parity
	for i, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		results[i] = Search(parities, variables, rand.New(rand.NewPCG(7, 0)), work.NewBudget(t.Context(), 1e8))
	}
	requireSameUpToClifford(t, parities, results[0], variables, rng)
	if !slices.Equal(results[0], results[1]) {
		t.Error("the results differ")
	}
}

func TestLongListsAreReducedInBatches(t *testing.T) {
	const variables = 20
	rng := rand.New(rand.NewPCG(1, 5))
	parities := make([]Parity, MaxParities+100)
	for i := range parities {
		parities[i].Low = rng.Uint64N(1 << variables)
	}
	reduced := batchDescend(cancelPairs(slices.Clone(parities)), variables, work.NewBudget(t.Context(), 1e8))
	requireSameUpToClifford(t, parities, reduced, variables, rng)
	if len(reduced) >= len(parities)-10 {
		t.Errorf("%d of %d parities are left", len(reduced), len(parities))
	}
}
