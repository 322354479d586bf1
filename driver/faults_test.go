package driver

import (
	"encoding/json"
	"math"
	"math/cmplx"
	"slices"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

// These tests keep the right answers to inputs that other estimators have got
// wrong. Those that can be put on a command line are in the command's scripts.

// exactTolerance covers the simulator's rounding.
const exactTolerance = 1e-12

func lowerAndCount(t *testing.T, r *ir.Routine) (*ir.Routine, passes.Resources) {
	t.Helper()
	lowered, err := Lower(t.Context(), r, 1e-10, Variant{})
	if err != nil {
		t.Fatal(err)
	}
	cost, err := passes.Count(t.Context(), lowered.Routine)
	if err != nil {
		t.Fatal(err)
	}
	return lowered.Routine, cost
}

func parseQASM(t *testing.T, text string) *ir.Routine {
	t.Helper()
	program, err := qasm.Parse(t.Context(), "test.qasm", text)
	if err != nil {
		t.Fatal(err)
	}
	return program.Routine
}

func checkAmplitudes(t *testing.T, got, want []complex128, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b complex128) bool { return cmplx.Abs(a-b) <= tolerance }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestControlAndAdjointCommute(t *testing.T) {
	const body = "qreg q[1]; h q; t q; rz(0.3) q;"
	onZero := parseQASM(t, "OPENQASM 3; gate g a { h a; t a; rz(0.3) a; } qubit control; qubit q; x control; negctrl @ inv @ g control, q; x control;")
	input := simulate.Vector{Ports: []string{"control", "q"}, Amplitudes: []complex128{0.1, 0.3i, -0.5, 0.8}}
	first, firstCost := lowerAndCount(t, parseQASM(t, body).Controlled().Adjoint())
	want := circuittest.Run(t, first, input).Amplitudes(input.Ports...)
	for _, r := range []*ir.Routine{parseQASM(t, body).Adjoint().Controlled(), onZero} {
		lowered, cost := lowerAndCount(t, r)
		checkAmplitudes(t, circuittest.Run(t, lowered, input).Amplitudes(input.Ports...), want, exactTolerance)
		if cost.TCount.Cmp(firstCost.TCount) != 0 {
			t.Errorf("got %v T gates, want %v", cost.TCount, firstCost.TCount)
		}
	}
}

func TestUniformStateOnSixEntries(t *testing.T) {
	options := spec.Options{Eps: 1e-9}
	uniform, err := logic.Uniform(6, options)
	if err != nil {
		t.Fatal(err)
	}
	lowered, _ := lowerAndCount(t, uniform.Routine)
	a := complex(1/math.Sqrt(6), 0)
	checkAmplitudes(t, circuittest.Run(t, lowered, nil).Amplitudes(spec.DataPort), []complex128{a, a, a, a, a, a, 0, 0}, options.Eps)
}

func TestRoutinesOverlapOnDifferentQubits(t *testing.T) {
	lowered, cost := lowerAndCount(t, parseQASM(t, `qreg q[2];
		gate first a, b { t a; h a; t a; h a; t a; }
		gate second a, b { t b; h b; t b; h b; t b; }
		first q[0], q[1]; second q[0], q[1];`))
	byCalls, err := passes.QuickCount(t.Context(), lowered)
	if err != nil || cost.TDepth.Int64() != 3 || byCalls.TDepth.Int64() != 3 {
		t.Errorf("T-depth %v, and %v by calls (%v); want 3", cost.TDepth, byCalls.TDepth, err)
	}
}

func TestCountsPassSixtyFourBits(t *testing.T) {
	r := parseQASM(t, "qreg q[3]; ccx q[0], q[1], q[2];")
	for range 2 {
		b := ir.NewBuilder("repeat")
		b.Repeat(1<<32, r, b.Port("q", 3))
		r = b.Build()
	}
	_, cost := lowerAndCount(t, r)
	if text, err := json.Marshal(cost); err != nil || !strings.Contains(string(text), `"t_count":129127208515966861312,`) {
		t.Errorf("got %s, %v; want 7·2^64", text, err)
	}
}

func TestMeasuredUncomputationKeepsTheState(t *testing.T) {
	b := ir.NewBuilder("and")
	data := b.Port("data", 2)
	b.Each(gates.H, data)
	b.Unand(0, 1, b.And(0, 1))
	lowered, cost := lowerAndCount(t, b.Build())
	if cost.Measurements.Int64() != 1 || cost.TCount.Int64() != 4 {
		t.Errorf("got %v measurements and %v T gates, want 1 and 4", cost.Measurements, cost.TCount)
	}
	for _, outcome := range []bool{false, true} {
		state, err := simulate.Run(t.Context(), lowered, nil, simulate.Options{Erasures: []bool{outcome}})
		if err != nil {
			t.Fatal(err)
		}
		checkAmplitudes(t, state.Amplitudes("data"), []complex128{0.5, 0.5, 0.5, 0.5}, exactTolerance)
	}
}
