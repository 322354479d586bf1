// Package sparse stores a state of any number of qubits as its nonzero terms.
package sparse

import (
	"iter"
	"math/cmplx"
	"slices"

	"qcompile/simulate/internal/qubit"
)

// MaxTerms bounds the terms of a vector. At that size one gate takes most of a second.
const MaxTerms = 1 << 24

// Vector is a list of distinct basis states and their amplitudes.
type Vector struct {
	// words[w][i] holds qubits 64w to 64w+63 of term i, so that a gate reads
	// only the words that it acts on.
	words      [][]uint64
	amplitudes []complex128

	// These are scratch space for pairing terms.
	hashes          []uint64
	slots, partners []int32
}

// New returns the zero vector on the given number of qubits.
func New(qubits int) *Vector { return &Vector{words: make([][]uint64, qubits/64+1)} }

// Collect returns the vector with these terms, which must be distinct.
func Collect(qubits int, terms iter.Seq2[[]uint64, complex128]) *Vector {
	v := New(qubits)
	for ones, amplitude := range terms {
		v.Add(ones, amplitude)
	}
	return v
}

// BytesPerTerm returns the memory that a term takes, scratch space included.
func BytesPerTerm(qubits int) int64 { return 8*int64(qubits/64+1) + 48 }

// Len returns the number of terms.
func (v *Vector) Len() int { return len(v.amplitudes) }

// Reserve makes room for n more terms.
func (v *Vector) Reserve(n int) {
	for w, words := range v.words {
		v.words[w] = slices.Grow(words, n)
	}
	v.amplitudes = slices.Grow(v.amplitudes, n)
}

// Add appends a term. Call Merge afterwards unless its basis state is new.
func (v *Vector) Add(ones []uint64, amplitude complex128) {
	for w := range v.words {
		var word uint64
		if w < len(ones) {
			word = ones[w]
		}
		v.words[w] = append(v.words[w], word)
	}
	v.amplitudes = append(v.amplitudes, amplitude)
}

// All yields each term. The basis state is valid until the next is yielded.
func (v *Vector) All() iter.Seq2[[]uint64, complex128] {
	return func(yield func([]uint64, complex128) bool) {
		ones := make([]uint64, len(v.words))
		for i, amplitude := range v.amplitudes {
			for w, words := range v.words {
				ones[w] = words[i]
			}
			if !yield(ones, amplitude) {
				return
			}
		}
	}
}

// Clone returns a copy that shares nothing with v.
func (v *Vector) Clone() *Vector {
	clone := &Vector{words: make([][]uint64, len(v.words)), amplitudes: slices.Clone(v.amplitudes)}
	for w, words := range v.words {
		clone.words[w] = slices.Clone(words)
	}
	return clone
}

// Scale multiplies every amplitude by a factor.
func (v *Vector) Scale(factor complex128) { qubit.Scale(v.amplitudes, factor) }

// Weights returns the squared norms of the parts in which q is 0 and 1.
func (v *Vector) Weights(q int) (zero, one float64) {
	words, shift := v.column(q)
	for i, amplitude := range v.amplitudes {
		if words[i]>>shift&1 == 0 {
			zero += qubit.Weight(amplitude)
		} else {
			one += qubit.Weight(amplitude)
		}
	}
	return zero, one
}

// Project keeps the part in which q has the given value, times scale.
func (v *Vector) Project(q int, one bool, scale float64) {
	words, shift := v.column(q)
	for i, amplitude := range v.amplitudes {
		if (words[i]>>shift&1 == 1) == one {
			v.amplitudes[i] = complex(scale*real(amplitude), scale*imag(amplitude))
		} else {
			v.amplitudes[i] = 0
		}
	}
	v.prune()
}

// Clear removes the part in which q is 1, and returns its squared norm.
func (v *Vector) Clear(q int) float64 {
	if v.IsZero(q) {
		return 0
	}
	_, one := v.Weights(q)
	v.Project(q, false, 1)
	return one
}

// Absorb sets a register of at most 64 qubits to zero, and multiplies each term
// by a factor that depends on what it held. Bit k of that value is register[k].
func (v *Vector) Absorb(register []int, factor func(value uint64) complex128) {
	values := make([]uint64, v.Len())
	for k, q := range register {
		words, shift := v.column(q)
		for i, word := range words {
			values[i] |= word >> shift & 1 << k
			words[i] = word &^ (1 << shift)
		}
	}
	for i, value := range values {
		v.amplitudes[i] *= factor(value)
	}
	v.Merge()
}

// Merge adds up the terms that have the same basis state.
func (v *Vector) Merge() {
	for i, first := range v.match(0, 0) {
		if first >= 0 {
			v.amplitudes[first] += v.amplitudes[i]
			v.amplitudes[i] = 0
		}
	}
	v.prune()
}

// Plus returns v + factor·other, for vectors of the same width.
func (v *Vector) Plus(factor complex128, other *Vector) *Vector {
	sum := v.joined(other)
	qubit.Scale(sum.amplitudes[v.Len():], factor)
	sum.Merge()
	return sum
}

// Dot returns ⟨v|other⟩, for vectors of the same width.
func (v *Vector) Dot(other *Vector) (dot complex128) {
	both := v.joined(other)
	for i, first := range both.match(0, 0) {
		if first >= 0 {
			dot += cmplx.Conj(both.amplitudes[first]) * both.amplitudes[i]
		}
	}
	return dot
}

// SquaredDistance returns ‖v − other‖², for vectors of the same width.
func (v *Vector) SquaredDistance(other *Vector) float64 { return v.Plus(-1, other).SquaredNorm() }

// joined returns the terms of v and then those of other, not merged.
func (v *Vector) joined(other *Vector) *Vector {
	both := &Vector{words: make([][]uint64, len(v.words)), amplitudes: slices.Concat(v.amplitudes, other.amplitudes)}
	for w, words := range v.words {
		both.words[w] = slices.Concat(words, other.words[w])
	}
	return both
}

// SquaredNorm returns ‖v‖².
func (v *Vector) SquaredNorm() float64 {
	zero, one := v.Weights(0)
	return zero + one
}

// column returns the words that hold q, and its place in them.
func (v *Vector) column(q int) ([]uint64, uint) { return v.words[q/64], uint(q) % 64 }

// IsZero reports whether q is 0 in every term.
func (v *Vector) IsZero(q int) bool {
	words, shift := v.column(q)
	var union uint64
	for _, word := range words {
		union |= word
	}
	return union>>shift&1 == 0
}

// prune fills the place of each negligible term with the last term.
func (v *Vector) prune() {
	n := v.Len()
	for i := n - 1; i >= 0; i-- {
		if !qubit.IsNegligible(v.amplitudes[i]) {
			continue
		}
		n--
		v.amplitudes[i] = v.amplitudes[n]
		for _, words := range v.words {
			words[i] = words[n]
		}
	}
	v.amplitudes = v.amplitudes[:n]
	for w := range v.words {
		v.words[w] = v.words[w][:n]
	}
}
