// Package normeq solves the norm equation |t|² = ξ for t in Z[ω], given ξ in
// Z[√2] (Ross and Selinger, arXiv:1403.2975, appendix C).
package normeq

import "qcompile/synth/internal/ring"

var (
	one = ring.NewInt(1)
	two = ring.NewInt(2)
)

// Solve returns a t with |t|² = target. It reports false if there is none, or
// if the target's norm is too hard to factor. A solution is checked exactly
// before it is returned.
func Solve(target ring.Root2) (ring.Omega, bool) {
	if target.IsZero() {
		return ring.Omega{}, true
	}
	if value, twin := target.Floats(); value < 0 || twin < 0 {
		return ring.Omega{}, false
	}
	primes, ok := primeFactors(target.Norm())
	if !ok {
		return ring.Omega{}, false
	}
	t, rest := ring.NewOmega(1, 0, 0, 0), target
	for _, p := range primes {
		factor, ok := primeAbove(p)
		if !ok {
			return ring.Omega{}, false
		}
		for _, factor := range [...]ring.Omega{factor, factor.Twin()} {
			square := factor.AbsSquared()
			for quotient, ok := rest.Div(square); ok; quotient, ok = rest.Div(square) {
				t, rest = t.Mul(factor), quotient
			}
		}
	}
	// If the equation is solvable, what remains is the square of a unit.
	t = t.Scale(ring.Unit(-ring.BalancingPower(rest.Floats()) / 2))
	return t, t.AbsSquared().Sub(target).IsZero()
}

// primeAbove returns a prime of Z[ω] that divides the prime p. Depending on p
// modulo 8, one of ω, i√2, i and √2 has an image h modulo p, and the prime is
// the common divisor of p and their difference. It fails if p is not prime.
func primeAbove(p ring.Int) (ring.Omega, bool) {
	var root ring.Omega
	var image ring.Int
	switch p.Low() % 8 {
	case 1:
		root, image = ring.NewOmega(0, 1, 0, 0), eighthRootOfUnity(p)
	case 3:
		root, image = ring.NewOmega(0, 1, 0, 1), p.Sub(two).PowMod(p.Add(one).Rsh(2), p)
	case 5:
		root, image = ring.NewOmega(0, 0, 1, 0), two.PowMod(p.Rsh(2), p)
	case 7:
		root, image = ring.NewOmega(0, 1, 0, -1), two.PowMod(p.Add(one).Rsh(2), p)
	default:
		return ring.NewOmega(1, 1, 0, 0), true
	}
	factor := ring.Omega{A: p}.GCD(ring.Omega{A: image}.Sub(root))
	return factor, factor.AbsSquared().Norm().Cmp(one) > 0
}

// eighthRootOfUnity returns an h with h⁴ = −1 modulo p, or 0 if it finds none.
func eighthRootOfUnity(p ring.Int) ring.Int {
	for _, base := range oddPrimes {
		_, residue := ring.NewInt(int64(base)).QuoRem(p)
		h := residue.PowMod(p.Rsh(3), p)
		if square := h.MulMod(h, p); square.MulMod(square, p).Add(one).Cmp(p) == 0 {
			return h
		}
	}
	return ring.Int{}
}
