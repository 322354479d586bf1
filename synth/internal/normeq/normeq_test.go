package normeq

import (
	"math/rand/v2"
	"testing"

	"qcompile/synth/internal/ring"
)

func TestSolvesExactlyTheSolvableSmallEquations(t *testing.T) {
	const reach = 8 // every t with |t|² = a + b·√2 has coefficients of at most √a
	solvable := map[ring.Root2]bool{}
	for i := range int64(1 << 16) {
		digit := func(place int) int64 { return i>>(4*place)&15 - reach }
		solvable[ring.NewOmega(digit(0), digit(1), digit(2), digit(3)).AbsSquared()] = true
	}
	for a := int64(-3); a < reach*reach; a++ {
		for b := int64(-50); b <= 50; b++ {
			target := ring.NewRoot2(a, b)
			root, ok := Solve(target)
			if ok != solvable[target] || ok && root.AbsSquared() != target {
				t.Errorf("%d%+d√2: got %v, %v; solvable: %v", a, b, root, ok, solvable[target])
			}
		}
	}
}

func TestSolvesNearlyAllNormsOfFortyBits(t *testing.T) {
	const trials, allowedFailures = 500, 10 // Pollard's search is cut short
	random := rand.New(rand.NewPCG(1, 1))
	coefficient := func() int64 { return random.Int64N(1024) - 512 }
	failures := 0
	for range trials {
		target := ring.NewOmega(coefficient(), coefficient(), coefficient(), coefficient()).AbsSquared()
		if root, ok := Solve(target); !ok {
			failures++
		} else if root.AbsSquared() != target {
			t.Fatalf("|%v|² is not %v", root, target)
		}
	}
	if failures > allowedFailures {
		t.Errorf("%d of %d solvable equations were given up", failures, trials)
	}
}
