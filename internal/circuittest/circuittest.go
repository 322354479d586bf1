// Package circuittest lets tests simulate circuits in one line.
package circuittest

import (
	"testing"

	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// Check fails the test unless a circuit meets its contract, in operator norm and
// on several erasure branches. It returns the error beside its bound.
func Check(t testing.TB, circuit spec.Circuit) contract.Result {
	t.Helper()
	result, err := contract.Check(t.Context(), circuit, contract.Options{})
	if err != nil {
		t.Fatalf("%s: %v", circuit.Routine.Label(), err)
	}
	if !result.OK() {
		t.Errorf("%s misses its contract: %v", circuit.Routine.Label(), result)
	}
	return result
}

// Run simulates a routine, and ends the test if that fails.
func Run(t testing.TB, r *ir.Routine, input simulate.Input) *simulate.State {
	t.Helper()
	state, err := simulate.Run(t.Context(), r, input, simulate.Options{})
	if err != nil {
		t.Fatalf("%s: %v", r.Label(), err)
	}
	return state
}
