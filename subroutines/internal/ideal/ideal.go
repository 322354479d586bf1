// Package ideal gives in closed form what phase estimation and amplitude
// amplification do, for the contracts of the circuits that use them.
package ideal

import (
	"iter"
	"maps"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/spec"
)

// Outcomes returns the amplitudes with which the eigenvalues e^(±2i·angle) give an
// outcome: a value of the given number of bits, and above it the side.
func Outcomes(angle float64, outcome uint64, bits int) (forward, backward complex128) {
	if outcome>>bits == 1 {
		outcome ^= 1<<bits - 1
	}
	points := math.Ldexp(1, bits+1)
	at := func(angle float64) complex128 {
		miss := math.Remainder(angle-math.Pi*(float64(outcome)+0.5)/points, math.Pi)
		if miss == 0 {
			return 1
		}
		// This is the mean of e^(2ik·miss) over the points k.
		return cmplx.Rect(math.Sin(points*miss)/(points*math.Sin(miss)), (points-1)*miss)
	}
	return at(angle), at(-angle)
}

// Chance returns the probability of an outcome, given its two amplitudes, for an
// even mixture of the two eigenvectors.
func Chance(forward, backward complex128) float64 {
	return real(forward*cmplx.Conj(forward)+backward*cmplx.Conj(backward)) / 2
}

// Success returns the amplitude with which amplitude estimation gives an outcome
// and leaves the state in its success, which has the amplitude sin(angle).
func Success(angle float64, outcome uint64, bits int) complex128 {
	// sin θ = (e^(iθ) − e^(−iθ))/2i, and each term is one eigenvector's.
	forward, backward := Outcomes(angle, outcome, bits)
	return (cmplx.Rect(1, angle)*forward - cmplx.Rect(1, -angle)*backward) / 2i
}

// Below yields the outcomes, of either side, whose value is below a threshold.
func Below(threshold uint64, bits int) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for value := range threshold {
			if !yield(value) || !yield(value|1<<bits) {
				return
			}
		}
	}
}

// Marked is the part of a state that a search marks.
type Marked struct {
	// Weight is its probability. The amplitudes may cover only some of it.
	Weight     float64
	amplitudes map[uint64]complex128
}

// Add adds to the amplitude of a basis state.
func (m *Marked) Add(index uint64, amplitude complex128) {
	if m.amplitudes == nil {
		m.amplitudes = map[uint64]complex128{}
	}
	m.amplitudes[index] += amplitude
}

// AddMatrix adds scale times entry (i, j) to the basis state that holds, from its
// least significant bit on, low in so many bits, then i, then j.
func (m *Marked) AddMatrix(low uint64, bits int, scale complex128, matrix mat.Matrix) {
	rows, cols := matrix.Dims()
	for i := range rows {
		for j := range cols {
			m.Add(low|uint64(i|j<<spec.IndexQubits(rows))<<bits, scale*complex(matrix.At(i, j), 0))
		}
	}
}

// Amplified returns the amplitudes after some Grover steps.
func (m Marked) Amplified(steps int64) []spec.Amplitude {
	gain := float64(2*steps + 1)
	if before := math.Sqrt(min(m.Weight, 1)); before > 0 {
		gain = math.Sin(gain*math.Asin(before)) / before
	}
	var amplitudes []spec.Amplitude
	for _, index := range slices.Sorted(maps.Keys(m.amplitudes)) {
		amplitudes = append(amplitudes, spec.Amplitude{Index: index, Value: complex(gain, 0) * m.amplitudes[index]})
	}
	return amplitudes
}
