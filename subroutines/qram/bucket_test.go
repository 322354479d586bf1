package qram_test

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// bucketBrigade returns random words, and their lookup in Clifford+T.
func bucketBrigade(t *testing.T, n, width int, minimize spec.Objective, controlled bool) ([]uint64, *ir.Routine) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, uint64(n)))
	words := make([]uint64, n)
	for i := range words {
		words[i] = random.Uint64N(1 << width)
	}
	r, err := qram.Lookup(qram.Table{Words: words, Width: width}, "bucket-brigade", minimize)
	if err != nil {
		t.Fatal(err)
	}
	if controlled {
		r = r.Controlled()
	}
	if r, err = passes.Lower(t.Context(), r, 0); err != nil {
		t.Fatal(err)
	}
	return words, r
}

func TestBucketBrigadeReadsEveryAddressUnderControl(t *testing.T) {
	const width = 2
	for _, n := range []int{1, 2, 3, 5, 8, 11, 18} {
		for _, minimize := range []spec.Objective{spec.TCount, spec.TDepth} {
			t.Run(fmt.Sprint(n, minimize), func(t *testing.T) {
				words, r := bucketBrigade(t, n, width, minimize, true)
				addresses := 1 << spec.IndexQubits(n)
				column := func(j int) []spec.Amplitude {
					index := uint64(j)
					if on, address := j/addresses>>width == 1, j%addresses; on && address < n {
						index ^= words[address] * uint64(addresses)
					}
					return []spec.Amplitude{{Index: index, Value: 1}}
				}
				circuittest.Check(t, spec.Circuit{Routine: r, Contract: spec.Contract{
					Ports: []string{spec.AddressPort, spec.DataPort, "control"}, Inputs: 2 * addresses << width, Column: column,
				}})
			})
		}
	}
}

func TestBucketBrigadeCosts(t *testing.T) {
	const levels, n, width = 10, 1 << 10, 8
	// Address bit s passes 2^s − 1 routers, and each data qubit passes them all.
	const ands = n - levels - 1 + width*(n-1)
	for minimize, limit := range map[spec.Objective]struct{ depth, qubits int }{
		spec.TCount: {2 * (width + 2) * levels, 2*n + width},
		spec.TDepth: {2*levels + width, (width + 1) * n},
	} {
		_, r := bucketBrigade(t, n, width, minimize, true)
		got, err := passes.Count(t.Context(), r)
		if err != nil {
			t.Fatal(err)
		}
		t.Logf("least %s: %v T, T-depth %v, %d qubits", minimize, got.TCount, got.TDepth, got.Qubits)
		if got.TCount.Int64() != 4*ands || got.TDepth.Int64() > int64(limit.depth) || got.Qubits > limit.qubits {
			t.Errorf("want %d T and at most %+v", 4*ands, limit)
		}
	}
}
