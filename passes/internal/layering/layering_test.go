package layering

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/passes/internal/gf2"
	"qcompile/passes/internal/pauli"
	"qcompile/passes/internal/work"
)

// rank is the logarithm of the number of distinct products.
func rank(axes []pauli.Dense, members []int) int {
	products, n := map[[2]uint64]bool{{}: true}, 0
	for _, i := range members {
		x, z := axes[i].X.Low, axes[i].Z.Low
		if products[[2]uint64{x, z}] {
			continue
		}
		for _, p := range slices.Collect(maps.Keys(products)) {
			products[[2]uint64{p[0] ^ x, p[1] ^ z}] = true
		}
		n++
	}
	return n
}

func TestLayersAreIndependentAndKeepTheOrder(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		axes, ancillas := make([]pauli.Dense, 1+rng.IntN(40)), rng.IntN(3)
		for i := range axes {
			if axes[i].Z.Low = 1 + rng.Uint64N(15); rng.IntN(8) == 0 {
				axes[i].X.Low = 1 << rng.IntN(4)
			}
		}
		place := map[int]int{}
		for k, members := range Partition(axes, ancillas, work.NewBudget(t.Context(), 1e8)) {
			if len(members)-rank(axes, members) > ancillas {
				t.Fatalf("layer %d needs more than %d ancillas", k, ancillas)
			}
			for _, i := range members {
				place[i] += k + 1
			}
		}
		for j := range axes {
			for i := range j {
				if place[i] == 0 || place[j] == 0 || axes[i].Anticommutes(&axes[j]) && place[i] >= place[j] {
					t.Fatalf("rotations %d and %d are in layers %d and %d", i, j, place[i], place[j])
				}
			}
		}
	}
}

// Edmonds's theorem gives the fewest independent sets that cover a matroid.
func TestCommutingRotationsTakeTheFewestLayers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		axes := make([]pauli.Dense, 9)
		for i := range axes {
			axes[i].Z.Low = 1 + rng.Uint64N(7)
		}
		want := 0
		for subset := uint64(1); subset < 1<<len(axes); subset++ {
			members := slices.Collect(gf2.Vector{Low: subset}.All())
			r := rank(axes, members)
			want = max(want, (len(members)+r-1)/r)
		}
		if got := len(Partition(axes, 0, work.NewBudget(t.Context(), 1e8))); got != want {
			t.Fatalf("%d layers, want %d", got, want)
		}
	}
}
