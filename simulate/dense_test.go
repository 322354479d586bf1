package simulate_test

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate"
)

// cliffordT draws H, T, S and CNOT gates with equal chances.
func cliffordT(qubits, length int) *ir.Routine {
	random, b := newRandom(qubits), ir.NewBuilder("random")
	b.Port("data", qubits)
	for range length {
		gate, wires := []gates.Kind{gates.H, gates.T, gates.S, gates.CX}[random.IntN(4)], random.Perm(qubits)
		b.Gate(gate, []ir.Qubit{ir.Qubit(wires[0]), ir.Qubit(wires[1])}[:gate.Arity()]...)
	}
	return b.Build()
}

func TestAStateOfSeveralBlocksIsTheSameOnAnyNumberOfCores(t *testing.T) {
	r := cliffordT(17, 400)
	want := run(t, r, nil, sparseRun).Amplitudes("data")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	for _, method := range []simulate.Method{simulate.Auto, simulate.Dense} {
		runtime.GOMAXPROCS(1)
		alone := run(t, r, nil, simulate.Options{Method: method}).Amplitudes("data")
		requireClose(t, alone, want, tolerance)
		runtime.GOMAXPROCS(3)
		if !slices.Equal(run(t, r, nil, simulate.Options{Method: method}).Amplitudes("data"), alone) {
			t.Error("three cores give another state than one")
		}
	}
}

func TestADenseRefusalGivesTheMemoryNeeded(t *testing.T) {
	for qubits, want := range map[int]string{30: "16 GiB", 64: "256 EiB", 5000: "2^5004 bytes"} {
		_, err := simulate.Run(t.Context(), cliffordT(qubits, 1), nil, simulate.Options{Method: simulate.Dense})
		if !errors.Is(err, simulate.ErrTooLarge) || !strings.Contains(err.Error(), want) {
			t.Errorf("%d qubits: got %v, want %s", qubits, err, want)
		}
	}
}

func BenchmarkRandom22Qubits2000Gates(b *testing.B) {
	r := cliffordT(22, 2000)
	for name, method := range map[string]simulate.Method{"auto": simulate.Auto, "dense": simulate.Dense} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				run(b, r, nil, simulate.Options{Method: method})
			}
		})
	}
}
