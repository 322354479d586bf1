package driver

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
)

// FinalState is a simulated state, in a form to print.
type FinalState struct {
	// Registers names the ports that hold qubits. Work qubits end in zero.
	Registers []string `json:"registers"`
	// Amplitudes holds the largest terms, in the order of their basis states.
	Amplitudes []BasisTerm `json:"amplitudes"`
	// Omitted counts the terms that were left out for want of room.
	Omitted int `json:"omitted"`
	// Measured holds what each output read, on the branch that the state is from.
	Measured map[string]string `json:"measured,omitempty"`
	// Success is the probability that every herald passes.
	Success float64 `json:"success"`
}

// BasisTerm is one basis state of a [FinalState].
type BasisTerm struct {
	// Bits has a word for each register, with its qubit 0 on the right.
	Bits        []string `json:"bits"`
	Real        float64  `json:"real"`
	Imaginary   float64  `json:"imaginary"`
	Probability float64  `json:"probability"`
}

// resolution is the least amplitude that can be told from the simulator's rounding.
const resolution = 1e-14

// resolved rounds away what is below the resolution, so that equal terms tie.
func resolved(x float64) float64 { return math.Round(x*(1/resolution))/(1/resolution) + 0 }

// MaxSimulatedGates is the longest circuit that Observe and Sample take.
const MaxSimulatedGates = 10_000_000_000

func checkSimulable(ctx context.Context, r *ir.Routine) error {
	cost, err := passes.QuickCount(ctx, r)
	if err != nil {
		return err
	}
	return checkLength(cost, MaxSimulatedGates, "simulated")
}

// Sample is [simulate.Sample] for a circuit that may be too long to finish.
func (c *Circuit) Sample(ctx context.Context, input simulate.Input, shots int64, options simulate.Options) (map[string]int64, error) {
	if err := checkSimulable(ctx, c.Routine); err != nil {
		return nil, err
	}
	return simulate.Sample(ctx, c.Routine, input, shots, options)
}

// Observe simulates the circuit, and returns up to limit of the final state's largest terms.
func (c *Circuit) Observe(ctx context.Context, input simulate.Input, limit int, options simulate.Options) (FinalState, error) {
	if err := checkSimulable(ctx, c.Routine); err != nil {
		return FinalState{}, err
	}
	state, err := simulate.Run(ctx, c.Routine, input, options)
	if err != nil {
		return FinalState{}, err
	}
	return describeState(c.Routine, state, limit), nil
}

func describeState(r *ir.Routine, state *simulate.State, limit int) FinalState {
	terms, total := largestTerms(state, limit)
	final := FinalState{Amplitudes: make([]BasisTerm, len(terms)), Omitted: total - len(terms), Success: state.Success()}
	for i, term := range terms {
		re, im := real(term.Amplitude), imag(term.Amplitude)
		final.Amplitudes[i] = BasisTerm{Real: re, Imaginary: im, Probability: re*re + im*im}
	}
	for _, port := range r.Ports() {
		if port.Qubits.Len == 0 {
			continue
		}
		final.Registers = append(final.Registers, port.Name)
		for i, term := range terms {
			word := binary(port.Qubits.Len, func(k int) bool { return term.Ones.Has(int(port.Qubits.First) + k) })
			final.Amplitudes[i].Bits = append(final.Amplitudes[i].Bits, word)
		}
	}
	final.Measured = map[string]string{}
	for _, output := range r.Outputs() {
		bits := state.Output(output.Name)
		final.Measured[output.Name] = binary(len(bits), func(k int) bool { return bits[k] })
	}
	return final
}

// binary spells n bits, with bit 0 on the right.
func binary(n int, isOne func(k int) bool) string {
	word := []byte(strings.Repeat("0", n))
	for k := range n {
		if isOne(k) {
			word[n-1-k] = '1'
		}
	}
	return string(word)
}

func largestTerms(state *simulate.State, limit int) (terms []simulate.Term, total int) {
	largerFirst := func(a, b simulate.Term) int {
		return cmp.Or(cmp.Compare(magnitude(b), magnitude(a)), compareBasis(a, b))
	}
	cut := func() {
		slices.SortFunc(terms, largerFirst)
		terms = terms[:min(len(terms), limit)]
	}
	full := false
	for term := range state.Terms() {
		if term.Amplitude = complex(resolved(real(term.Amplitude)), resolved(imag(term.Amplitude))); term.Amplitude == 0 {
			continue
		}
		if total++; limit < 1 || full && largerFirst(term, terms[limit-1]) > 0 {
			continue
		}
		term.Ones = slices.Clone(term.Ones)
		if terms = append(terms, term); len(terms)/2 >= limit {
			cut()
			full = true
		}
	}
	cut()
	slices.SortFunc(terms, compareBasis)
	return terms, total
}

func magnitude(term simulate.Term) float64 {
	return real(term.Amplitude)*real(term.Amplitude) + imag(term.Amplitude)*imag(term.Amplitude)
}

func compareBasis(a, b simulate.Term) int {
	for i := len(a.Ones) - 1; i >= 0; i-- {
		if a.Ones[i] != b.Ones[i] {
			return cmp.Compare(a.Ones[i], b.Ones[i])
		}
	}
	return 0
}
