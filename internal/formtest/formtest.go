// Package formtest checks a generated circuit in each of the forms that its
// callers derive from it.
package formtest

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"qcompile/internal/circuittest"
	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// Check holds a circuit to its contract as it is, under a control that is 1, and
// lowered with no measurement. It must do nothing under a control that is 0, or
// when its adjoint follows it.
func Check(t testing.TB, circuit spec.Circuit) {
	t.Helper()
	r := circuit.Routine
	nothing := circuit.Contract
	nothing.Heralded, nothing.MinSuccess = false, 0
	nothing.Column = func(j int) []spec.Amplitude { return []spec.Amplitude{{Index: uint64(j), Value: 1}} }
	exactlyNothing := nothing
	exactlyNothing.Eps = 0

	for _, form := range []spec.Circuit{
		circuit,
		{Routine: underControl("control on", r, true), Contract: circuit.Contract},
		{Routine: underControl("control off", r, false), Contract: nothing},
		{Routine: roundTrip(r), Contract: exactlyNothing},
		{Routine: underControl("controlled round trip", roundTrip(r), true), Contract: exactlyNothing},
	} {
		if err := ir.Validate(form.Routine); err != nil {
			t.Fatal(err)
		}
		circuittest.Check(t, form)
	}
	unitary := compile(t, r, passes.Options{Unitary: true})
	if unitary.NumBits() > 0 {
		t.Errorf("the unitary form of %s measures", r.Label())
	}
	circuittest.Check(t, spec.Circuit{Routine: unitary, Contract: circuit.Contract})
}

func underControl(name string, r *ir.Routine, on bool) *ir.Routine {
	b := ir.NewBuilder(name)
	ports := b.PortsOf(r)
	var control ir.Qubits
	b.Within(func() {
		if control = b.Allocate(1); on {
			b.X(control.At(0))
		}
	}, func() { b.Call(r.Controlled(), slices.Insert(ports, 0, control)...) })
	return b.Build()
}

func roundTrip(r *ir.Routine) *ir.Routine {
	b := ir.NewBuilder("round trip")
	ports := b.PortsOf(r)
	b.Call(r, ports...)
	b.Call(r.Adjoint(), ports...)
	return b.Build()
}

// CheckBranches runs a routine and its adjoint on a random superposition of all
// their inputs, valid or not. The result must not depend on what the erasures
// read. The ports must be few enough to list their states.
func CheckBranches(t testing.TB, r *ir.Routine) {
	t.Helper()
	input, qubits := simulate.Vector{}, 0
	for _, port := range r.Ports() {
		if port.Role != ir.Catalyst {
			input.Ports, qubits = append(input.Ports, port.Name), qubits+port.Qubits.Len
		}
	}
	random := rand.New(rand.NewPCG(1, 2))
	for range 1 << qubits {
		input.Amplitudes = append(input.Amplitudes, cmplx.Rect(1+random.Float64(), 7*random.Float64()))
	}
	for _, form := range []*ir.Routine{r, r.Adjoint()} {
		var first []complex128
		for _, erasures := range [][]bool{{false}, {true}, nil} {
			state, err := simulate.Run(t.Context(), form, input, simulate.Options{Erasures: erasures})
			if err != nil {
				t.Fatalf("%s: %v", form.Label(), err)
			}
			if got := state.Amplitudes(input.Ports...); first == nil {
				first = got
			} else if distance := cmplxs.Distance(got, first, 2); distance > contract.Roundoff {
				t.Errorf("%s: erasures %v move the state by %g", form.Label(), erasures, distance)
			}
		}
	}
}

// Cost is what a routine takes, its phase gradient's preparation aside.
type Cost struct{ T, TDepth, Qubits int }

// Count lowers a routine, with no optimisation, and counts it.
func Count(t testing.TB, r *ir.Routine) Cost {
	t.Helper()
	resources, err := passes.QuickCount(t.Context(), compile(t, r, passes.Options{}))
	if err != nil {
		t.Fatalf("%s: %v", r.Label(), err)
	}
	return Cost{int(resources.TCount.Int64()), int(resources.TDepth.Int64()), resources.Qubits}
}

func compile(t testing.TB, r *ir.Routine, options passes.Options) *ir.Routine {
	t.Helper()
	compiled, err := passes.Compile(t.Context(), r, options)
	if err != nil {
		t.Fatalf("%s: %v", r.Label(), err)
	}
	return compiled
}

// CheckGenerators runs Check on each generator's own checks.
func CheckGenerators(t *testing.T, generators []spec.Generator) {
	for _, generator := range generators {
		for _, request := range generator.Checks {
			t.Run(generator.Name+"/"+request.Style, func(t *testing.T) {
				circuit, err := generator.Build(request)
				if err != nil {
					t.Fatal(err)
				}
				if circuit.Contract.Eps > request.Eps*(1+contract.Roundoff) {
					t.Errorf("the error bound is %g, and %g was asked for", circuit.Contract.Eps, request.Eps)
				}
				Check(t, circuit)
			})
		}
	}
}
