package ir_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/cmplxs"

	"qcompile/gates"
	"qcompile/internal/circuittest"
	"qcompile/ir"
	"qcompile/simulate"
)

const (
	width = 6
	// roundoff allows for some thousands of gates in double precision.
	roundoff = 1e-11
)

// randomRoutine uses every gate and every construct of the builder.
func randomRoutine(random *rand.Rand, n, levels int) *ir.Routine {
	b := ir.NewBuilder("random")
	data := b.Port("data", n)
	pick := func(k int) ir.Qubits {
		wires := wiresOf(data)
		random.Shuffle(n, func(i, j int) { wires[i], wires[j] = wires[j], wires[i] })
		return ir.List(wires[:k]...)
	}
	kinds := slices.Collect(gates.All())
	gate := func() {
		switch kind, q := kinds[random.IntN(len(kinds))], pick(3); {
		case kind == gates.And || kind == gates.Unand:
			b.Toffoli(q.At(0), q.At(1), q.At(2))
		case kind.IsRotation():
			b.Rotate(kind, q.At(0), gates.Radians(20*random.Float64()-10), 0)
		default:
			b.Gate(kind, wiresOf(q)[:kind.Arity()]...)
		}
	}
	for range 6 {
		switch choice, all := random.IntN(8), pick(n); {
		case choice == 0:
			b.Phase(gates.PiTimes(int64(random.IntN(16)), 3), 0)
		case choice == 1:
			b.Fanout(gates.CZ, all.Slice(1, n), ir.Mask{1 + random.Uint64N(3)}, all.At(0))
		case choice == 2:
			b.Within(gate, gate)
		case choice == 3 && levels > 0:
			b.Repeat(int64(n/3), randomRoutine(random, 3, levels-1), all)
		case choice == 4 && levels > 0:
			turn := func(i int64) *ir.Routine {
				member := ir.NewBuilder("")
				shared, own := member.Port("shared", 1).At(0), member.Port("own", 1).At(0)
				member.Rotate(gates.Ry, shared, gates.Radians(float64(i+1)), 0)
				member.CX(shared, own)
				return member.Build()
			}
			b.Family(int64(n-1), turn, all.Slice(0, 1), all.Slice(1, n))
		default:
			gate()
		}
	}
	return b.Build()
}

func randomState(random *rand.Rand) []complex128 {
	state := make([]complex128, 1<<width)
	for i := range state {
		state[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	cmplxs.ScaleReal(1/cmplxs.Norm(state, 2), state)
	return state
}

func apply(t *testing.T, r *ir.Routine, state []complex128, ports ...string) []complex128 {
	t.Helper()
	if err := ir.Validate(r); err != nil {
		t.Fatal(err)
	}
	return circuittest.Run(t, r, simulate.Vector{Ports: ports, Amplitudes: state}).Amplitudes(ports...)
}

func TestVariantsHaveTheRightOperator(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		r, off, on := randomRoutine(random, width, 2), randomState(random), randomState(random)
		image := apply(t, r, on, "data")
		controlled := apply(t, r.Controlled(), slices.Concat(off, on), "data", "control")
		cmplxs.ScaleReal(cmplxs.Norm(slices.Concat(off, on), 2), controlled)
		for name, pair := range map[string][2][]complex128{
			"adjoint":    {apply(t, r.Adjoint(), image, "data"), on},
			"inlined":    {apply(t, ir.Inline(r), on, "data"), image},
			"controlled": {controlled, slices.Concat(off, image)},
		} {
			if distance := cmplxs.Distance(pair[0], pair[1], 2); !(distance < roundoff) {
				t.Errorf("seed %d: the %s form is off by %g", seed, name, distance)
			}
		}
		if r.Adjoint().Adjoint() != r || r.Adjoint().Controlled() != r.Controlled().Adjoint() {
			t.Errorf("seed %d: a variant is built twice", seed)
		}
	}
}

func TestGlobalPhaseIsExactOverAnyNumberOfCalls(t *testing.T) {
	inner := ir.NewBuilder("")
	inner.Port("data", 1)
	inner.Phase(gates.PiTimes(1, 4), 0)
	b := ir.NewBuilder("")
	b.Repeat(1<<60+3, inner.Build(), b.Port("data", 1))
	if got := b.Build().GlobalPhase(); got != gates.PiTimes(3, 4) {
		t.Errorf("the phase is %v, want 3π/4", got)
	}
}
