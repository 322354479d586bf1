package phasepoly

import (
	"math/bits"
	"math/rand/v2"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/work"
)

// pair is two positions in the list of points, a below b.
type pair struct{ a, b int16 }

// shifts groups all pairs of points by their difference. A shift that moves one
// point of such a pair and not the other makes them cancel.
type shifts struct {
	pairs []pair
	// next chains the pairs of one shift, and is −1 at the end.
	next []int32
	// heads has the start of each chain: shifts of several pairs first.
	heads  []int32
	shared int
	slots  []int32
}

func (s *shifts) group(points []gf2.Vector, budget *work.Budget) {
	total := len(points) * (len(points) - 1) / 2
	width := bits.Len(uint(total + total/2))
	s.slots = append(s.slots[:0], make([]int32, 1<<width)...)
	s.pairs, s.next, s.heads = s.pairs[:0], s.next[:0], s.heads[:0]
	for b := range points {
		for a := range b {
			shift := points[a].Xor(points[b])
			slot := int((shift.Low ^ shift.High*0xbf58476d1ce4e5b9) * 0x9e3779b97f4a7c15 >> (64 - width))
			for ; s.slots[slot] != 0; slot = (slot + 1) & (len(s.slots) - 1) {
				if other := s.pairs[s.slots[slot]-1]; points[other.a].Xor(points[other.b]) == shift {
					break
				}
			}
			s.pairs, s.next = append(s.pairs, pair{int16(a), int16(b)}), append(s.next, s.slots[slot]-1)
			s.slots[slot] = int32(len(s.pairs))
		}
	}
	s.shared = 0
	for _, slot := range s.slots {
		if slot == 0 {
			continue
		}
		s.heads = append(s.heads, slot-1)
		if last := len(s.heads) - 1; s.next[slot-1] >= 0 {
			s.heads[s.shared], s.heads[last] = s.heads[last], s.heads[s.shared]
			s.shared++
		}
	}
	budget.Spend(24 * total)
}

// draw appends to pairs those of the i-th shift in a random order, in which the
// shared shifts come first. Call it with i = 0, 1, 2, ….
func (s *shifts) draw(i int, rng *rand.Rand, pairs []pair) []pair {
	end := len(s.heads)
	if i < s.shared {
		end = s.shared
	}
	j := i + rng.IntN(end-i)
	s.heads[i], s.heads[j] = s.heads[j], s.heads[i]
	for at := s.heads[i]; at >= 0; at = s.next[at] {
		pairs = append(pairs, s.pairs[at])
	}
	return pairs
}
