package grid

import (
	"iter"
	"math"
	"math/big"

	"qcompile/synth/internal/fixed"
	"qcompile/synth/internal/ring"
)

// Candidate is a possible first column (U, t)/√N of a special unitary, where t
// is yet to be found.
type Candidate struct {
	U ring.Omega
	// Rest is N − |U|², which |t|² must equal. Neither it nor its twin is negative.
	Rest ring.Root2
}

// Precision returns the fixed-point precision that a search to error eps needs.
func Precision(eps float64) uint {
	const guardBits = 56
	return uint(2*max(0, -math.Log2(eps))) + guardBits
}

// margin keeps candidates inside the cap by far more than any rounding error.
const margin = 1e-9

// Candidates yields the U with Re(U·e^(−i·direction))/√N ≥ 1 − eps²/2, in order
// of the T-count that they lead to. At level m, N is 2^(m/2) if m is even and
// (2+√2)·2^((m−1)/2) if it is odd, and the T-count is at most m − 2.
//
// The direction is in fixed point at Precision(eps) and at most 1 in size; eps
// is at most 1/4.
func Candidates(direction *big.Int, eps float64) iter.Seq[Candidate] {
	return func(yield func(Candidate) bool) {
		s := newSearch(direction, eps)
		// Typical angles succeed near level 3·log2(1/eps) and the worst near
		// 4·log2(1/eps). A point of a level below the first appears again in it.
		const levelsBelowTypical, levelsAboveWorst = 6, 64
		bits := -math.Log2(eps)
		firstLevel := max(0, int(3*bits)-levelsBelowTypical)
		var origins [2]ring.Omega
		for m := firstLevel; m < int(4*bits)+levelsAboveWorst; m++ {
			l := s.newLevel(m)
			l.skipRepeats = m >= firstLevel+2
			origin := l.nearTip(origins[m%2].Scale(ring.NewRoot2(0, 1)))
			origins[m%2] = origin.exact
			for step := range pointsIn(l.lines(origin)) {
				if !l.searchLine(origin.exact.Add(s.second.exact.Scale(step)), yield) {
					return
				}
			}
		}
	}
}

type search struct {
	*frame
	eps           float64
	first, second vector
	// area and twinArea are the signed areas that the basis spans.
	area, twinArea float64
	// radii holds √N for levels 0 to 3; four levels later it has doubled.
	radii [4]*big.Int
}

func newSearch(direction *big.Int, eps float64) *search {
	precision := Precision(eps)
	// The cap of the unit disk is eps²/2 deep and 2·eps wide.
	s := &search{frame: newFrame(direction, precision, 4/eps), eps: eps}
	first, second := s.reducedBasis()
	s.first = first.timesUnit(first.balancingPower(1 / eps))
	s.second = second.timesUnit(second.balancingPower(1 / eps))
	s.area, s.twinArea = cross(s.first.value, s.second.value), cross(s.first.twin, s.second.twin)
	sqrt2, odd := fixed.Sqrt2(precision), fixed.Sqrt2PlusSqrt2(precision)
	s.radii = [4]*big.Int{fixed.One(precision), odd, sqrt2, fixed.Mul(odd, sqrt2, precision)}
	return s
}

// level is the search within one pair of disks. Positions are measured from
// the cap's tip, so that float64 resolves them.
type level struct {
	*search
	norm               ring.Root2
	tip                *big.Int
	radius, twinRadius float64
	depth              float64 // of the cap, stretched
	skipRepeats        bool    // leave out the points that two levels below had
}

func (s *search) newLevel(m int) level {
	norm := ring.NewRoot2(1, 0)
	if m%2 == 1 {
		norm = ring.NewRoot2(2, 1)
	}
	norm = ring.Root2{A: norm.A.Lsh(uint(m / 2)), B: norm.B.Lsh(uint(m / 2))}
	value, twin := norm.Floats()
	radius := math.Sqrt(value)
	return level{
		search: s, norm: norm, tip: new(big.Int).Lsh(s.radii[m%4], uint(m/4)),
		radius: radius, twinRadius: math.Sqrt(twin), depth: s.stretch * radius * s.eps * s.eps / 2,
	}
}

// nearTip moves u to a lattice point near the tip whose twin is near zero.
// Each round of Babai's rounding gains as many bits as a float64 holds.
func (l *level) nearTip(u ring.Omega) vector {
	const nearSteps, bitsPerRound = 16, 32
	at := l.locate(u, l.tip)
	for range l.precision/bitsPerRound + 1 {
		a, twinA := cross(l.second.value, at.value)/l.area, cross(l.second.twin, at.twin)/l.twinArea
		b, twinB := cross(at.value, l.first.value)/l.area, cross(at.twin, l.first.twin)/l.twinArea
		if math.Abs(a)+math.Abs(twinA)+math.Abs(b)+math.Abs(twinB) < nearSteps {
			break
		}
		u = u.Add(l.first.exact.Scale(ring.NearestRoot2(a, twinA))).Add(l.second.exact.Scale(ring.NearestRoot2(b, twinB)))
		at = l.locate(u, l.tip)
	}
	return at
}

// lines bounds the multiples of the second basis vector that lead from origin
// to a line which meets both the cap's bounding box and the twin disk.
func (l *level) lines(origin vector) (steps, twinSteps interval) {
	v := l.first
	steps = interval{
		center: cross(v.value, complex(-l.depth/2, 0)-origin.value),
		radius: math.Abs(real(v.value))*l.radius*l.eps + math.Abs(imag(v.value))*l.depth/2,
	}
	twinSteps = interval{cross(v.twin, -origin.twin), math.Sqrt(dot(v.twin, v.twin)) * l.twinRadius}
	return steps.times(1 / l.area), twinSteps.times(1 / l.twinArea)
}

// chords bounds the multiples of the first basis vector that lead from base
// into the cap and into the twin disk.
func (l *level) chords(base vector) (steps, twinSteps interval) {
	v := l.first
	unstretched := func(z complex128) complex128 { return complex(real(z)/l.stretch, imag(z)) }
	p, d := unstretched(base.value), unstretched(v.value)
	low, high := whereNegative(dot(d, d), dot(p, d)+l.radius*real(d), dot(p, p)+2*l.radius*real(p))
	if floor := -(l.depth + real(base.value)) / real(v.value); math.Signbit(real(v.value)) {
		high = min(high, floor)
	} else {
		low = max(low, floor)
	}
	return between(low, high), between(whereNegative(
		dot(v.twin, v.twin), dot(base.twin, v.twin), dot(base.twin, base.twin)-l.twinRadius*l.twinRadius))
}

// searchLine yields the candidates on the line through base, and returns false
// once yield does.
func (l *level) searchLine(base ring.Omega, yield func(Candidate) bool) bool {
	// Rounding can make a tangent look like a chord, with many false points.
	const maxMisses = 4
	misses := 0
	for step := range pointsIn(l.chords(l.locate(base, l.tip))) {
		u := base.Add(l.first.exact.Scale(step))
		if l.skipRepeats && u.DivisibleByRoot2() {
			continue
		}
		rest := l.norm.Sub(u.AbsSquared())
		value, twin := rest.Floats()
		if value < 0 || twin < 0 || -real(l.locate(u, l.tip).value) > l.depth*(1-margin) {
			if misses++; misses == maxMisses {
				break
			}
		} else if !yield(Candidate{u, rest}) {
			return false
		}
	}
	return true
}
