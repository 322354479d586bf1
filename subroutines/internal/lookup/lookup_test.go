package lookup

import (
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/internal/entry"
)

const addressBits = 5

// If the erasure disagreed with the reading about an address that is not listed,
// it would leave a sign there.
func TestErasureAgreesWithReadingOnEveryAddress(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 40 {
		table := Table{{0, random.Uint64N(4)}}
		for address := uint64(1); address < 1<<addressBits; address++ {
			if random.IntN(40) <= trial {
				table = append(table, Entry{address, random.Uint64N(4)})
			}
		}
		b := ir.NewBuilder("read and erase")
		address, data := b.Port("addr", addressBits), b.Allocate(2)
		table.ReadInBatches(b, address, data, 1<<(trial%5))
		table.Erase(b, address, data, trial%4)
		b.Release(data)
		circuittest.Check(t, entry.Permutation(b.Build(), func(j uint64) uint64 { return j }))
	}
}

func TestRunsNumberEveryAddress(t *testing.T) {
	for _, starts := range [][]int{{0, 16}, {0, 1, 2, 31}, {0, 5, 6, 13, 27}} {
		b := ir.NewBuilder("runs")
		Runs(starts, addressBits).Read(b, b.Port("addr", addressBits), b.Port("data", 3))
		r := b.Build()
		for address := range 1 << addressBits {
			next, _ := slices.BinarySearch(starts, address+1)
			in := simulate.Values{"addr": uint64(address)}
			if circuittest.Run(t, r, in).Probabilities("data")[next-1] < 0.999 {
				t.Errorf("runs from %v: address %d is not in run %d", starts, address, next-1)
			}
		}
	}
}

func TestGridCostFollowsRank(t *testing.T) {
	const side = 16
	random := rand.New(rand.NewPCG(2, 0))
	for name, c := range map[string]struct {
		word func(row, col int) uint64
		ands int
	}{
		"the address itself":    {func(row, col int) uint64 { return uint64(row<<4 | col) }, 4},
		"four products in turn": {func(row, col int) uint64 { return uint64(row & col) }, 4},
		"random bits":           {func(int, int) uint64 { return random.Uint64N(256) }, ReadCost(side, 8)},
	} {
		grid := NewGrid(side, side, 8)
		for cell := range side * side {
			grid.Set(cell/side, cell%side, c.word(cell/side, cell%side))
		}
		if got := formtest.Count(t, grid.Read("grid")).T; got > 4*c.ands {
			t.Errorf("%s: %d T, and the limit is %d ANDs", name, got, c.ands)
		}
	}
}
