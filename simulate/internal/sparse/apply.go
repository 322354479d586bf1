package sparse

import (
	"math/bits"
	"slices"

	"qcompile/simulate/internal/qubit"
)

// condition tests the controls of a gate on a term.
type condition struct {
	words  [2][]uint64
	shifts [2]uint
	// always is 1 when there is no control.
	always uint64
}

func (v *Vector) conditionOf(g *qubit.Gate) condition {
	if g.NumControls == 0 {
		return condition{words: [2][]uint64{v.words[0], v.words[0]}, always: 1}
	}
	var c condition
	c.words[0], c.shifts[0] = v.column(g.Control[0])
	c.words[1], c.shifts[1] = v.column(g.Control[g.NumControls-1])
	return c
}

// at returns 1 if the gate acts on term i, and otherwise 0.
func (c *condition) at(i int) uint64 {
	return (c.words[0][i]>>(c.shifts[0]&63))&(c.words[1][i]>>(c.shifts[1]&63))&1 | c.always
}

// Apply applies a gate. It at most doubles the number of terms.
func (v *Vector) Apply(g *qubit.Gate) {
	switch m := &g.Matrix; {
	case m.IsDiagonal():
		v.rephase(g, m[0], m[3])
	case m.IsAntidiagonal():
		v.rephase(g, m[2], m[1])
		v.flip(g)
	default:
		v.mix(g)
	}
}

func (v *Vector) flip(g *qubit.Gate) {
	targets, shift := v.column(g.Target)
	if g.NumControls == 1 {
		controls, from := v.column(g.Control[0])
		for i, word := range controls[:len(targets)] {
			targets[i] ^= word >> (from & 63) & 1 << (shift & 63)
		}
		return
	}
	active := v.conditionOf(g)
	for i := range targets {
		targets[i] ^= active.at(i) << shift
	}
}

func (v *Vector) rephase(g *qubit.Gate, ifZero, ifOne complex128) {
	if ifZero == 1 && ifOne == 1 {
		return
	}
	targets, shift := v.column(g.Target)
	amplitudes := v.amplitudes[:len(targets)]
	factors := [4]complex128{ifZero, ifOne, 1, 1}
	if g.NumControls == 0 {
		for i, word := range targets {
			amplitudes[i] *= factors[word>>(shift&63)&1]
		}
		return
	}
	active := v.conditionOf(g)
	for i, word := range targets {
		amplitudes[i] *= factors[(word>>shift&1|(active.at(i)^1)<<1)&3]
	}
}

// mix applies a gate that takes a basis state to two.
func (v *Vector) mix(g *qubit.Gate) {
	n, m := v.Len(), &g.Matrix
	partners := v.partnersAcross(g.Target)
	active := v.conditionOf(g)
	targets, shift := v.column(g.Target)
	// lonely lists the terms whose partner has to be made. It reuses the front
	// of partners, which has been read by then.
	lonely, cancelled := partners[:0], false
	for i, partner := range partners {
		if active.at(i) == 0 {
			continue
		}
		switch bit := targets[i] >> shift & 1; {
		case partner < 0:
			lonely = append(lonely, int32(i))
			amplitude := v.amplitudes[i]
			stays, moves := m[3*bit]*amplitude, m[2-bit]*amplitude
			v.amplitudes = append(v.amplitudes, moves)
			v.amplitudes[i] = stays
			cancelled = cancelled || qubit.IsNegligible(stays) || qubit.IsNegligible(moves)
		case bit == 0:
			a, b := v.amplitudes[i], v.amplitudes[partner]
			a, b = m[0]*a+m[1]*b, m[2]*a+m[3]*b
			v.amplitudes[i], v.amplitudes[partner] = a, b
			cancelled = cancelled || qubit.IsNegligible(a) || qubit.IsNegligible(b)
		}
	}
	for w, words := range v.words {
		var change uint64
		if w == g.Target/64 {
			change = 1 << shift
		}
		words = resized(words, n+len(lonely))
		for k, i := range lonely {
			words[n+k] = words[i] ^ change
		}
		v.words[w] = words
	}
	if cancelled {
		v.prune()
	}
}

// partnersAcross returns for each term the one that differs from it in q alone, or −1.
func (v *Vector) partnersAcross(q int) []int32 {
	w, bit := q/64, uint64(1)<<(q%64)
	v.partners = resized(v.partners, v.Len())
	switch half := v.Len() / 2; {
	case v.IsZero(q):
		fill(v.partners, -1)
	case v.halvesDifferBy(w, bit):
		for i := range half {
			v.partners[i], v.partners[half+i] = int32(half+i), int32(i)
		}
	default:
		for i, first := range v.match(w, bit) {
			if first >= 0 {
				v.partners[first] = int32(i)
			}
		}
	}
	return v.partners
}

// halvesDifferBy reports whether the second half of the terms is the first with
// one bit flipped, as it is between the two Hadamard gates of a Toffoli.
func (v *Vector) halvesDifferBy(flippedWord int, bit uint64) bool {
	half := v.Len() / 2
	if v.Len()%2 == 1 {
		return false
	}
	for w, words := range v.words {
		var change uint64
		if w == flippedWord {
			change = bit
		}
		for i, word := range words[half:] {
			if word^words[i] != change {
				return false
			}
		}
	}
	return true
}

// match returns for each term the first earlier one that equals it outside the
// ignored bits of one word, or −1.
func (v *Vector) match(ignoredWord int, ignored uint64) []int32 {
	const goldenRatio = 0x9e3779b97f4a7c15
	n := v.Len()
	v.hashes = resized(v.hashes, n)
	clear(v.hashes)
	for w, words := range v.words {
		keep := ^uint64(0)
		if w == ignoredWord {
			keep = ^ignored
		}
		for i, word := range words {
			high, low := bits.Mul64(v.hashes[i]^word&keep, goldenRatio)
			v.hashes[i] = high ^ low
		}
	}
	slotBits := bits.Len(uint(2 * n))
	v.slots, v.partners = resized(v.slots, 1<<slotBits), resized(v.partners, n)
	clear(v.slots)
	for i, hash := range v.hashes {
		for slot := int(hash * goldenRatio >> (64 - slotBits)); ; slot = (slot + 1) & (len(v.slots) - 1) {
			first := v.slots[slot] - 1
			if first < 0 {
				v.slots[slot] = int32(i + 1)
			} else if v.hashes[first] != hash || !v.equal(i, int(first), ignoredWord, ignored) {
				continue
			}
			v.partners[i] = first
			break
		}
	}
	return v.partners
}

func (v *Vector) equal(i, j, ignoredWord int, ignored uint64) bool {
	for w, words := range v.words {
		if difference := words[i] ^ words[j]; difference != 0 && (w != ignoredWord || difference&^ignored != 0) {
			return false
		}
	}
	return true
}

func resized[T any](list []T, n int) []T { return slices.Grow(list, max(n-len(list), 0))[:n] }

func fill(list []int32, value int32) {
	for i := range list {
		list[i] = value
	}
}
