package phasepoly

import (
	"math/rand/v2"
	"slices"

	"qcompile/passes/internal/work"
)

const (
	// maxFlipVariables lets a factor be one word.
	maxFlipVariables = 64
	// maxProducts is the longest sum of products that a walk starts from.
	maxProducts = 400
	// flipsBeforeSplit is how long a walk stays at one length before it takes on a product.
	flipsBeforeSplit = 10_000
	// splitMargin is how far above its best length a walk may go.
	splitMargin = 3
)

// flipWalk shortens a polynomial of CCZ gates, as a sum of products of three
// parities, by a random walk on its flip graph (Kauers and Moosbauer,
// arXiv:2212.01175; for T-counts, Khoruzhii, Gelß and Pokutta, arXiv:2602.15285).
// It finds Karatsuba-like identities, which are out of a descent's reach.
type flipWalk struct {
	// factors holds the first, second and third factor of each product.
	factors [3][]uint64
	// matches lists the pairs of products with an equal factor.
	matches []match
	// best is the latest of the shortest sums met.
	best       [3][]uint64
	sinceSplit int
}

type match struct{ slot, i, j int16 }

// newFlipWalk returns nil unless the points are CCZ gates alone, and few enough.
func newFlipWalk(points []Parity, variables int, budget *work.Budget) *flipWalk {
	if variables > maxFlipVariables {
		return nil
	}
	form, ok := newCubicForm(points, variables, budget)
	if !ok {
		return nil
	}
	form.thin(budget)
	w := &flipWalk{factors: form.products()}
	if w.length() > maxProducts {
		return nil
	}
	w.tidy()
	w.remember()
	return w
}

func (w *flipWalk) length() int { return len(w.factors[0]) }

func (w *flipWalk) clone() *flipWalk {
	twin := &flipWalk{matches: slices.Clone(w.matches), sinceSplit: w.sinceSplit}
	copyFactors(&twin.factors, &w.factors)
	copyFactors(&twin.best, &w.best)
	return twin
}

func (w *flipWalk) remember() { copyFactors(&w.best, &w.factors) }

func copyFactors(to, from *[3][]uint64) {
	for slot, factors := range from {
		to[slot] = append(to[slot][:0], factors...)
	}
}

// walk goes on until the budget is spent.
func (w *flipWalk) walk(rng *rand.Rand, budget *work.Budget) {
	const batch = 256
	for !budget.Exhausted() && w.length() >= 2 {
		for range batch {
			if w.sinceSplit++; len(w.matches) > 0 && w.sinceSplit <= flipsBeforeSplit {
				w.flip(rng.Uint64())
			} else {
				if w.length() >= len(w.best[0])+splitMargin {
					copyFactors(&w.factors, &w.best)
				}
				w.split(rng)
			}
			if w.length() < 2 {
				break
			}
		}
		budget.Spend(batch * (60 + 2*w.length() + 3*len(w.matches)))
	}
}

// flip rewrites a·b·c + a·b'·c' as a·(b+b')·c + a·b'·(c+c').
func (w *flipWalk) flip(random uint64) {
	m := w.matches[(random>>32)*uint64(len(w.matches))>>32]
	i, j, second, third := m.i, m.j, (m.slot+1)%3, (m.slot+2)%3
	if random&1 == 1 {
		i, j = j, i
	}
	if random&2 == 2 {
		second, third = third, second
	}
	b, c := w.factors[second][i]^w.factors[second][j], w.factors[third][i]^w.factors[third][j]
	w.set(second, i, b)
	w.set(third, j, c)
	if b == 0 || c == 0 {
		if w.tidy(); w.length() <= len(w.best[0]) {
			w.remember()
		}
		w.sinceSplit = 0
	}
}

// split cuts a product in two, so that one part matches another product.
func (w *flipWalk) split(rng *rand.Rand) {
	w.sinceSplit = 0
	i, j, slot := rng.IntN(w.length()), rng.IntN(w.length()), rng.IntN(3)
	for k, factors := range w.factors {
		w.factors[k] = append(factors, factors[i])
	}
	factors := w.factors[slot]
	factors[i], factors[len(factors)-1] = factors[i]^factors[j], factors[j]
	w.tidy()
	// Flipping the new match at once keeps the parts from simply joining again.
	if last := int16(w.length() - 1); int(last) == len(factors)-1 {
		second, third := int16(slot+1)%3, int16(slot+2)%3
		b, c := w.factors[second][last]^w.factors[second][j], w.factors[third][last]^w.factors[third][j]
		w.factors[second][last], w.factors[third][j] = b, c
		w.tidy()
	}
}

func (w *flipWalk) set(slot, i int16, factor uint64) {
	kept := w.matches[:0]
	for _, m := range w.matches {
		if m.slot != slot || m.i != i && m.j != i {
			kept = append(kept, m)
		}
	}
	w.factors[slot][i] = factor
	for j, other := range w.factors[slot] {
		if other == factor && int16(j) != i {
			kept = append(kept, match{slot, i, int16(j)})
		}
	}
	w.matches = kept
}

// tidy drops the products that are zero, and lists the matches anew.
func (w *flipWalk) tidy() {
	for i := w.length() - 1; i >= 0; i-- {
		if w.factors[0][i] == 0 || w.factors[1][i] == 0 || w.factors[2][i] == 0 {
			for slot, factors := range w.factors {
				w.factors[slot] = slices.Delete(factors, i, i+1)
			}
		}
	}
	w.matches = w.matches[:0]
	for slot, factors := range w.factors {
		for i, factor := range factors {
			for j, other := range factors[:i] {
				if other == factor {
					w.matches = append(w.matches, match{int16(slot), int16(i), int16(j)})
				}
			}
		}
	}
}

// paritiesOf returns the seven parities of each of a sum's CCZ gates.
func paritiesOf(sum [3][]uint64) []Parity {
	var points []Parity
	for i, a := range sum[0] {
		b, c := sum[1][i], sum[2][i]
		for _, parity := range [...]uint64{a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c} {
			points = append(points, Parity{Low: parity})
		}
	}
	return cancelPairs(points)
}
