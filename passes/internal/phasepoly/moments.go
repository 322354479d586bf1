package phasepoly

import (
	"math/bits"
	"math/rand/v2"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

// bitset is a long vector over GF(2).
type bitset []uint64

func words(n int) int { return (n + 63) / 64 }

func (s bitset) bit(i int) uint64 { return s[uint(i)/64] >> (uint(i) % 64) & 1 }
func (s bitset) flip(i int)       { s[uint(i)/64] ^= 1 << (uint(i) % 64) }

func (s bitset) xor(other bitset) {
	other = other[:len(s)]
	for i := range s {
		s[i] ^= other[i]
	}
}

// first returns the lowest position that is set, or −1.
func (s bitset) first() int {
	for i, word := range s {
		if word != 0 {
			return 64*i + bits.TrailingZeros64(word)
		}
	}
	return -1
}

// moments is the linear map from a subset of the points to its second moments,
// Σ p·pᵀ, in echelon form. Adding a shift z to the points of a subset keeps the
// operator when the subset is even, and its moments are z·uᵀ + u·zᵀ for some u.
// The origin is a point that costs nothing, and makes any subset even.
type moments struct {
	points    []gf2.Vector
	variables int
	// A row is the moments, in momentWords, and then the subset that has them.
	momentWords int
	rows        []bitset
	pivots      []int
	// null spans the subsets with no moments, which allow any shift.
	null []bitset
	// digests holds, for point p and variable k, a linear hash of p·e_kᵀ + e_k·pᵀ
	// that is zero if that is the moments of a subset.
	digests []gf2.Vector
	storage bitset
}

func monomial(a, b int) int { return max(a, b)*(max(a, b)+1)/2 + min(a, b) }

// factor analyses points, of which the last is the origin. It reports false if
// the budget ran out.
func (m *moments) factor(points []gf2.Vector, variables int, budget *work.Budget) bool {
	m.points, m.variables, m.momentWords = points, variables, words(monomial(0, variables))
	m.rows, m.pivots, m.null, m.digests = m.rows[:0], m.pivots[:0], m.null[:0], m.digests[:0]
	width, origin := m.momentWords+words(len(points)), len(points)-1
	m.storage = append(m.storage[:0], make(bitset, width*origin)...)
	for i, point := range points[:origin] {
		row := m.storage[i*width : (i+1)*width]
		for a := range point.All() {
			for b := range point.And(gf2.Below(a + 1)).All() {
				row.flip(monomial(a, b))
			}
		}
		row[m.momentWords:].flip(i)
		row[m.momentWords:].flip(origin)
		budget.Spend(point.Count() * point.Count())
		if pivot := m.eliminate(row, budget); pivot >= 0 {
			m.rows, m.pivots = append(m.rows, row), append(m.pivots, pivot)
		} else {
			m.null = append(m.null, row[m.momentWords:])
		}
		if budget.Exhausted() {
			return false
		}
	}
	return true
}

// eliminate reduces a row, and returns its first moment that is left, or −1.
func (m *moments) eliminate(row bitset, budget *work.Budget) int {
	steps := len(m.pivots)
	for k, pivot := range m.pivots {
		if row.bit(pivot) == 1 {
			row.xor(m.rows[k])
			steps += len(row)/2 + 8
		}
	}
	budget.Spend(steps)
	return row[:m.momentWords].first()
}

// digest fills m.digests, which turns the search for u into a small elimination.
func (m *moments) digest(rng *rand.Rand, budget *work.Budget) {
	n := m.variables
	hashes := make([]gf2.Vector, monomial(0, n))
	for i := range hashes {
		hashes[i] = gf2.Vector{Low: rng.Uint64(), High: rng.Uint64()}
	}
	for k := len(m.rows) - 1; k >= 0; k-- {
		sum := hashes[m.pivots[k]]
		for i, word := range m.rows[k][:m.momentWords] {
			budget.Spend(1 + bits.OnesCount64(word))
			for ; word != 0; word &= word - 1 {
				sum = sum.Xor(hashes[64*i+bits.TrailingZeros64(word)])
			}
		}
		hashes[m.pivots[k]] = sum
	}
	m.digests = append(m.digests[:0], make([]gf2.Vector, n*len(m.points))...)
	for i, point := range m.points {
		digests := m.digests[i*n : (i+1)*n]
		for a := range point.All() {
			for k := range digests {
				if k != a {
					digests[k] = digests[k].Xor(hashes[monomial(a, k)])
				}
			}
		}
		budget.Spend(2 * n * point.Count())
	}
}

// subsetsFor appends to subsets those that may move by the shift between the
// given pairs, beyond the null ones and those that only exchange pairs.
func (m *moments) subsetsFor(shift gf2.Vector, pairs []pair, subsets []bitset, budget *work.Budget) []bitset {
	n := m.variables
	free := m.freeVariables(shift, pairs)
	left, right := m.digests[int(pairs[0].a)*n:], m.digests[int(pairs[0].b)*n:]
	var buffer [gf2.Size]gf2.Vector
	digests := buffer[:0]
	for k := range free.All() {
		digests = append(digests, left[k].Xor(right[k]))
	}
	budget.Spend(100 + 2*n + n*n/2)
	if independent(digests) {
		return subsets
	}
	var sums, pivots, labels []gf2.Vector
	for k := range free.All() {
		sum, u := left[k].Xor(right[k]), gf2.Unit(k)
		for i, pivot := range pivots {
			if sum.Meets(pivot) {
				sum, u = sum.Xor(sums[i]), u.Xor(labels[i])
			}
		}
		if !sum.IsZero() {
			sums, pivots, labels = append(sums, sum), append(pivots, sum.Lowest()), append(labels, u)
		} else if subset := m.solve(shift, u, budget); subset != nil {
			subsets = append(subsets, subset)
		}
	}
	budget.Spend(400 + 2*n*n)
	return subsets
}

// freeVariables spans a complement of the u that exchanges of pairs account for.
func (m *moments) freeVariables(shift gf2.Vector, pairs []pair) gf2.Vector {
	var buffer [8]gf2.Vector
	basis := append(buffer[:0], shift)
	free := gf2.Below(m.variables).Without(shift.Lowest())
	for _, other := range pairs[1:] {
		u := m.points[pairs[0].a].Xor(m.points[other.a])
		for _, row := range basis {
			if u.Meets(row.Lowest()) {
				u = u.Xor(row)
			}
		}
		if !u.IsZero() {
			basis, free = append(basis, u), free.Without(u.Lowest())
		}
	}
	return free
}

// independent reports true only if the hashes are independent, and nearly
// always if they are. It overwrites them. This is the search's inner loop.
func independent(hashes []gf2.Vector) bool {
	for len(hashes) > 0 {
		row := hashes[0]
		hashes = hashes[1:]
		if row.Low == 0 {
			if row.High == 0 {
				return false
			}
			for i := range hashes {
				hashes[i].Low, hashes[i].High = hashes[i].High, hashes[i].Low
			}
			row.Low, row.High = row.High, 0
		}
		pivot := uint(bits.TrailingZeros64(row.Low)) & 63
		for i := range hashes {
			hash := &hashes[i]
			has := -(hash.Low >> pivot & 1)
			hash.Low ^= row.Low & has
			hash.High ^= row.High & has
		}
	}
	return true
}

// solve returns a subset whose moments are z·uᵀ + u·zᵀ, or nil if the hash misled.
func (m *moments) solve(z, u gf2.Vector, budget *work.Budget) bitset {
	row := make(bitset, m.momentWords+words(len(m.points)))
	for a := range z.All() {
		for b := range u.Without(gf2.Unit(a)).All() {
			row.flip(monomial(a, b))
		}
	}
	budget.Spend(2 * z.Count() * u.Count())
	if m.eliminate(row, budget) >= 0 {
		return nil
	}
	return row[m.momentWords:]
}
