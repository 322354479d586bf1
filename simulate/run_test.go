package simulate_test

import (
	"context"
	"errors"
	"math"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

var methods = map[string]simulate.Method{"auto": simulate.Auto, "sparse": simulate.Sparse, "dense": simulate.Dense, "fused": simulate.Fused}

func forEachMethod(t *testing.T, test func(t *testing.T, options simulate.Options)) {
	for name, method := range methods {
		t.Run(name, func(t *testing.T) { test(t, simulate.Options{Method: method}) })
	}
}

func TestRandomCircuitsMatchTheirMatrices(t *testing.T) {
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		for seed := range 40 {
			random, qubits := newRandom(seed), 1+seed%7
			r, input := randomCircuit(random, qubits, 60, 2), randomState(random, qubits)
			if seed%2 == 0 {
				clear(input)
				input[random.IntN(len(input))] = 1
			}
			requireClose(t, run(t, r, onData(input), options).Amplitudes("data"), reference(r, input), tolerance)
		}
	})
}

func TestMeasuredUncomputationKeepsTheStateOnBothOutcomes(t *testing.T) {
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		for _, outcome := range []bool{false, true} {
			options.Erasures = []bool{outcome}
			state := run(t, measuredToffoli(true), onData([]complex128{1, 1, 1, 1}), options)
			requireClose(t, state.Amplitudes("data"), []complex128{0.5, 0.5, 0.5, 0, 0, 0, 0, 0.5}, tolerance)
		}
	})
}

func TestBrokenPromisesAreErrors(t *testing.T) {
	faults := map[string]func(b *ir.Builder, q ir.Qubits){
		"released ancilla": func(b *ir.Builder, q ir.Qubits) { b.Release(ir.List(b.And(q.At(0), q.At(1)))) },
		"an And":           func(b *ir.Builder, q ir.Qubits) { b.Gate(gates.And, q.At(0), q.At(1), q.At(2)) },
		"an Unand":         func(b *ir.Builder, q ir.Qubits) { b.Unand(q.At(0), q.At(2), b.And(q.At(0), q.At(1))) },
		"not fair":         func(b *ir.Builder, q ir.Qubits) { b.Erase(q.At(0)) },
		"amplitude 5e-10": func(b *ir.Builder, _ ir.Qubits) {
			ancilla := b.Allocate(1)
			b.Rotate(gates.Ry, ancilla.At(0), gates.Radians(1e-9), 0)
			b.Release(ancilla)
		},
	}
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		for want, fault := range faults {
			inner := ir.NewBuilder("faulty")
			fault(inner, inner.Port("data", 3))
			b := ir.NewBuilder("outer")
			q := b.Port("data", 3)
			b.Each(gates.H, q)
			b.Repeat(2, inner.Build(), q)
			_, err := simulate.Run(t.Context(), b.Build(), nil, options)
			if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), `"faulty"`) {
				t.Errorf("got %v, want an error about %q", err, want)
			}
		}
	})
}

func TestHeraldsProjectAndReportTheirProbability(t *testing.T) {
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		b := ir.NewBuilder("herald")
		b.Herald(b.Port("data", 2).At(0), b.Output("failed", 1))
		r := b.Build()
		state := run(t, r, onData([]complex128{0, 0.8, 0.6i, 0}), options)
		requireClose(t, state.Amplitudes("data"), []complex128{0, 0, 1i, 0}, tolerance)
		if math.Abs(state.Success()-0.36) > tolerance {
			t.Errorf("success %v, want 0.36", state.Success())
		}
		if success := run(t, r, simulate.Values{"data": 1}, options).Success(); success != 0 {
			t.Errorf("success %v, want 0", success)
		}
	})
}

