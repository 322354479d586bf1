package simulate

import (
	"fmt"
	"iter"
	"math/bits"
	"slices"

	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
)

// maxReadQubits bounds the ports that are read into one slice.
const maxReadQubits = 30

// State is the result of a run: a unit vector, or zero if a herald cannot pass.
// Its methods panic on the name of a port or output that the routine lacks.
type State struct {
	routine       *ir.Routine
	vector        vector
	bits          []bool
	success       float64
	gradientError float64
}

// Terms yields the basis states whose amplitude is not zero, in no set order.
// A term's mask is valid only until the next is yielded.
func (s *State) Terms() iter.Seq[Term] {
	return func(yield func(Term) bool) {
		for ones, amplitude := range s.vector.All() {
			if !yield(Term{ones, amplitude}) {
				return
			}
		}
	}
}

// Amplitude returns the amplitude of one basis state.
func (s *State) Amplitude(basis Values) complex128 {
	wanted, err := basis.terms(s.routine)
	if err != nil {
		panic("simulate: " + err.Error())
	}
	wires := slices.Collect(wanted[0].Ones.All())
	for term := range s.Terms() {
		if term.Ones.Count() == len(wires) && !slices.ContainsFunc(wires, func(q int) bool { return !term.Ones.Has(q) }) {
			return term.Amplitude
		}
	}
	return 0
}

// Amplitudes returns the part of the state in which every other qubit is zero,
// indexed by the named ports, least significant first. It is not renormalised.
func (s *State) Amplitudes(ports ...string) []complex128 {
	wires := s.readable(ports)
	amplitudes := make([]complex128, 1<<len(wires))
	for term := range s.Terms() {
		if index := extract(term.Ones, wires); bits.OnesCount64(index) == term.Ones.Count() {
			amplitudes[index] = term.Amplitude
		}
	}
	return amplitudes
}

// Probabilities returns the distribution of the named ports, least significant
// first, whatever the other qubits hold.
func (s *State) Probabilities(ports ...string) []float64 {
	wires := s.readable(ports)
	probabilities := make([]float64, 1<<len(wires))
	for term := range s.Terms() {
		probabilities[extract(term.Ones, wires)] += qubit.Weight(term.Amplitude)
	}
	return probabilities
}

// Output returns the bits of a classical register, least significant first.
func (s *State) Output(name string) []bool {
	for _, output := range s.routine.Outputs() {
		if output.Name == name {
			return slices.Clone(s.bits[output.First:][:output.Len])
		}
	}
	panic(fmt.Sprintf("simulate: routine %q has no output %q", s.routine.Name(), name))
}

// Success returns the probability that every herald reads 0. The state is the
// one in which they did.
func (s *State) Success() float64 { return s.success }

// GradientError bounds the distance from this state, which had an exact phase
// gradient, to the one that the circuit's own preparation of the gradient gives.
// It comes from simulating that preparation and its inverse, and is 0 without them.
func (s *State) GradientError() float64 { return s.gradientError }

func (s *State) readable(ports []string) []int {
	wires, err := wiresOf(s.routine, ports...)
	if err != nil {
		panic("simulate: " + err.Error())
	}
	if len(wires) > maxReadQubits {
		panic(fmt.Sprintf("simulate: ports %q have more than %d qubits: read the terms", ports, maxReadQubits))
	}
	return wires
}
