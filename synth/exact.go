package synth

import (
	"math"
	"math/bits"
	"math/cmplx"
	"slices"

	"qcompile/gates"
	"qcompile/synth/internal/ring"
)

// exactGates returns the fewest T gates, with Cliffords, for the special
// unitary whose first column is along (u, t), followed by S^quarterTurns. The
// result is right up to a phase and to conjugation by a power of T, neither of
// which changes its distance from a rotation about z.
func exactGates(u, t ring.Omega, quarterTurns int) []gates.Kind {
	list := ladder(u, t)
	// The ladder is right up to a diagonal gate on each side. One power of T
	// replaces both, and restores the relative phase of the diagonal entries.
	m := product(list)
	value, _ := u.Floats()
	missing := -2*cmplx.Phase(value) - cmplx.Phase(m[3]/m[0])
	power := int(math.Round(missing/(math.Pi/4))) + 2*quarterTurns
	return append(list, powersOfT[power&7]...)
}

// ladder returns gates H, T^±1, H, …, H, perhaps after an X, that take |0⟩ to
// the state along (u, t) up to a diagonal gate. It is the exact synthesis of
// Kliuchnikov, Maslov and Mosca (arXiv:1206.5236): each H·T^j removes one
// factor of the prime δ = 1 + ω from the state's denominator.
func ladder(u, t ring.Omega) []gates.Kind {
	if t.IsZero() {
		return nil
	}
	for isEven(u) && isEven(t) {
		u, t = overDeltaCubed(u.Scale(ring.NewRoot2(0, 1)), 0), overDeltaCubed(t.Scale(ring.NewRoot2(0, 1)), 0)
	}
	var list []gates.Kind
	for step := 0; !u.IsZero() && !t.IsZero(); step++ {
		// Make the entries agree modulo δ³. Only the first power can be even.
		power := (residue(u)-residue(t)+1)&3 - 1
		if step > 0 {
			list = append(list, powersOfT[-power&7]...)
		}
		list = append(list, gates.H)
		t = t.Turn(power)
		u, t = overDeltaCubed(u.Add(t), step), overDeltaCubed(u.Sub(t), step)
	}
	if u.IsZero() {
		list = append(list, gates.X)
	}
	slices.Reverse(list)
	return list
}

// isEven reports whether δ divides x.
func isEven(x ring.Omega) bool { return bits.OnesCount8(x.Parities())%2 == 0 }

// residue returns the j in 0…3 for which an odd x is ω^j modulo δ³.
func residue(x ring.Omega) int {
	parities := x.Parities()
	if bits.OnesCount8(parities) == 3 {
		parities = ^parities // δ³ divides 1 + ω + ω² + ω³
	}
	return bits.TrailingZeros8(parities)
}

// overDeltaCubed returns x/δ³ times a unit, as x·(1 ± ω)/2. Alternating the
// sign with the step keeps the coefficients from growing.
func overDeltaCubed(x ring.Omega, step int) ring.Omega {
	if step%2 == 0 {
		return x.Add(x.Turn(1)).Half()
	}
	return x.Sub(x.Turn(1)).Half()
}
