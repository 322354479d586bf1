package arithmetic

import (
	"math"
	"math/rand/v2"
	"testing"

	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

func TestGenerators(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestWideSumsAndDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{0, 2, 5, 9, 17, 18, 33, 64} {
		for name, c := range map[string]struct {
			add  func(*ir.Builder, ir.Qubits, ir.Qubits)
			sign int64
		}{"Add": {Add, 1}, "AddShallow": {AddShallow, 1}, "Subtract": {Subtract, -1}} {
			b := ir.NewBuilder(name)
			c.add(b, b.Port("x", n), b.Port("y", n))
			r, all := b.Build(), uint64(1)<<n-1
			for trial := range 20 {
				x, y := random.Uint64()&all, random.Uint64()&all
				if trial < n {
					x, y = 1<<trial, all // The longest carries.
				}
				want := simulate.Values{"x": x, "y": (y + uint64(c.sign)*x) & all}
				if got := circuittest.Run(t, r, simulate.Values{"x": x, "y": y}).Amplitude(want); real(got) < 0.999 {
					t.Fatalf("%s of %d and %d on %d qubits does not give %v", name, x, y, n, want)
				}
			}
		}
	}
}

func TestConstants(t *testing.T) {
	for constant := int64(-9); constant <= 9; constant++ {
		b := ir.NewBuilder("add where flagged")
		AddConstant(b, constant, b.Port("x", 3), b.Port("flag", 1).At(0))
		formtest.Check(t, entry.Permutation(b.Build(), func(j uint64) uint64 { return j&8 | (j+j>>3*uint64(constant))%8 }))

		b = ir.NewBuilder("add")
		AddConstant(b, constant, b.Port("x", 3))
		circuittest.Check(t, entry.Permutation(b.Build(), func(j uint64) uint64 { return (j + uint64(constant)) % 8 }))

		b = ir.NewBuilder("compare")
		FlipIfBelow(b, b.Port("x", 3), uint64(constant), b.Port("flag", 1).At(0))
		formtest.Check(t, entry.Permutation(b.Build(), func(j uint64) uint64 {
			if j%8 < uint64(constant) {
				return j ^ 8
			}
			return j
		}))
	}
}

func TestRotateY(t *testing.T) {
	const n = 4
	for _, minimize := range []spec.Objective{spec.TCount, spec.TDepth} {
		b := ir.NewBuilder("rotation")
		RotateY(b, b.Port("angle", n), b.Port("target", 1).At(0), minimize)
		column := func(j int) []spec.Amplitude {
			angle := uint64(j % (1 << n))
			sin, cos := math.Sincos(2 * math.Pi * float64(angle) / (1 << n))
			if j>>n == 1 {
				sin, cos = cos, -sin
			}
			return []spec.Amplitude{{Index: angle, Value: complex(cos, 0)}, {Index: angle | 1<<n, Value: complex(sin, 0)}}
		}
		claim := spec.Contract{Ports: []string{"angle", "target"}, Inputs: 2 << n, Column: column}
		formtest.Check(t, spec.Circuit{Routine: b.Build(), Contract: claim})
	}
}

// The adder's 4n − 4 is that of Gidney, arXiv:1709.06648, as is 8n − 4 under control.
func TestCosts(t *testing.T) {
	const n = 32
	for name, c := range map[string]struct {
		routine *ir.Routine
		want    int
	}{
		"adder":            {rippleAdder.Get(n), 4*n - 4},
		"controlled adder": {rippleAdder.Get(n).Controlled(), 8*n - 4},
		"comparator":       {comparator.Get(n), 4 * n},
	} {
		if got := formtest.Count(t, c.routine).T; got != c.want {
			t.Errorf("the %s takes %d T, want %d", name, got, c.want)
		}
	}
	// One layer for the ANDs' targets, one for the digits, and log₂ n for the tree.
	for _, r := range []*ir.Routine{lookaheadAdder.Get(n), lookaheadAdder.Get(n).Adjoint()} {
		if got := formtest.Count(t, r).TDepth; got > 7 {
			t.Errorf("%s by lookahead has T-depth %d", r.Label(), got)
		}
	}
}
