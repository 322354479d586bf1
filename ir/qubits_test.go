package ir_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"qcompile/ir"
)

func wiresOf(list ir.Qubits) []ir.Qubit {
	var wires []ir.Qubit
	for _, q := range list.All() {
		wires = append(wires, q)
	}
	return wires
}

func TestQubitsBehaveAsASlice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var list ir.Qubits
		var want []ir.Qubit
		for range rapid.IntRange(0, 6).Draw(t, "spans") {
			first, n := ir.Qubit(rapid.IntRange(0, 9).Draw(t, "first")), rapid.IntRange(0, 4).Draw(t, "length")
			list = ir.Concat(list, ir.Range(first, n))
			for i := range ir.Qubit(n) {
				want = append(want, first+i)
			}
		}
		from := rapid.IntRange(0, len(want)).Draw(t, "from")
		to := rapid.IntRange(from, len(want)).Draw(t, "to")
		if list.Len() != len(want) || !slices.Equal(wiresOf(list.Slice(from, to)), want[from:to]) {
			t.Fatalf("%v[%d:%d] is %v", list, from, to, list.Slice(from, to))
		}
		for i, q := range want {
			if list.At(i) != q {
				t.Fatalf("%v has %d at %d", list, list.At(i), i)
			}
		}
	})
}

func TestMaskIsASet(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfDistinct(rapid.IntRange(0, 199), rapid.ID).Draw(t, "positions")
		mask := ir.NewMask(200)
		for _, i := range want {
			mask.Set(i)
		}
		slices.Sort(want)
		if got := slices.Collect(mask.All()); !slices.Equal(got, want) || mask.Count() != len(want) || mask.Has(500) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
