package logic

import (
	"math"
	"slices"
	"testing"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/internal/formtest"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

func TestGenerators(t *testing.T) { formtest.CheckGenerators(t, Generators()) }

func TestGatesOfEveryWidth(t *testing.T) {
	for n := range 6 {
		build := func(add func(b *ir.Builder, register ir.Qubits, target ir.Qubit)) *ir.Routine {
			b := ir.NewBuilder("gate")
			add(b, b.Port("register", n), b.Port("target", 1).At(0))
			return b.Build()
		}
		flipsAt := func(r *ir.Routine, value uint64) {
			formtest.Check(t, entry.Permutation(r, func(j uint64) uint64 {
				if j%(1<<n) == value {
					return j ^ 1<<n
				}
				return j
			}))
		}
		negatesAt := func(r *ir.Routine, value uint64) {
			formtest.Check(t, entry.Exactly(r, func(j uint64) spec.Amplitude {
				if j%(1<<n) == value {
					return spec.Amplitude{Index: j, Value: -1}
				}
				return spec.Amplitude{Index: j, Value: 1}
			}))
		}
		flipsAt(build(MultiX), 1<<n-1)
		flipsAt(build(FlipIfZero), 0)
		flipsAt(build(func(b *ir.Builder, register ir.Qubits, target ir.Qubit) {
			WhereZero(b, register, func(isZero ir.Qubit) { b.CX(isZero, target) })
		}), 0)
		negatesAt(build(func(b *ir.Builder, register ir.Qubits, _ ir.Qubit) { MultiZ(b, register) }), 1<<n-1)
		negatesAt(build(func(b *ir.Builder, register ir.Qubits, _ ir.Qubit) { ReflectAboutZero(b, register) }), 0)
	}
}

func TestWideReflection(t *testing.T) {
	const n = 3_000_001
	r := reflection.Get(n)
	// The tree has ⌈log₂ n⌉ − 1 = 21 layers, and one more prepares their targets.
	if got := formtest.Count(t, r); got.T != 4*(n-2) || got.TDepth > 22 || len(r.Ops()) > 300 {
		t.Errorf("%+v from %d operations", got, len(r.Ops()))
	}
	// From 130 qubits on, a layer is one parallel call.
	for wire := -1; wire < 131; wire += 13 {
		ones, want := ir.NewMask(131), complex(-1, 0)
		if wire >= 0 {
			ones.Set(wire)
			want = 1
		}
		for term := range circuittest.Run(t, reflection.Get(131), simulate.Terms{{Ones: ones, Amplitude: 1}}).Terms() {
			if term.Amplitude != want {
				t.Errorf("wire %d gives %v", wire, term.Amplitude)
			}
		}
	}
}

// marker flips qubit i of its second port at the address i.
func marker(addressQubits, n int) *ir.Routine {
	b := ir.NewBuilder("marker")
	address, marks := b.Port("addr", addressQubits), b.Port("marks", n)
	Iterate(b, address, n, func(i int, active ir.Qubit) { b.Gate(gates.CX, active, marks.At(i)) })
	return b.Build()
}

func TestIterateVisitsOnlyItsAddress(t *testing.T) {
	for width := range 4 {
		for n := range 1<<width + 1 {
			circuit := entry.Permutation(marker(width, n), func(j uint64) uint64 {
				if j < uint64(n) {
					return j | 1<<j<<width
				}
				return j
			})
			circuit.Contract.Inputs = 1 << width
			formtest.Check(t, circuit)
		}
	}
	// Babbush et al., arXiv:1805.03662, less the AND of their control.
	if got := formtest.Count(t, marker(5, 32)).T; got != 4*30 {
		t.Errorf("32 addresses take %d T", got)
	}
}

func TestUniformOnAnyNumberOfEntries(t *testing.T) {
	for n := 1; n <= 70; n++ {
		p, err := Uniform(n, spec.Options{Eps: 1e-10})
		if err != nil {
			t.Fatal(err)
		}
		circuittest.Check(t, p.Claiming(slices.Repeat([]float64{1}, n)))
		if n&(n-1) == 0 && formtest.Count(t, p.Routine).T != 0 {
			t.Errorf("%d entries take T gates", n)
		}
	}
	if p, err := Uniform(math.MaxInt, spec.Options{Eps: 0.1}); err != nil || ir.Validate(p.Routine) != nil {
		t.Errorf("the largest size fails: %v", err)
	}
	if _, err := Uniform(0, spec.Options{Eps: 0.1}); err == nil {
		t.Error("no entries are accepted")
	}
}