func TestTeleportation(t *testing.T) {
	b := ir.NewBuilder("teleport")
	from, link, to := b.Port("from", 1).At(0), b.Port("link", 1).At(0), b.Port("to", 1).At(0)
	bit := b.Output("m", 2)
	b.H(link)
	b.CX(link, to)
	b.CX(from, link)
	b.H(from)
	b.Measure(from, bit)
	b.Measure(link, bit+1)
	b.If(bit+1, gates.X, to)
	b.If(bit, gates.Z, to)
	b.Append(ir.Op{Kind: ir.OpReset, Qubits: [3]ir.Qubit{from}})
	b.Append(ir.Op{Kind: ir.OpReset, Qubits: [3]ir.Qubit{link}})
	r, message := b.Build(), []complex128{0.6, 0.8i}
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		seen := map[[2]bool]bool{}
		for options.Seed = range 30 {
			state := run(t, r, simulate.Vector{Ports: []string{"from"}, Amplitudes: message}, options)
			requireClose(t, state.Amplitudes("to"), message, tolerance)
			seen[[2]bool(state.Output("m"))] = true
		}
		if len(seen) != 4 {
			t.Errorf("saw only the outcomes %v", seen)
		}
	})
}

func TestHundredsOfAncillas(t *testing.T) {
	b := ir.NewBuilder("copies")
	q := b.Port("data", 1).At(0)
	copies := b.Allocate(500)
	b.Fanout(gates.CX, copies, nil, q)
	b.Gate(gates.S, copies.At(499))
	for _, wire := range copies.All() {
		b.If(b.Erase(wire), gates.Z, q)
	}
	b.Release(copies)
	state := run(t, b.Build(), onData([]complex128{0.6, 0.8}), simulate.Options{})
	requireClose(t, state.Amplitudes("data"), []complex128{0.6, 0.8i}, tolerance)
}

// Each lowered And ends in a Hadamard gate, which must not be left waiting.
func TestALayerOfLoweredAndsStaysSparse(t *testing.T) {
	const n = 60
	b := ir.NewBuilder("layer")
	b.Each(gates.And, b.Port("a", n), b.Port("b", n), b.PortAs("both", n, ir.Fresh))
	input := simulate.Values{"a": 0xf0f_1234_5678_9abc, "b": 0xabc_ffff_00ff_f00f}
	state := run(t, lowered(t, b.Build()), input, simulate.Options{MaxBytes: 1 << 12})
	input["both"] = input["a"] & input["b"]
	requireClose(t, []complex128{state.Amplitude(input)}, []complex128{1}, tolerance)
}

func TestBadInputIsRefused(t *testing.T) {
	for want, input := range map[string]simulate.Input{
		"no port":      simulate.Values{"other": 1},
		"does not fit": simulate.Values{"data": 8},
		"do not fit":   onData(make([]complex128, 9)),
		"is zero":      onData(make([]complex128, 8)),
		"not finite":   onData([]complex128{complex(math.NaN(), 0)}),
		"work qubit":   simulate.Terms{{Ones: ir.Mask{8}, Amplitude: 1}},
	} {
		if _, err := simulate.Run(t.Context(), measuredToffoli(true), input, simulate.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %q", err, want)
		}
	}
}

func TestStatesBeyondTheMemoryLimitAreRefused(t *testing.T) {
	b := ir.NewBuilder("wide")
	b.Each(gates.H, b.Port("data", 64))
	atOnce, gradually := b.Build(), cliffordT(64, 5000)
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		for r, limit := range map[*ir.Routine]int64{atOnce: 0, gradually: 1 << 20} {
			options.MaxBytes = limit
			if _, err := simulate.Run(t.Context(), r, nil, options); !errors.Is(err, simulate.ErrTooLarge) {
				t.Errorf("got %v", err)
			}
		}
	})
}

func TestCancellationEndsAnEndlessRun(t *testing.T) {
	forEachMethod(t, func(t *testing.T, options simulate.Options) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		step := randomCircuit(newRandom(1), 3, 10, 0)
		b := ir.NewBuilder("endless")
		b.Family(1<<60, func(i int64) *ir.Routine {
			if i == 100 {
				cancel()
			}
			return step
		}, b.Port("data", 3))
		if _, err := simulate.Run(ctx, b.Build(), nil, options); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
	})
}
