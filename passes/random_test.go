package passes_test

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

// gateMixes are the gates that random circuits draw from. Few Hadamard gates
// and many Toffoli gates give the optimiser most to do.
var gateMixes = [][]gates.Kind{
	{gates.X, gates.Y, gates.Z, gates.H, gates.S, gates.Sdg, gates.T, gates.Tdg, gates.T, gates.CX, gates.CZ, gates.Swap},
	{gates.CCX, gates.CCX, gates.CCZ, gates.CSwap, gates.CX, gates.X, gates.T},
	{gates.CCZ, gates.CCZ, gates.CS, gates.CSdg, gates.CX, gates.CX, gates.T, gates.Tdg, gates.X, gates.Y, gates.CH},
	{gates.Rx, gates.Ry, gates.Rz, gates.Rz, gates.T, gates.H, gates.S, gates.CX, gates.CZ, gates.X},
}

// randomCircuit builds seeded circuits on a port "q" with an output "c".
type randomCircuit struct {
	*rand.Rand
	mix   []gates.Kind
	width int
}

const outputBits = 2

func newRandomCircuit(seed uint64) randomCircuit {
	rng := rand.New(rand.NewPCG(seed, 1))
	return randomCircuit{rng, gateMixes[seed%uint64(len(gateMixes))], 4 + rng.IntN(3)}
}

func (c randomCircuit) qubits(n int) []ir.Qubit {
	qubits := make([]ir.Qubit, n)
	for i, q := range c.Perm(c.width)[:n] {
		qubits[i] = ir.Qubit(q)
	}
	return qubits
}

func (c randomCircuit) gate() ir.Op {
	gate := c.mix[c.IntN(len(c.mix))]
	op := ir.GateOp(gate, c.qubits(gate.Arity())...)
	if gate.IsRotation() {
		angles := []gates.Angle{gates.PiTimes(c.Int64N(32), 8), gates.Radians(0.3), gates.Radians(-0.3), gates.Radians(c.NormFloat64())}
		op.Rotation = &ir.Rotation{Angle: angles[c.IntN(len(angles))]}
	}
	return op
}

func (c randomCircuit) gates(b *ir.Builder, n int) {
	for range n {
		b.Append(c.gate())
	}
}

// program returns gates with, unless it is to be unitary, every other kind of operation among them.
func (c randomCircuit) program(unitary bool) *ir.Routine {
	inner := ir.NewBuilder("inner")
	inner.Port("q", 3)
	randomCircuit{c.Rand, c.mix, 3}.gates(inner, 6)
	callee := inner.Build()

	b := ir.NewBuilder("random")
	b.Port("q", c.width)
	if !unitary {
		b.Output("c", outputBits)
	}
	for range 2 + c.IntN(8) {
		c.gates(b, c.IntN(8))
		if unitary {
			continue
		}
		switch q, bit := c.qubits(3), ir.Bit(c.IntN(outputBits)); c.IntN(9) {
		case 0:
			b.Measure(q[0], bit)
		case 1:
			// A guarded rotation's word has no definite phase.
			if op := c.gate(); op.Rotation == nil {
				b.Append(op.When(bit))
			}
		case 2:
			b.Append(ir.Op{Kind: ir.OpReset, Qubits: [3]ir.Qubit{q[0]}})
		case 3:
			b.Call(callee, ir.List(q...))
		case 4:
			b.Toffoli(q[0], q[1], q[2])
		case 5:
			b.Fanout(gates.CX, ir.List(q[1:]...), nil, q[0])
		case 6:
			b.Phase(gates.Radians(c.Float64()), 0)
		default:
			b.Within(func() { c.gates(b, 4) }, func() { c.gates(b, 1) })
		}
	}
	return b.Build()
}

// requireSameRun fails unless two routines take a random state to the same one,
// global phase included, with the same measurement outcomes.
func requireSameRun(t *testing.T, want, got *ir.Routine, seed uint64, tolerance float64) {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 2))
	input := simulate.Vector{Ports: []string{"q"}, Amplitudes: make([]complex128, 1<<want.Port("q").Len)}
	for i := range input.Amplitudes {
		input.Amplitudes[i] = complex(rng.NormFloat64(), rng.NormFloat64())
	}
	run := func(r *ir.Routine) *simulate.State {
		erasures := []bool{true, rng.IntN(2) == 0, rng.IntN(2) == 0, false, rng.IntN(2) == 0}
		state, err := simulate.Run(t.Context(), r, input, simulate.Options{Seed: seed, Erasures: erasures})
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		return state
	}
	a, b := run(want), run(got)
	for _, output := range want.Outputs() {
		if !slices.Equal(a.Output(output.Name), b.Output(output.Name)) {
			t.Fatalf("seed %d: measured %v, want %v", seed, b.Output(output.Name), a.Output(output.Name))
		}
	}
	amplitudes := b.Amplitudes("q")
	for i, amplitude := range a.Amplitudes("q") {
		if !(cmplx.Abs(amplitude-amplitudes[i]) <= tolerance) {
			t.Fatalf("seed %d: amplitude %d is %v, want %v", seed, i, amplitudes[i], amplitude)
		}
	}
}
