package mindepth_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/spec"
)

const tableEps = 1e-10

type cost struct{ tCount, tDepth, qubits float64 }

// publishedPreparation is Table IV of Dalzell et al., arXiv:2211.12489.
func publishedPreparation(n int, eps float64) cost {
	size, l, digits := float64(n), math.Log2(float64(n)), -math.Log2(eps)
	return cost{(12*digits+40)*size - 12*digits - 16*l - 40, 3*l + 12*digits + 24, 4*size + l - 6}
}

// publishedEncoding is their Table III.
func publishedEncoding(n int, eps float64) cost {
	size, l, digits := float64(n), math.Log2(float64(n)), -math.Log2(eps)
	return cost{
		(12*digits+56)*size*size - 24*size - 12*digits - 32*l - 32, 10*l + 24*digits + 44, 4*size*size - 3*size + 2*l - 1,
	}
}

type counter func(context.Context, *ir.Routine) (passes.Resources, error)

func (count counter) cost(t testing.TB, r *ir.Routine) cost {
	t.Helper()
	counted, err := count(t.Context(), lower(t, r))
	if err != nil {
		t.Fatal(err)
	}
	return cost{float64(counted.TCount.Int64()), float64(counted.TDepth.Int64()), float64(counted.Qubits)}
}

var quick, full counter = passes.QuickCount, passes.Count

func TestCostsAgainstThePaper(t *testing.T) {
	const tolerance = 0.1
	compare := func(name string, n int, got, want cost) {
		for _, ratio := range []float64{got.tCount / want.tCount, got.tDepth / want.tDepth, got.qubits / want.qubits} {
			if math.Abs(ratio-1) > tolerance {
				t.Errorf("%s of size %d costs %+v, and in the paper %+v", name, n, got, want)
			}
		}
	}
	for n := 4; n <= 256; n *= 2 {
		compare("preparation", n, quick.cost(t, prepare(t, randomVector(n), tableEps).Routine), publishedPreparation(n, tableEps))

		// The table leaves out terms in log log L: the log2(L) rotations on a path
		// share the error. From L = 128 on, that alone is 7% of the depth.
		want := publishedEncoding(n, tableEps)
		if n >= 128 {
			want.tDepth = publishedEncoding(n, tableEps/math.Log2(float64(n))).tDepth
		}
		compare("encoding", n, quick.cost(t, encode(t, randomMatrix(n, n), tableEps).Routine), want)
	}
}

func TestControlCostsOnlyTheSwapsIntoTheData(t *testing.T) {
	const qubits, perSwap = 3, 4
	for swaps, r := range map[float64]*ir.Routine{
		qubits:     prepare(t, randomVector(7), tableEps).Routine,
		3 * qubits: encode(t, randomMatrix(7, 7), tableEps).Routine,
	} {
		if extra := quick.cost(t, r.Controlled()).tCount - quick.cost(t, r).tCount; extra != perSwap*swaps {
			t.Errorf("controlling the %s adds %v T gates, want %v", r.Name(), extra, perSwap*swaps)
		}
	}
}

func TestOverlapSavesTwoOfEightRotationLayers(t *testing.T) {
	const mostKept = 0.8 // 6/8, and the swap networks
	a := randomMatrix(8, 8)
	shared := quick.cost(t, encode(t, a, tableEps).Routine)
	overlapped := quick.cost(t, encodeWith(t, a, spec.Options{Eps: tableEps, Minimize: spec.TDepth}).Routine)
	if overlapped.tCount != shared.tCount || overlapped.tDepth > mostKept*shared.tDepth {
		t.Errorf("overlapped %+v, shared %+v", overlapped, shared)
	}
}

// BenchmarkBuildAndCount also reports each cost, and its ratio to the paper's.
func BenchmarkBuildAndCount(b *testing.B) {
	measure := func(name string, published cost, build func(*testing.B) *ir.Routine) {
		b.Run(name, func(b *testing.B) {
			var got cost
			for b.Loop() {
				got = full.cost(b, build(b))
			}
			b.Logf("T %.0f (%.2f), T-depth %.0f (%.2f), qubits %.0f (%.2f)", got.tCount, got.tCount/published.tCount,
				got.tDepth, got.tDepth/published.tDepth, got.qubits, got.qubits/published.qubits)
		})
	}
	for _, n := range []int{4, 8, 16, 32, 64, 128, 256, 1406} {
		v, a := randomVector(n), randomMatrix(n, n)
		measure(fmt.Sprint("preparation/", n), publishedPreparation(n, tableEps),
			func(b *testing.B) *ir.Routine { return prepare(b, v, tableEps).Routine })
		measure(fmt.Sprint("encoding/", n), publishedEncoding(n, tableEps),
			func(b *testing.B) *ir.Routine { return encode(b, a, tableEps).Routine })
	}
}
