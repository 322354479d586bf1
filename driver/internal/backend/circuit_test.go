package backend

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/cmplxs"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

var smallMatrix = mat.NewDense(3, 3, []float64{2, -1, 0.3, 0.5, 1.5, 0, -0.4, 0.2, -1.7})

func smallRun(s *System) Run {
	reference := slices.Repeat([]float64{1 / math.Sqrt(float64(s.stateLength()))}, s.stateLength())
	return Run{Vector: []float64{1, -2, 0.5}, Guess: 2, FilterEps: 0.02, CircuitEps: 0.004, Reference: reference, Shots: 100}
}

func loadSmall(t *testing.T, config Config) *System {
	t.Helper()
	system, err := New(config).Load(t.Context(), Matrix{Entries: smallMatrix})
	if err != nil {
		t.Fatal(err)
	}
	return system
}

func probabilities(t *testing.T, config Config) []float64 {
	t.Helper()
	system := loadSmall(t, config)
	outcomes, err := system.Probabilities(t.Context(), smallRun(system))
	if err != nil {
		t.Fatal(err)
	}
	return append(outcomes.Plus, outcomes.Minus...)
}

func TestGatesAndCircuitGiveOneState(t *testing.T) {
	for _, solver := range []Solver{KernelReflection, Adiabatic} {
		var states [][]complex128
		for _, kind := range []Kind{Gates, Circuit} {
			system := loadSmall(t, Config{Kind: kind, Solver: solver, Seed: uint64(len(states))})
			run := smallRun(system)
			p, _ := system.plan(run)
			compiled, _, err := system.simulate(t.Context(), p, run)
			if err != nil {
				t.Fatal(err)
			}
			state, _ := system.backend.Simulate(t.Context(), compiled)
			states = append(states, state.Amplitudes("data", "branch", "block"))
		}
		if distance := cmplxs.Distance(states[0], states[1], 2); !(distance < 1e-9) {
			t.Errorf("%s: the states differ by %g", solver, distance)
		}
	}
}

func TestModelMatchesEveryEncodingsCircuit(t *testing.T) {
	// An amplitude off by CircuitEps moves the probabilities by at most twice that.
	const tolerance = 2 * 0.004
	for _, config := range []Config{
		{Encoding: "multiplexed"}, {Encoding: "lookup"},
		{Encoding: "sparse"}, {Encoding: "sparse", Minimize: spec.TDepth}, {Encoding: "sparse", Minimize: spec.Qubits},
	} {
		config.Kind, config.Solver = Circuit, KernelReflection
		simulated := probabilities(t, config)
		config.Kind = Model
		if distance := floats.Distance(simulated, probabilities(t, config), 1); !(distance < tolerance) {
			t.Errorf("%+v: the model's probabilities are off by %g", config, distance)
		}
	}
}

// withoutOneGate drops the first CNOT that it finds.
func withoutOneGate(r *ir.Routine) *ir.Routine {
	broken, _ := dropGate(r)
	return broken
}

func dropGate(r *ir.Routine) (*ir.Routine, bool) {
	ops := slices.Clone(r.Ops())
	for i, op := range ops {
		if op.Kind == ir.OpGate && op.Gate == gates.CX {
			return r.WithOps(slices.Delete(ops, i, i+1)), true
		}
		if op.Kind == ir.OpCall && op.Call.Count == 1 {
			if callee, dropped := dropGate(op.Call.Callee(0)); dropped {
				ops[i].Call = ir.CallOp(callee, op.Call.Args...).Call
				return r.WithOps(ops), true
			}
		}
	}
	return r, false
}

func TestABrokenGateFailsBothSimulatingBackEnds(t *testing.T) {
	for _, kind := range []Kind{Gates, Circuit} {
		system := loadSmall(t, Config{Kind: kind, Solver: KernelReflection})
		system.backend.tamper = withoutOneGate
		run := smallRun(system)
		if _, err := system.Sample(t.Context(), run); err == nil || !strings.Contains(err.Error(), "contract") {
			t.Errorf("%s: got %v, want a broken contract", kind, err)
		}

		// Past that check too, the answer comes from the gates and is wrong.
		p, _ := system.plan(run)
		encoding, _ := system.encode(p.Encoding, false)
		encoding.Routine = withoutOneGate(encoding.Routine)
		system.encodings[p.Encoding] = encoding
		got, err := system.Probabilities(t.Context(), run)
		want := probabilities(t, Config{Kind: Model, Solver: KernelReflection})
		if err != nil || floats.Distance(append(got.Plus, got.Minus...), want, 1) < 0.1 {
			t.Errorf("%s: a broken encoding still gives %v (%v)", kind, got, err)
		}
	}
}

func TestExportedCircuitsMeetTheirContracts(t *testing.T) {
	for _, solver := range []Solver{KernelReflection, Adiabatic} {
		system := loadSmall(t, Config{Kind: Model, Solver: solver})
		run := smallRun(system)
		run.FilterEps = 1e-4
		for _, run.Reference = range [][]float64{run.Reference, nil} {
			circuit, _, err := system.Circuit(run)
			if err != nil {
				t.Fatal(err)
			}
			circuittest.Check(t, circuit)
		}
	}
}

func TestLedgerIsShotsTimesTheCircuitThatRan(t *testing.T) {
	costs := map[Kind]float64{}
	for _, kind := range []Kind{Circuit, Model} {
		system := loadSmall(t, Config{Kind: kind, Solver: KernelReflection})
		run := smallRun(system)
		for range 2 {
			if _, err := system.Sample(t.Context(), run); err != nil {
				t.Fatal(err)
			}
		}
		ledger := system.backend.Ledger
		if ledger.Runs != 200 || ledger.Cost.Exact != (kind == Circuit) || ledger.Cost.Shared != (kind == Model) {
			t.Errorf("%s: %+v", kind, ledger)
		}
		if costs[kind], _ = ledger.Cost.TCount.Float64(); kind == Model {
			continue
		}
		p, _ := system.plan(run)
		compiled, _, _ := system.simulate(t.Context(), p, run)
		var flat int64
		for op := range ir.Flatten(compiled) {
			if op.Kind == ir.OpGate && op.Gate.IsT() {
				flat++
			}
		}
		if ledger.Cost.TCount.Cmp(big.NewInt(200*flat)) != 0 {
			t.Errorf("the ledger has %v T for 200 runs of %d", ledger.Cost.TCount, flat)
		}
	}
	if ratio := costs[Model] / costs[Circuit]; ratio < 0.95 || ratio > 1.05 {
		t.Errorf("the shared count is %g of the circuit's own", ratio)
	}
}
