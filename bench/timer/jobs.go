//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"os"
	"runtime"

	"qcompile/driver"
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// request is the JSON input of the jobs that take no circuit.
type request struct {
	Eps    float64
	Angles []float64
	Vector []float64
	Words  []uint64
	// Addresses are those at which a lookup is checked.
	Addresses []uint64
	Steps     int
}

func readRequest(path string) (r request, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return r, err
	}
	err = json.Unmarshal(text, &r)
	return r, err
}

// synthesise answers with the gates of each word. The angles are distinct, so the cache never helps.
func synthesise(_ context.Context, path string, watch *stopwatch) (any, error) {
	input, err := readRequest(path)
	if err != nil {
		return nil, err
	}
	words := make([]synth.Word, len(input.Angles))
	err = watch.time(func() (err error) {
		for i := 0; i < len(words) && err == nil; i++ {
			words[i], err = synth.Rotation(gates.Rz, gates.Radians(input.Angles[i]), input.Eps)
		}
		return err
	})
	names := make([][]string, len(words))
	for i, word := range words {
		for _, gate := range word.Gates {
			names[i] = append(names[i], gate.String())
		}
	}
	return names, err
}

// simulateFile answers with the name of a file that holds the final state.
func simulateFile(ctx context.Context, path string, watch *stopwatch) (any, error) {
	program, err := qasm.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	var state *simulate.State
	if err := watch.time(func() (err error) {
		state, err = simulate.Run(ctx, program.Routine, nil, simulate.Options{})
		return err
	}); err != nil {
		return nil, err
	}
	amplitudes, err := binary.Append(nil, binary.NativeEndian, state.Amplitudes("q"))
	if err != nil {
		return nil, err
	}
	return path + ".qcompile", os.WriteFile(path+".qcompile", amplitudes, 0o600)
}

// optimize answers with the T-count at effort 1, and the circuit.
func optimize(ctx context.Context, path string, watch *stopwatch) (any, error) {
	program, err := qasm.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	var optimized *ir.Routine
	if err := watch.time(func() (err error) {
		optimized, err = passes.Compile(ctx, ir.Inline(program.Routine), passes.Options{Effort: 1, InlineRotations: true})
		return err
	}); err != nil {
		return nil, err
	}
	cost, err := passes.Count(ctx, optimized)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = qasm.Write(ctx, &text, qasm.Program{Routine: optimized}, qasm.Options{Flat: true})
	return map[string]any{"t_count": cost.TCount, "qasm": text.String()}, err
}

// timeBuild does the work of "qcompile count" under the stopwatch.
func timeBuild(ctx context.Context, name string, r spec.Request, watch *stopwatch) (routine *ir.Routine, cost passes.Resources, err error) {
	generator, _ := subroutines.Find(name)
	err = watch.time(func() error {
		circuit, err := driver.Build(ctx, generator, r, driver.Variant{})
		if err != nil {
			return err
		}
		routine = circuit.Routine
		cost, err = passes.Count(ctx, routine)
		return err
	})
	return routine, cost, err
}

// countLookup answers with the Toffolis, and the words that the circuit reads at some addresses.
func countLookup(ctx context.Context, path string, watch *stopwatch) (any, error) {
	input, err := readRequest(path)
	if err != nil {
		return nil, err
	}
	routine, cost, err := timeBuild(ctx, "qram", spec.Request{
		Options: spec.Options{Eps: spec.MaxEps}, Style: "select-swap", Words: map[string][]uint64{"data": input.Words},
	}, watch)
	if err != nil {
		return nil, err
	}
	var words []uint64
	for _, address := range input.Addresses {
		state, err := simulate.Run(ctx, routine, simulate.Values{spec.AddressPort: address}, simulate.Options{})
		if err != nil {
			return nil, err
		}
		for term := range state.Terms() {
			words = append(words, term.Value(routine.Port(spec.DataPort)))
		}
	}
	return map[string]any{"toffolis": cost.Toffolis, "values": words}, nil
}

// countStatePrep answers with the Toffolis, and the probabilities of the state that the circuit prepares.
func countStatePrep(ctx context.Context, path string, watch *stopwatch) (any, error) {
	input, err := readRequest(path)
	if err != nil {
		return nil, err
	}
	routine, cost, err := timeBuild(ctx, "state-prep", spec.Request{
		Options: spec.Options{Eps: input.Eps}, Style: "lookup", Vectors: map[string][]float64{"vector": input.Vector},
	}, watch)
	if err != nil {
		return nil, err
	}
	state, err := simulate.Run(ctx, routine, nil, simulate.Options{})
	if err != nil {
		return nil, err
	}
	return map[string]any{"toffolis": cost.Toffolis, "values": state.Probabilities(spec.DataPort)}, nil
}

// tally counts the text that is written to it, and keeps none.
type tally struct{ bytes, lines int }

func (t *tally) Write(text []byte) (int, error) {
	t.bytes += len(text)
	t.lines += bytes.Count(text, []byte{'\n'})
	return len(text), nil
}

// emit writes amplitude amplification gate by gate. It answers with the sizes of the
// circuit and of the text, and with all the memory that the process has taken.
func emit(ctx context.Context, path string, watch *stopwatch) (any, error) {
	input, err := readRequest(path)
	if err != nil {
		return nil, err
	}
	generator, _ := subroutines.Find("amplify")
	circuit, err := driver.Build(ctx, generator, spec.Request{
		Options: spec.Options{Eps: input.Eps}, Vectors: map[string][]float64{"vector": input.Vector},
		Values: map[string]string{"steps": fmt.Sprint(input.Steps)},
	}, driver.Variant{Unitary: true})
	if err != nil {
		return nil, err
	}
	var text tally
	if err := watch.time(func() error {
		return qasm.Write(ctx, &text, qasm.Program{Routine: circuit.Routine}, qasm.Options{Flat: true})
	}); err != nil {
		return nil, err
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	cost, err := passes.Count(ctx, circuit.Routine)
	return map[string]any{
		"t_count": cost.TCount, "cliffords": cost.Cliffords, "bytes": text.bytes, "lines": text.lines, "memory": memory.Sys,
	}, err
}
