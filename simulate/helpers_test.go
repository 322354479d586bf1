package simulate_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

// tolerance is the rounding error allowed in a short circuit.
const tolerance = 1e-12

func newRandom(seed int) *rand.Rand { return rand.New(rand.NewPCG(uint64(seed), 7)) }

func run(t testing.TB, r *ir.Routine, input simulate.Input, options simulate.Options) *simulate.State {
	t.Helper()
	state, err := simulate.Run(t.Context(), r, input, options)
	if err != nil {
		t.Fatal(err)
	}
	return state
}

func requireClose(t testing.TB, got, want []complex128, allowed float64) {
	t.Helper()
	if d := distance(got, want); !(d <= allowed) {
		t.Fatalf("the states are %g apart, more than %g", d, allowed)
	}
}

func distance(a, b []complex128) float64 {
	var d float64
	for i := range a {
		d = math.Hypot(d, cmplx.Abs(a[i]-b[i]))
	}
	return d
}

func randomState(random *rand.Rand, qubits int) []complex128 {
	state := make([]complex128, 1<<qubits)
	for i := range state {
		state[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	norm := complex(distance(state, make([]complex128, len(state))), 0)
	for i := range state {
		state[i] /= norm
	}
	return state
}

func onData(amplitudes []complex128) simulate.Vector {
	return simulate.Vector{Ports: []string{"data"}, Amplitudes: amplitudes}
}

// randomCircuit draws gates of every kind, fan-outs, phases and, to the given
// depth, calls, repeats, families and Toffoli gates with an ancilla.
func randomCircuit(random *rand.Rand, qubits, length, depth int) *ir.Routine {
	b := ir.NewBuilder("random")
	b.Port("data", qubits)
	kinds := slices.Collect(gates.All())
	for range length {
		var q []ir.Qubit
		for _, wire := range random.Perm(qubits) {
			q = append(q, ir.Qubit(wire))
		}
		angle := gates.Radians(random.NormFloat64())
		switch gate := kinds[random.IntN(len(kinds))]; {
		case gate.Arity() > qubits:
			b.Phase(angle, 0)
		case gate.IsRotation():
			b.Rotate(gate, q[0], angle, 0)
		case gate == gates.And && depth > 0:
			b.Toffoli(q[0], q[1], q[2])
		case gate == gates.And:
			b.Fanout(gates.CX, ir.List(q[1:]...), nil, q[0])
		case gate == gates.Unand && depth > 0:
			width, seed := 1+random.IntN(qubits), random.Int()
			member := func(i int64) *ir.Routine { return randomCircuit(newRandom(seed+int(i)), width, 8, 0) }
			b.Family(3, member, ir.List(q[:width]...))
			b.Repeat(3, randomCircuit(random, width, 12, depth-1), ir.List(q[qubits-width:]...))
		case gate == gates.Unand:
			b.Phase(angle, 0)
		default:
			b.Gate(gate, q[:gate.Arity()]...)
		}
	}
	return b.Build()
}

// reference multiplies a state by the full matrix of each gate in turn.
func reference(r *ir.Routine, input []complex128) []complex128 {
	state := make([]complex128, 1<<r.NumQubits())
	copy(state, input)
	for op := range ir.Flatten(r) {
		var angle gates.Angle
		if op.Rotation != nil {
			angle = op.Rotation.Angle
		}
		matrix, operands := op.Gate.Matrix(angle), op.Operands()
		if op.Kind == ir.OpPhase {
			matrix = []complex128{angle.Exp()}
		}
		size, next := 1<<len(operands), make([]complex128, len(state))
		for i, amplitude := range state {
			for row := range size {
				column, j := 0, i
				for k, q := range operands {
					column |= i >> q & 1 << k
					j = j&^(1<<q) | row>>k&1<<q
				}
				next[j] += matrix[row*size+column] * amplitude
			}
		}
		state = next
	}
	return state[:len(input)]
}

// measuredToffoli flips c where a and b are 1, and erases its ancilla.
func measuredToffoli(fixUp bool) *ir.Routine {
	b := ir.NewBuilder("toffoli")
	q := b.Port("data", 3)
	both := b.And(q.At(0), q.At(1))
	b.CX(both, q.At(2))
	if bit := b.Erase(both); fixUp {
		b.If(bit, gates.CZ, q.At(0), q.At(1))
	}
	b.Release(ir.List(both))
	return b.Build()
}

// gradientAdder adds its port into the gradient, with the ripple-carry adder of
// Cuccaro et al. (quant-ph/0410184). A broken one drops the carry out of bit 1.
func gradientAdder(width int, broken bool) *ir.Routine {
	b := ir.NewBuilder("add")
	addend, gradient := b.Port("data", width), b.Gradient(width)
	carry := b.Allocate(1)
	wires := func(k int) (c, sum, a ir.Qubit) {
		return ir.Concat(carry, addend).At(k), gradient.At(width - 1 - k), addend.At(k)
	}
	majority := func(k int) {
		if c, sum, a := wires(k); !broken || k != 1 {
			b.Gate(gates.CCX, c, sum, a)
		}
	}
	for k := range width {
		c, sum, a := wires(k)
		b.CX(a, sum)
		b.CX(a, c)
		majority(k)
	}
	for k := width - 1; k >= 0; k-- {
		c, sum, a := wires(k)
		majority(k)
		b.CX(a, c)
		b.CX(c, sum)
	}
	b.Release(carry)
	return b.Build()
}
