package simulate_test

import (
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
	"qcompile/synth"
)

// fusedTolerance is how closely fused and gate-by-gate runs of a solver agree.
const fusedTolerance = 1e-11

var (
	fusedRun  = simulate.Options{Method: simulate.Fused}
	sparseRun = simulate.Options{Method: simulate.Sparse}
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func randomEncoding(seed, size int, style string) spec.BlockEncoding {
	random, a := newRandom(seed), mat.NewDense(size, size, nil)
	a.Apply(func(_, _ int, _ float64) float64 { return random.NormFloat64() }, a)
	return must(blockenc.New(a, style, spec.Options{Eps: 1e-6}))
}

func lowered(t testing.TB, r *ir.Routine) *ir.Routine {
	return must(passes.Lower(t.Context(), ir.SupplyGradient(r, 1e-6), 1e-6))
}

// kernelReflection calls an encoding about 6/gap times, with phases in between.
func kernelReflection(e spec.BlockEncoding, gap float64) *ir.Routine {
	return qsvt.ReflectKernel(e, must(synth.NewKernelReflection(gap, 0.01)), 1e-4).Routine
}

// walk has the shape of the adiabatic solver: each step has a controlled encoding
// and its adjoint, two reflections about a state, and two rotations of its own.
func walk(e spec.BlockEncoding, steps int64) *ir.Routine {
	vector := make([]float64, e.Cols)
	for i := range vector {
		vector[i] = float64(i + 1)
	}
	prepare := must(stateprep.New(vector, "multiplexed", spec.Options{Eps: 1e-6})).Routine
	start := func() (b *ir.Builder, data, block, flags ir.Qubits) {
		b = ir.NewBuilder("walk")
		return b, b.Port("data", e.DataQubits()), b.Port("block", e.BlockQubits()), b.Port("flags", 4)
	}
	b, data, _, flags := start()
	b.Within(func() { b.Call(prepare.Adjoint(), data, ir.Qubits{}) }, func() {
		logic.ReflectAboutZero(b, ir.Concat(data, flags.Slice(1, 4)))
	})
	reflect := b.Build()

	b, data, block, flags := start()
	b.Family(steps, func(i int64) *ir.Routine {
		b, data, block, flags := start()
		turn := func() { b.Rotate(gates.Ry, flags.At(1), gates.Radians(float64(i+1)/float64(steps)), 1e-8) }
		b.H(flags.At(2))
		b.Call(reflect, data, block, flags)
		turn()
		for _, r := range []*ir.Routine{e.Routine, e.Routine.Adjoint()} {
			b.Call(r.Controlled(), flags.Slice(0, 1), data, block)
			b.X(flags.At(0))
		}
		b.CX(flags.At(1), flags.At(0))
		turn()
		b.Call(reflect, data, block, flags)
		b.CX(flags.At(2), flags.At(3))
		logic.ReflectAboutZero(b, ir.Concat(block, flags.Slice(1, 3)))
		return b.Build()
	}, data, block, flags)
	return b.Build()
}

func amplitudesOfAllPorts(r *ir.Routine, state *simulate.State) []complex128 {
	var ports []string
	for _, port := range r.Ports() {
		if port.Name != "gradient" {
			ports = append(ports, port.Name)
		}
	}
	return state.Amplitudes(ports...)
}

func TestFusedSolversMatchGateByGate(t *testing.T) {
	for _, style := range blockenc.Styles() {
		t.Run(style, func(t *testing.T) {
			e := randomEncoding(1, 3, style)
			if e.BlockQubits() > 6 {
				e = randomEncoding(1, 2, style)
			}
			for _, r := range []*ir.Routine{lowered(t, kernelReflection(e, 0.3)), lowered(t, walk(e, 6))} {
				input := simulate.Values{"data": 1}
				got, want := run(t, r, input, fusedRun), run(t, r, input, sparseRun)
				requireClose(t, amplitudesOfAllPorts(r, got), amplitudesOfAllPorts(r, want), fusedTolerance)
				if again := run(t, r, input, fusedRun); !slices.Equal(amplitudesOfAllPorts(r, again), amplitudesOfAllPorts(r, got)) {
					t.Error("a run depends on what earlier runs fused")
				}
			}
		})
	}
}

// Wide enough for the lookups to be fused by columns.
func TestAFusedLookupEncodingMatchesGateByGate(t *testing.T) {
	r, input := lowered(t, randomEncoding(2, 16, "lookup").Routine), simulate.Values{"data": 11, "block": 5}
	requireClose(t, amplitudesOfAllPorts(r, run(t, r, input, fusedRun)), amplitudesOfAllPorts(r, run(t, r, input, sparseRun)), tolerance)
}

// Whichever gate is dropped, a fused run must fail or show what the gates now do.
func TestFusingHidesNoDroppedGate(t *testing.T) {
	b := ir.NewBuilder("phase where zero")
	q := b.Port("data", 4)
	logic.WhereZero(b, q.Slice(0, 3), func(zero ir.Qubit) {
		b.Within(func() { b.CX(zero, q.At(3)) }, func() { b.Rotate(gates.Rz, q.At(3), gates.Radians(1), 0) })
	})
	whole, input := lowered(t, b.Build()), onData(randomState(newRandom(1), 4))
	intact := run(t, whole, input, fusedRun).Amplitudes("data")
	for i, op := range whole.Ops() {
		if op.Kind != ir.OpGate && op.Kind != ir.OpFanout && op.Kind != ir.OpCall {
			continue
		}
		broken := whole.WithOps(slices.Delete(slices.Clone(whole.Ops()), i, i+1))
		options := simulate.Options{Method: simulate.Fused, Erasures: []bool{true}}
		state, err := simulate.Run(t.Context(), broken, input, options)
		if err != nil {
			continue
		}
		options.Method = simulate.Sparse
		requireClose(t, state.Amplitudes("data"), run(t, broken, input, options).Amplitudes("data"), tolerance)
		if distance(state.Amplitudes("data"), intact) < 1e-3 {
			t.Errorf("dropping operation %d goes unseen", i)
		}
	}
}

// Long enough for the members to be built ahead.
func TestALongFamilyRunsInOrder(t *testing.T) {
	b := ir.NewBuilder("family")
	b.Family(200, func(i int64) *ir.Routine { return randomCircuit(newRandom(int(i)), 3, 4, 0) }, b.Port("data", 3))
	r, input := b.Build(), randomState(newRandom(1), 3)
	requireClose(t, run(t, r, onData(input), fusedRun).Amplitudes("data"), reference(r, input), tolerance)
}

func TestMergedPlansOfRandomCircuits(t *testing.T) {
	for seed := range 30 {
		random, qubits := newRandom(seed), 3+seed%5
		b := ir.NewBuilder("repeat")
		b.Repeat(5, randomCircuit(random, qubits, 40, 2), b.Port("data", qubits))
		r, input := b.Build(), randomState(random, qubits)
		requireClose(t, run(t, r, onData(input), fusedRun).Amplitudes("data"), reference(r, input), tolerance)
	}
}

func TestFusingFindsAMissingFixUp(t *testing.T) {
	options := simulate.Options{Method: simulate.Fused, Erasures: []bool{false}}
	if _, err := simulate.Run(t.Context(), measuredToffoli(false), nil, options); err == nil || !strings.Contains(err.Error(), "outcomes of erasures") {
		t.Errorf("got %v", err)
	}
}

// The ancillas are clean only for the input that is given, so the scope cannot be
// fused. Two of them fit in the state, and forty need a sparse copy.
func TestScopesThatCannotBeFusedStillRun(t *testing.T) {
	for _, n := range []int{2, 40} {
		b := ir.NewBuilder("copy of equal bits")
		q, ancillas := b.Port("data", 2), b.Allocate(n)
		b.Fanout(gates.CX, ancillas, nil, q.At(0))
		b.Gate(gates.S, ancillas.At(n-1))
		b.Fanout(gates.CX, ancillas, nil, q.At(1))
		b.Release(ancillas)
		state := run(t, b.Build(), onData([]complex128{0.6, 0, 0, 0.8}), fusedRun)
		requireClose(t, state.Amplitudes("data"), []complex128{0.6, 0, 0, 0.8i}, tolerance)
	}
}

// BenchmarkFused times one solve with a new encoding, lowering included.
func BenchmarkFused(b *testing.B) {
	for _, c := range []struct {
		name, style string
		size        int
		solver      func(spec.BlockEncoding) *ir.Routine
	}{
		{"walk of 2000 steps", "multiplexed", 12, func(e spec.BlockEncoding) *ir.Routine { return walk(e, 2000) }},
		{"kernel reflection", "multiplexed", 12, func(e spec.BlockEncoding) *ir.Routine { return kernelReflection(e, 0.003) }},
		{"kernel reflection 32", "multiplexed", 32, func(e spec.BlockEncoding) *ir.Routine { return kernelReflection(e, 0.003) }},
		{"kernel reflection 32 by lookup", "lookup", 32, func(e spec.BlockEncoding) *ir.Routine { return kernelReflection(e, 0.003) }},
	} {
		b.Run(c.name, func(b *testing.B) {
			for seed := 0; b.Loop(); seed++ {
				run(b, lowered(b, c.solver(randomEncoding(seed, c.size, c.style))), nil, fusedRun)
			}
		})
	}
}
