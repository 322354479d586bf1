package passes_test

import (
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes"
)

// Synthesis is fine enough for a wrong gate or phase to stand out.
const (
	synthesisEps   = 1e-9
	stateTolerance = 1e-7
)

func compiled(t testing.TB, r *ir.Routine, options passes.Options) *ir.Routine {
	t.Helper()
	out, err := passes.Compile(t.Context(), r, options)
	if err == nil {
		err = ir.Validate(out)
	}
	if err != nil {
		t.Fatalf("%+v: %v", options, err)
	}
	return out
}

func cost(t testing.TB, r *ir.Routine) (tCount, tDepth int64) {
	t.Helper()
	resources, err := passes.Count(t.Context(), r)
	if err != nil {
		t.Fatal(err)
	}
	return resources.TCount.Int64(), resources.TDepth.Int64()
}

func TestEveryPassKeepsTheOperatorAndTheObjective(t *testing.T) {
	cases := map[string]struct {
		options  passes.Options
		circuits uint64
	}{
		"effort 1":          {passes.Options{Effort: 1}, 200},
		"effort 2":          {passes.Options{Effort: 2, InlineRotations: true}, 100},
		"depth":             {passes.Options{Effort: 2, MinimizeDepth: true}, 60},
		"depth, ancillas":   {passes.Options{Effort: 1, MinimizeDepth: true, Ancillas: 3}, 60},
		"search, ancillas":  {passes.Options{Effort: 3, Ancillas: 4}, 24},
		"search, one spare": {passes.Options{Effort: 3, Ancillas: 1, MinimizeDepth: true}, 20},
	}
	for name, c := range cases {
		t.Run(name, func(t *testing.T) {
			for seed := range c.circuits {
				c.options.Eps, c.options.Seed = synthesisEps, seed
				checkEachPass(t, newRandomCircuit(seed).program(seed%5 == 0), c.options)
			}
		})
	}
}

func checkEachPass(t *testing.T, r *ir.Routine, options passes.Options) {
	t.Helper()
	lowered, objective := false, int64(0)
	stops := passes.Names()
	if options.Effort == passes.MaxEffort {
		// Each stop would repeat the whole search.
		stops = []string{"synthesize", ""}
	}
	for _, options.StopAfter = range stops {
		out := compiled(t, r, options)
		requireSameRun(t, r, out, options.Seed, stateTolerance)
		if out.NumQubits() > r.NumQubits()+options.Ancillas {
			t.Fatalf("%+v: %d qubits grew to %d", options, r.NumQubits(), out.NumQubits())
		}
		if !lowered && options.StopAfter != "synthesize" {
			continue
		}
		value, tDepth := cost(t, out)
		if options.MinimizeDepth {
			value = tDepth
		}
		if lowered && value > objective {
			t.Fatalf("%+v: the objective rose from %d to %d", options, objective, value)
		}
		lowered, objective = true, value
	}
}

func TestCalleesKeepTheirRowsAndWidth(t *testing.T) {
	inner := ir.NewBuilder("inner")
	q := inner.Port("q", 4)
	inner.Toffoli(q.At(0), q.At(1), q.At(2))
	inner.Gate(gates.CCX, q.At(0), q.At(1), q.At(3))
	b := ir.NewBuilder("outer")
	b.Repeat(1000, inner.Build(), b.Port("q", 4))
	r := b.Build()
	out := compiled(t, r, passes.Options{Effort: 3, Ancillas: 9, MinimizeDepth: true})
	resources, err := passes.Count(t.Context(), out)
	if err != nil {
		t.Fatal(err)
	}
	if len(resources.Children) != 1 || resources.Children[0].Calls.Int64() != 1000 || resources.Qubits != r.NumQubits() {
		t.Errorf("got %+v", resources)
	}
	if resources.Toffolis.Int64() != 2000 || resources.Measurements.Int64() != 1000 {
		t.Errorf("%v Toffoli gates and %v measurements", resources.Toffolis, resources.Measurements)
	}
}

func TestToffoliPairSharesFourTGates(t *testing.T) {
	b := ir.NewBuilder("pair")
	b.Port("q", 5)
	// The second gate finds the first one's controls on other wires.
	b.Gate(gates.CCX, 0, 1, 2)
	b.Gate(gates.Swap, 0, 4)
	b.CX(2, 3)
	b.H(3)
	b.Gate(gates.CCX, 1, 4, 2)
	r := b.Build()
	out := compiled(t, r, passes.Options{Effort: 3, Ancillas: 2})
	if tCount, _ := cost(t, out); tCount != 4 {
		t.Errorf("%d T gates", tCount)
	}
	requireSameRun(t, r, out, 1, stateTolerance)
}
