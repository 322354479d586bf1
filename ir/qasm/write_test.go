package qasm

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"qcompile/gates"
	"qcompile/ir"
)

func written(t *testing.T, r *ir.Routine, options Options) string {
	t.Helper()
	var text strings.Builder
	if err := Write(t.Context(), &text, Program{Routine: r}, options); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

// randomRoutine uses every gate, and calls routines of the depth below with an ancilla in scope.
func randomRoutine(random *rand.Rand, depth int) *ir.Routine {
	b := ir.NewBuilder([]string{"", "x", "Größe 2.csv"}[random.IntN(3)])
	b.Port("data", 3)
	shuffled := func() []ir.Qubit {
		order := random.Perm(3)
		return []ir.Qubit{ir.Qubit(order[0]), ir.Qubit(order[1]), ir.Qubit(order[2])}
	}
	angles := []gates.Angle{gates.Radians(1e-7), gates.Radians(2), gates.PiTimes(-3, 8).Add(gates.Radians(-random.Float64()))}
	for gate := range gates.All() {
		switch {
		case random.IntN(3) > 0 || gate == gates.And || gate == gates.Unand:
		case gate.IsRotation():
			b.Rotate(gate, shuffled()[0], angles[random.IntN(3)], 0)
		default:
			b.Gate(gate, shuffled()[:gate.Arity()]...)
		}
	}
	b.Phase(angles[2], 0)
	b.Toffoli(0, 1, 2)
	if depth > 0 {
		members := []*ir.Routine{randomRoutine(random, depth-1), randomRoutine(random, depth-1)}
		b.Repeat(2, members[0], ir.List(shuffled()...))
		b.Family(2, func(i int64) *ir.Routine { return members[i].Adjoint() }, ir.List(shuffled()...))
	}
	return b.Build()
}

func TestWrittenTextReadsBackAsTheSameOperator(t *testing.T) {
	for seed := range uint64(12) {
		r := randomRoutine(rand.New(rand.NewPCG(seed, 0)), 2)
		for _, options := range []Options{{Version: 2}, {Version: 3}, {Flat: true}} {
			checkOperator(t, fmt.Sprint(seed, options), operator(parse(t, written(t, r, options))), operator(r))
		}
	}
}

func TestFeedForwardReadsBack(t *testing.T) {
	for text := range statementCases {
		r := parse(t, text)
		for _, version := range []int{2, 3} {
			if got, want := listing(parse(t, written(t, r, Options{Version: version}))), listing(r); got != want {
				t.Errorf("%s\n got %s\nwant %s", text, got, want)
			}
		}
	}
}

func TestErasuresGetOneBitRegisters(t *testing.T) {
	b := ir.NewBuilder("erase")
	data := b.Port("data", 1).At(0)
	junk := b.Allocate(2)
	first := b.Erase(junk.At(0))
	b.Erase(junk.At(1))
	b.IfOdd(first, ir.Mask{3}, gates.Z, data)
	b.Rotate(gates.Rz, data, gates.Radians(1e-7), 0)
	b.Release(junk)
	text := written(t, b.Build(), Options{})
	for _, want := range []string{
		"qreg q_data[1];\nqreg q_work[2];\n",
		"creg m1[1];\nmeasure q_work[1] -> m1[0];", "if(m0==1) z q_data[0];\nif(m1==1) z q_data[0];\n", "rz(1.0e-07)",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestNamesAreKeptWhereLegal(t *testing.T) {
	r := parse(t, "qreg t[1]; qreg q_t[1]; qreg Big[1]; qreg myReg[1]; qreg θ[1]; creg measure[1];")
	want := "qreg q_t_2[1];\nqreg q_t[1];\nqreg q_big[1];\nqreg myReg[1];\nqreg q[1];\ncreg c_measure[1];\n"
	if text := written(t, r, Options{KeepNames: true}); !strings.HasSuffix(text, want) {
		t.Errorf("got\n%s\nwant\n%s", text, want)
	}
}

func TestUnwritableCircuitsAreRefused(t *testing.T) {
	long, mixed := parse(t, header2+doublings(60, "")+"g60 q[0];"), parse(t, header3+"if (c[0]) x q; if (c == 2) y q;")
	for _, r := range []*ir.Routine{long, mixed} {
		if err := Write(t.Context(), io.Discard, Program{Routine: r}, Options{Flat: true}); !errors.Is(err, ErrUnwritable) {
			t.Errorf("got %v", err)
		}
		if text := written(t, r, Options{Version: 3}); len(text) > 1e4 {
			t.Errorf("got %d bytes with gate definitions", len(text))
		}
	}
}

// longCircuit has a thousand gates for each repeat.
func longCircuit(repeats int64) Program {
	inner := ir.NewBuilder("layer")
	for i, q := range inner.Port("data", 251).Slice(0, 250).All() {
		inner.H(q)
		inner.Gate(gates.T, q)
		inner.Gate(gates.S, q)
		inner.CX(q, ir.Qubit(i+1))
	}
	b := ir.NewBuilder("long")
	b.Repeat(repeats, inner.Build(), b.Port("data", 251))
	return Program{Routine: b.Build()}
}

func TestWriteStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Write(ctx, io.Discard, longCircuit(1e6), Options{Flat: true}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

type byteCounter int64

func (c *byteCounter) Write(text []byte) (int, error) {
	*c += byteCounter(len(text))
	return len(text), nil
}

func BenchmarkWriteHundredMillionGates(b *testing.B) {
	b.ReportAllocs()
	for b.Loop() {
		var size byteCounter
		if err := Write(b.Context(), &size, longCircuit(1e5), Options{Flat: true}); err != nil {
			b.Fatal(err)
		}
		b.SetBytes(int64(size))
	}
}
