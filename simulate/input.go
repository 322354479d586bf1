package simulate

import (
	"errors"
	"fmt"
	"math"
	"math/bits"

	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
	"qcompile/simulate/internal/sparse"
)

// Input is the state in which a routine's ports start: [Values], a [Vector] or
// [Terms]. Nil sets them all to zero. The state is normalised before the run.
type Input interface {
	terms(r *ir.Routine) (Terms, error)
}

// Values is the basis state in which the named ports hold these numbers, and
// every other qubit is zero.
type Values map[string]uint64

// Vector is a state of some ports, least significant first, in which every
// other qubit is zero. Amplitudes that are left off the end are zero.
type Vector struct {
	Ports      []string
	Amplitudes []complex128
}

// Terms is a sum of basis states.
type Terms []Term

// Term is a basis state with its amplitude.
type Term struct {
	// Ones holds the wires that are 1.
	Ones      ir.Mask
	Amplitude complex128
}

// Value returns the number that the first 64 wires of a span hold.
func (t Term) Value(wires ir.Span) uint64 {
	var value uint64
	for k := range min(wires.Len, 64) {
		if t.Ones.Has(int(wires.First) + k) {
			value |= 1 << k
		}
	}
	return value
}

func (v Values) terms(r *ir.Routine) (Terms, error) {
	ones := ir.NewMask(r.NumPortQubits())
	for name, value := range v {
		wires, err := wiresOf(r, name)
		if err != nil {
			return nil, err
		}
		if bits.Len64(value) > len(wires) {
			return nil, fmt.Errorf("%d does not fit the %d qubits of port %q", value, len(wires), name)
		}
		deposit(ones, wires, value)
	}
	return Terms{{ones, 1}}, nil
}

func (v Vector) terms(r *ir.Routine) (Terms, error) {
	wires, err := wiresOf(r, v.Ports...)
	if err != nil {
		return nil, err
	}
	if bits.Len(uint(max(len(v.Amplitudes), 1)-1)) > len(wires) {
		return nil, fmt.Errorf("%d amplitudes do not fit the %d qubits of ports %q", len(v.Amplitudes), len(wires), v.Ports)
	}
	var terms Terms
	for i, amplitude := range v.Amplitudes {
		if amplitude != 0 {
			ones := ir.NewMask(r.NumPortQubits())
			deposit(ones, wires, uint64(i))
			terms = append(terms, Term{ones, amplitude})
		}
	}
	return terms, nil
}

func (t Terms) terms(*ir.Routine) (Terms, error) { return t, nil }

// initialState returns the input as a unit vector on all of r's wires.
func initialState(r *ir.Routine, input Input) (*sparse.Vector, error) {
	if input == nil {
		input = Values{}
	}
	terms, err := input.terms(r)
	if err != nil {
		return nil, err
	}
	settable := r.NumPortQubits() - catalystOf(r).Len
	state, weight := sparse.New(r.NumQubits()), 0.0
	for _, term := range terms {
		for wire := range term.Ones.All() {
			if wire >= settable {
				return nil, fmt.Errorf("the input sets wire %d, which is a work qubit or in the phase gradient", wire)
			}
		}
		state.Add(term.Ones, term.Amplitude)
		weight += qubit.Weight(term.Amplitude)
	}
	state.Scale(complex(1/math.Sqrt(weight), 0))
	state.Merge()
	if weight = state.SquaredNorm(); !(weight > 0) {
		return nil, errors.New("the input state is zero or not finite")
	}
	state.Scale(complex(1/math.Sqrt(weight), 0))
	return state, nil
}

// wiresOf returns the wires of the named ports, in order.
func wiresOf(r *ir.Routine, ports ...string) ([]int, error) {
	var wires []int
	for _, name := range ports {
		found := false
		for _, port := range r.Ports() {
			found = found || port.Name == name
		}
		if !found {
			return nil, fmt.Errorf("routine %q has no port %q", r.Name(), name)
		}
		for span, k := r.Port(name), 0; k < span.Len; k++ {
			wires = append(wires, int(span.First)+k)
		}
	}
	return wires, nil
}

// deposit sets wires[k] for each bit k of value that is 1.
func deposit(ones ir.Mask, wires []int, value uint64) {
	for ; value != 0; value &= value - 1 {
		ones.Set(wires[bits.TrailingZeros64(value)])
	}
}

// extract returns the number whose bit k is wires[k].
func extract(ones ir.Mask, wires []int) uint64 {
	var value uint64
	for k, wire := range wires {
		if ones.Has(wire) {
			value |= 1 << k
		}
	}
	return value
}
