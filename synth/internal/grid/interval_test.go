package grid

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"qcompile/synth/internal/ring"
)

func TestPointsInAgreesWithAFullScan(t *testing.T) {
	const reach = 150
	random := rand.New(rand.NewPCG(1, 1))
	found := 0
	for range 100 {
		skew := math.Pow(50, 2*random.Float64()-1)
		values := interval{40*random.Float64() - 20, 2 * skew}
		twins := interval{40*random.Float64() - 20, 2 / skew}
		want, got := map[ring.Root2]bool{}, map[ring.Root2]bool{}
		for a := -reach; a <= reach; a++ {
			for b := -reach; b <= reach; b++ {
				x, y := float64(a), float64(b)*math.Sqrt2
				if math.Abs(x+y-values.center) <= values.radius && math.Abs(x-y-twins.center) <= twins.radius {
					want[ring.NewRoot2(int64(a), int64(b))] = true
				}
			}
		}
		for point := range pointsIn(values, twins) {
			got[point] = true
		}
		if found += len(got); !maps.Equal(got, want) {
			t.Fatalf("%v and %v: got %v, want %v", values, twins, got, want)
		}
	}
	if found == 0 {
		t.Error("no interval held a point")
	}
}
