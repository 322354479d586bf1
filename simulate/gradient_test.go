package simulate_test

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

func TestAddingIntoAWideGradientKicksBackAPhase(t *testing.T) {
	const width, addend = 40, 0x5a_1234_5677
	adder, input := gradientAdder(width, false), simulate.Values{"data": addend}
	want := cmplx.Rect(1, 2*math.Pi*addend/(1<<width))
	for _, r := range []*ir.Routine{adder, ir.SupplyGradient(adder, 1e-6)} {
		state := run(t, r, input, simulate.Options{})
		if got := state.Amplitude(input); cmplx.Abs(got-want) > tolerance || state.GradientError() > tolerance {
			t.Errorf("got %v with gradient error %g, want %v", got, state.GradientError(), want)
		}
	}
}

func TestLeavingTheGradientOutChangesNothing(t *testing.T) {
	random := newRandom(1)
	b := ir.NewBuilder("mixed")
	q := b.Port("data", 5)
	for range 3 {
		b.Call(randomCircuit(random, 5, 20, 1), q)
		b.Call(gradientAdder(5, false), q)
		b.Call(gradientAdder(3, false).Controlled().Adjoint(), q.Slice(0, 1), q.Slice(2, 5))
	}
	body, input := b.Build(), onData(randomState(random, 5))
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		for _, r := range []*ir.Routine{body, ir.SupplyGradient(body, 0)} {
			stored := run(t, r, input, simulate.Options{Method: simulate.Sparse, ExpandGradient: true})
			requireClose(t, run(t, r, input, options).Amplitudes("data"), stored.Amplitudes("data"), tolerance)
		}
	})
}

func TestABrokenAdderIsCaught(t *testing.T) {
	b := ir.NewBuilder("outer")
	q := b.Port("data", 6)
	b.Each(gates.H, q)
	b.Repeat(3, gradientAdder(6, true), q)
	if _, err := simulate.Run(t.Context(), b.Build(), nil, simulate.Options{}); err == nil || !strings.Contains(err.Error(), "phase gradient") {
		t.Errorf("got %v", err)
	}
}

func TestGradientErrorBoundsTheEffectOfABadPreparation(t *testing.T) {
	exact := ir.SupplyGradient(gradientAdder(4, false), 0)
	prepare, _, _ := ir.SplitGradient(exact)
	tilt := ir.Op{Gate: gates.Ry, Qubits: [3]ir.Qubit{2}, Rotation: &ir.Rotation{Angle: gates.Radians(0.01)}}
	tilted, ops := prepare.WithOps(append([]ir.Op{tilt}, prepare.Ops()...)), exact.Ops()
	r := exact.WithOps([]ir.Op{ir.CallOp(tilted, ops[0].Call.Args...), ops[1], ir.CallOp(tilted.Adjoint(), ops[2].Call.Args...)})

	input := onData(randomState(newRandom(1), 4))
	ideal, stored := run(t, r, input, simulate.Options{}), run(t, r, input, simulate.Options{ExpandGradient: true})
	effect := distance(ideal.Amplitudes("data", "gradient"), stored.Amplitudes("data", "gradient"))
	// Each end is off by half the angle of the tilt.
	if bound := ideal.GradientError(); math.Abs(bound-0.01) > 1e-6 || effect > bound || effect < bound/4 {
		t.Errorf("the effect is %g, and its bound %g", effect, bound)
	}
}
