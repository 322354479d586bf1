package passes_test

import (
	"encoding/csv"
	"errors"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"testing"

	"qcompile/internal/pathsum"
	"qcompile/internal/sharedtest"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/passes"
	"qcompile/simulate"
)

// benchmarkCircuit is a public circuit, and what other optimisers reach on it.
type benchmarkCircuit struct {
	routine   *ir.Routine
	reference map[string]string
}

func benchmarkCircuits(tb testing.TB) []benchmarkCircuit {
	tb.Helper()
	file, err := os.Open(sharedtest.Path(tb, "circuits/reference.csv"))
	if err != nil {
		tb.Fatal(err)
	}
	rows, err := csv.NewReader(file).ReadAll()
	if err = errors.Join(err, file.Close()); err != nil {
		tb.Fatal(err)
	}
	var circuits []benchmarkCircuit
	for _, row := range rows[1:] {
		reference := map[string]string{}
		for i, column := range rows[0] {
			reference[column] = row[i]
		}
		if reference["file"] == "" {
			continue
		}
		program, err := qasm.ReadFile(tb.Context(), sharedtest.Path(tb, "circuits/"+reference["file"]))
		if err != nil {
			tb.Fatal(err)
		}
		circuits = append(circuits, benchmarkCircuit{program.Routine, reference})
	}
	return circuits
}

// setting is a way to optimise, and the column of the reference that it must match.
type setting struct {
	name    string
	options passes.Options
	column  string
}

var (
	quickSettings = []setting{
		{"effort-1", passes.Options{Effort: 1}, "fasttmerge_t"},
		{"effort-2", passes.Options{Effort: 2}, "fasttodd_noanc_t"},
		{"t-depth-effort-1", passes.Options{Effort: 1, MinimizeDepth: true}, "tpar_tdepth"},
	}
	slowSettings = []setting{
		{"t-depth", passes.Options{Effort: 2, MinimizeDepth: true}, "tpar_tdepth"},
		{"t-depth-ancillas", passes.Options{Effort: 2, MinimizeDepth: true, Ancillas: 100}, "tpar_tdepth"},
		{"effort-3", passes.Options{Effort: 3}, "fasttodd_noanc_t"},
		{"ancillas", passes.Options{Effort: 3, Ancillas: 100}, "fasttodd_t"},
	}
)

func (s setting) run(tb testing.TB, c benchmarkCircuit) *ir.Routine {
	s.options.Seed = 1
	return compiled(tb, c.routine, s.options)
}

func (s setting) check(tb testing.TB, c benchmarkCircuit, out *ir.Routine) {
	tb.Helper()
	got, tDepth := cost(tb, out)
	if s.options.MinimizeDepth {
		got = tDepth
	}
	name := c.reference["circuit"]
	if want, err := strconv.ParseInt(c.reference[s.column], 10, 64); err != nil || got > want {
		tb.Errorf("%s, %s: %d, where %s is %s", name, s.name, got, s.column, c.reference[s.column])
	}
	if added := out.NumQubits() - c.routine.NumQubits(); added > s.options.Ancillas {
		tb.Errorf("%s, %s: %d qubits added", name, s.name, added)
	}
	requireEqual(tb, c.routine, out)
}

// requireEqual proves two circuits equal, on several branches if got measures.
// Shared ANDs are beyond the prover, but stay sparse, and are simulated.
func requireEqual(tb testing.TB, want, got *ir.Routine) {
	tb.Helper()
	rng, lowered := rand.New(rand.NewPCG(1, 3)), compiled(tb, want, passes.Options{Unitary: true})
	for range 1 + 7*min(got.NumBits(), 1) {
		err := pathsum.Prove(tb.Context(), lowered, got, func() bool { return rng.IntN(2) == 0 })
		if err != nil && got.NumBits() == 0 {
			tb.Fatal(err)
		}
		if err != nil {
			requireEqualOnSparseState(tb, want, got, rng)
		}
	}
}

func requireEqualOnSparseState(tb testing.TB, want, got *ir.Routine, rng *rand.Rand) {
	tb.Helper()
	input := make(simulate.Terms, 16)
	for i := range input {
		input[i] = simulate.Term{
			Ones:      ir.Mask{rng.Uint64N(1 << want.NumPortQubits())},
			Amplitude: complex(rng.NormFloat64(), rng.NormFloat64()),
		}
	}
	difference := map[uint64]complex128{}
	for i, r := range []*ir.Routine{want, got} {
		state, err := simulate.Run(tb.Context(), r, input, simulate.Options{Method: simulate.Sparse, Seed: rng.Uint64()})
		if err != nil {
			tb.Fatal(err)
		}
		for term := range state.Terms() {
			difference[term.Value(ir.Span{Len: want.NumPortQubits()})] += complex(float64(1-2*i), 0) * term.Amplitude
		}
	}
	for basis, d := range difference {
		if !(cmplx.Abs(d) <= stateTolerance) {
			tb.Fatalf("the amplitudes of %b differ by %v", basis, d)
		}
	}
}

func TestMatchesOtherOptimisers(t *testing.T) {
	const smallTCount = 50
	for _, c := range benchmarkCircuits(t) {
		settings := quickSettings
		if tCount, _ := strconv.Atoi(c.reference["t_in"]); tCount <= smallTCount {
			settings = slices.Concat(quickSettings, slowSettings)
		}
		for _, s := range settings {
			s.check(t, c, s.run(t, c))
		}
	}
}

// BenchmarkCircuits gives the table in docs/optimizer.md, and checks each result.
func BenchmarkCircuits(b *testing.B) {
	circuits := benchmarkCircuits(b)
	for _, s := range slices.Concat(quickSettings, slowSettings) {
		for _, c := range circuits {
			b.Run(s.name+"/"+c.reference["circuit"], func(b *testing.B) {
				var out *ir.Routine
				for b.Loop() {
					out = s.run(b, c)
				}
				s.check(b, c, out)
				tCount, tDepth := cost(b, out)
				b.ReportMetric(float64(tCount), "T")
				b.ReportMetric(float64(tDepth), "T-layers")
				b.ReportMetric(float64(out.NumQubits()-c.routine.NumQubits()), "ancillas")
			})
		}
	}
}
