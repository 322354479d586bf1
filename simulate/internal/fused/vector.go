package fused

import (
	"iter"
	"math/bits"
	"slices"

	"qcompile/simulate/internal/kernel"
	"qcompile/simulate/internal/qubit"
)

// Vector is a dense state of the wires that are in use. Any other wire is zero:
// it joins when a gate touches it, and leaves when it is cleared.
type Vector struct {
	width int
	// wires[k] is bit k of an index.
	wires             []int
	amplitudes, spare []complex128

	// These are scratch space.
	positions, others     []int
	spread, bases, placed []int32
	matrices              [4]qubit.Matrix
	coefficients          kernel.Coefficients
}

// NewVector returns the state with these terms, in a circuit of the given width.
func NewVector(width int, terms iter.Seq2[[]uint64, complex128]) *Vector {
	v := &Vector{width: width, amplitudes: []complex128{0}}
	for ones, amplitude := range terms {
		index := 0
		for w, word := range ones {
			for ; word != 0; word &= word - 1 {
				index |= 1 << v.position(64*w+bits.TrailingZeros64(word))
			}
		}
		v.amplitudes[index] = amplitude
	}
	return v
}

// position returns a wire's bit in an index, and makes room for a new wire.
func (v *Vector) position(wire int) int {
	if k := slices.Index(v.wires, wire); k >= 0 {
		return k
	}
	v.wires = append(v.wires, wire)
	v.amplitudes = append(v.amplitudes, make([]complex128, len(v.amplitudes))...)
	return len(v.wires) - 1
}

// locate sets spread to the offsets of the states of some wires, and bases to
// those of the states of all the others.
func (v *Vector) locate(wires []int) {
	v.positions, v.others = v.positions[:0], v.others[:0]
	taken := 0
	for _, wire := range wires {
		k := v.position(wire)
		v.positions, taken = append(v.positions, k), taken|1<<k
	}
	for k := range v.wires {
		if taken>>k&1 == 0 {
			v.others = append(v.others, k)
		}
	}
	v.spread, v.bases = offsets(v.spread, v.positions), offsets(v.bases, v.others)
	v.spare = slices.Grow(v.spare[:0], v.Len())[:v.Len()]
}

// Transform applies an operator to the given wires.
func (v *Vector) Transform(o *Operator, wires []int) {
	if len(o.tiles)+len(o.moves) == 0 {
		return
	}
	v.locate(wires)
	from, to := v.amplitudes, v.spare
	if o.idle {
		copy(to, from)
	}
	for _, move := range o.moves {
		source, target := from[v.spread[move.Column]:], to[v.spread[move.Row]:]
		for _, base := range v.bases {
			target[base] = move.Value * source[base]
		}
	}
	v.placed = slices.Grow(v.placed[:0], len(o.indices))[:len(o.indices)]
	for k, index := range o.indices {
		v.placed[k] = v.spread[index]
	}
	for _, t := range o.tiles {
		indices := v.placed[t.firstIndex:][:t.rows+t.columns]
		kernel.Fastest.Tile(&to[0], &from[0], &o.elements[t.firstElement], indices[:t.rows], indices[t.rows:], v.bases)
	}
	v.amplitudes, v.spare = to, from
}

// Apply applies one gate.
func (v *Vector) Apply(g *qubit.Gate) {
	selectors, matrices := v.positions[:0], v.matrices[:1<<g.NumControls]
	for _, control := range g.Controls() {
		selectors = append(selectors, v.position(control))
	}
	for k := range matrices {
		matrices[k] = qubit.Identity
	}
	matrices[len(matrices)-1], v.positions = g.Matrix, selectors
	gate := kernel.Gate{Target: v.position(g.Target), Selectors: selectors, Matrices: matrices}
	// A state of one wire is shorter than a vector register.
	set := &kernel.Fastest
	if v.Len() < kernel.MaxLanes {
		set = &kernel.Available[0]
	}
	set.Apply(v.amplitudes, &gate, 0, &v.coefficients)
}

// Len returns the number of amplitudes stored.
func (v *Vector) Len() int { return len(v.amplitudes) }

// Scale multiplies every amplitude by a factor.
func (v *Vector) Scale(factor complex128) { qubit.Scale(v.amplitudes, factor) }

// Weights returns the squared norms of the parts in which a wire is 0 and 1.
func (v *Vector) Weights(wire int) (zero, one float64) {
	position := v.position(wire)
	return qubit.Weights(v.amplitudes, 0, position)
}

// Project keeps the part in which a wire has the given value, times scale.
func (v *Vector) Project(wire int, one bool, scale float64) {
	v.Apply(qubit.Projection(wire, one, scale))
}

// Clear removes the part in which a wire is 1, and returns its squared norm.
func (v *Vector) Clear(wire int) float64 {
	position := slices.Index(v.wires, wire)
	if position < 0 {
		return 0
	}
	_, one := v.Weights(wire)
	half, run := v.Len()/2, 1<<position
	for i := run; i < half; i += run {
		copy(v.amplitudes[i:i+run], v.amplitudes[2*i:])
	}
	v.amplitudes, v.wires = v.amplitudes[:half], slices.Delete(v.wires, position, position+1)
	return one
}

// All yields each term that is not zero. The basis state is valid until the next
// is yielded.
func (v *Vector) All() iter.Seq2[[]uint64, complex128] {
	return func(yield func([]uint64, complex128) bool) {
		ones := make([]uint64, v.width/64+1)
		for i, amplitude := range v.amplitudes {
			if amplitude != 0 && !yield(ones, amplitude) {
				return
			}
			for _, wire := range v.wires[:min(bits.Len(uint(i^(i+1))), len(v.wires))] {
				ones[wire/64] ^= 1 << (wire % 64)
			}
		}
	}
}
