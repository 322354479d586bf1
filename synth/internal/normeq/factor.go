package normeq

import (
	"math"

	"qcompile/synth/internal/ring"
)

// trialLimit bounds the primes that are found by trial division.
const trialLimit = 256

var oddPrimes = func() (primes []int32) {
	var composite [trialLimit]bool
	for n := int32(3); n < trialLimit; n += 2 {
		if composite[n] {
			continue
		}
		primes = append(primes, n)
		for multiple := n * n; multiple < trialLimit; multiple += n {
			composite[multiple] = true
		}
	}
	return primes
}()

// primeFactors returns the primes that divide n > 0, some perhaps repeated. It
// gives up as soon as n proves not to be a norm from Z[ω], in which every odd
// prime power is 1 modulo 8, or when a factor is too hard to split.
func primeFactors(n ring.Int) (primes []ring.Int, ok bool) {
	if n.Low()%2 == 0 {
		primes = append(primes, two)
		n, _ = oddPart(n)
	}
	for _, small := range oddPrimes {
		if n.Low()%8 != 1 {
			return nil, false
		}
		if !n.DivisibleBy(small) {
			continue
		}
		p := ring.NewInt(int64(small))
		primes = append(primes, p)
		for n.DivisibleBy(small) {
			n, _ = n.QuoRem(p)
		}
	}
	return appendLargePrimes(primes, n)
}

func appendLargePrimes(primes []ring.Int, n ring.Int) ([]ring.Int, bool) {
	for n.Cmp(one) > 0 {
		if n.Low()%8 != 1 {
			return nil, false
		}
		p, ok := largePrimeFactor(n)
		if !ok {
			return nil, false
		}
		primes = append(primes, p)
		for quotient, rest := n.QuoRem(p); rest.IsZero(); quotient, rest = n.QuoRem(p) {
			n = quotient
		}
	}
	return primes, true
}

// largePrimeFactor returns a prime factor of an n that has none below trialLimit.
func largePrimeFactor(n ring.Int) (ring.Int, bool) {
	for !probablyPrime(n) {
		if root := ring.Round(math.Sqrt(n.Float())); root.Mul(root).Cmp(n) == 0 {
			n = root
			continue
		}
		var ok bool
		if n, ok = pollardRho(n); !ok {
			return n, false
		}
	}
	return n, true
}

// oddPart returns n without its factors of two, and their number.
func oddPart(n ring.Int) (odd ring.Int, twos int) {
	for ; n.Low()%2 == 0; twos++ {
		n = n.Rsh(1)
	}
	return n, twos
}

// probablyPrime is one round of Miller and Rabin's test. That is enough: a
// composite that passes only costs a candidate, since solutions are checked.
func probablyPrime(n ring.Int) bool {
	minusOne := n.Sub(one)
	odd, twos := oddPart(minusOne)
	x := two.PowMod(odd, n)
	if x.Cmp(one) == 0 {
		return true
	}
	for range twos {
		if x.Cmp(minusOne) == 0 {
			return true
		}
		x = x.MulMod(x, n)
	}
	return false
}

// The longest cycle that pollardRho looks for. Past it, trying the next
// candidate is a better use of time; a step on a large number costs ten times more.
const (
	wordCycleLimit  = 1 << 11
	largeCycleLimit = 1 << 7
)

// pollardRho looks for a proper factor of n, with Brent's cycle detection.
func pollardRho(n ring.Int) (ring.Int, bool) {
	const batch = 16 // steps that share one GCD
	limit := largeCycleLimit
	if _, small := n.Small(); small {
		limit = wordCycleLimit
	}
	next := func(x ring.Int) ring.Int { return n.Sub(one).Sub(x.MulMod(x, n)) }
	hare := two
	for cycle := batch; cycle <= limit; cycle *= 2 {
		tortoise := hare
		for range cycle / batch {
			product := one
			for range batch {
				hare = next(hare)
				// A product of zero would hold every factor at once.
				if extended := product.MulMod(distance(hare, tortoise), n); !extended.IsZero() {
					product = extended
				}
			}
			if factor := product.GCD(n); factor.Cmp(one) > 0 {
				return factor, true
			}
		}
	}
	return n, false
}

func distance(x, y ring.Int) ring.Int {
	if x.Cmp(y) < 0 {
		return y.Sub(x)
	}
	return x.Sub(y)
}
