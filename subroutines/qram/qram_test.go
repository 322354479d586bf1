package qram

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

func randomTable(n, width int) Table {
	t, random := Table{Width: width}, rand.New(rand.NewPCG(uint64(n), uint64(width)))
	for range n {
		t.Words = append(t.Words, random.Uint64()>>(64-width))
	}
	return t
}

func built(t testing.TB, build func(Table, string, spec.Objective) (*ir.Routine, error), table Table, style string, minimize spec.Objective) *ir.Routine {
	t.Helper()
	r, err := build(table, style, minimize)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestGenerators(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestEveryAddressOfLargerTables(t *testing.T) {
	runs := Table{Words: slices.Concat(slices.Repeat([]uint64{5}, 19), make([]uint64, 20), []uint64{1, 6}), Width: 3}
	for _, table := range []Table{randomTable(100, 1), randomTable(120, 5), randomTable(64, 40), runs, {Words: []uint64{0, 0, 0}, Width: 1}} {
		for _, style := range []string{"qrom", "select-swap", "borrowed"} {
			circuit := table.claim(built(t, Lookup, table, style, spec.TCount))
			circuit.Contract.Inputs = 1 << table.addressQubits()
			circuittest.Check(t, circuit)
		}
	}
}

func TestWordsOfFullWidth(t *testing.T) {
	table := Table{Words: []uint64{math.MaxUint64, 1 << 63, 3}}
	for _, style := range []string{"qrom", "select-swap", "borrowed"} {
		r := built(t, Lookup, table, style, spec.TCount)
		for address, word := range table.Words {
			in, out := simulate.Values{"addr": uint64(address)}, simulate.Values{"addr": uint64(address), "data": word}
			if got := circuittest.Run(t, r, in).Amplitude(out); cmplx.Abs(got-1) > 1e-12 {
				t.Errorf("%s: word %d has the amplitude %v", style, address, got)
			}
		}
	}
}

func TestUnlookupLeavesNoSign(t *testing.T) {
	for _, minimize := range []spec.Objective{spec.TCount, spec.Qubits} {
		for _, style := range []string{"qrom", "select-swap", "borrowed"} {
			table := randomTable(21, 4)
			circuit := table.claim(built(t, Load, table, style, minimize))
			circuit.Contract.Inputs = 1 << table.addressQubits()
			formtest.Check(t, circuit)
		}
	}
}

// The limits are Qualtran's formulas, at 4 T a Toffoli.
func TestCosts(t *testing.T) {
	table := randomTable(1024, 8)
	load := built(t, Load, table, "select-swap", spec.TCount)
	for name, c := range map[string]struct {
		routine *ir.Routine
		limit   int
	}{
		"qrom":                {built(t, Lookup, table, "qrom", ""), 4 * 1022},
		"controlled qrom":     {built(t, Lookup, table, "qrom", "").Controlled(), 4 * 1023},
		"select-swap":         {load, 4 * 182},
		"unlookup":            {load.Adjoint(), 4 * 60},
		"controlled unlookup": {load.Adjoint().Controlled(), 4 * 61},
		"borrowed":            {built(t, Lookup, table, "borrowed", ""), 4 * (2*128 + 4*8*7)},
	} {
		if got := formtest.Count(t, c.routine).T; got > c.limit {
			t.Errorf("%s takes %d T, and the limit is %d", name, got, c.limit)
		}
	}
}

func TestRegularDataCostsLess(t *testing.T) {
	steps := Table{Words: slices.Concat(slices.Repeat([]uint64{7}, 512), slices.Repeat([]uint64{2}, 256), make([]uint64, 256))}
	if got := formtest.Count(t, built(t, Lookup, steps, "qrom", "")).T; got != 4 {
		t.Errorf("three runs take %d T, want one AND", got)
	}
}

func TestBadInput(t *testing.T) {
	for want, c := range map[string]struct {
		table Table
		style string
	}{
		"one by one":       {Table{Words: make([]uint64, maxWalked+1)}, "qrom"},
		"has 0 words":      {Table{}, "qrom"},
		"does not fit":     {Table{Words: []uint64{4}, Width: 2}, "qrom"},
		"1 to 64 bits":     {Table{Words: []uint64{4}, Width: 65}, "qrom"},
		"choose from qrom": {Table{Words: []uint64{4}}, "quick"},
	} {
		if _, err := Load(c.table, c.style, ""); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func BenchmarkBuildAndCount4096(b *testing.B) {
	table := randomTable(4096, 8)
	for _, style := range Styles() {
		b.Run(style, func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(float64(formtest.Count(b, built(b, Lookup, table, style, spec.TCount)).T), "T")
			}
		})
	}
}
