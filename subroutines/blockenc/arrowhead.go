package blockenc

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

// arrowheadStyles are the ways in which an arrowhead can load its numbers.
var arrowheadStyles = []string{"multiplexed", "lookup"}

// Arrowhead encodes Arw(u) for a product of second-order cones of the given
// sizes. That matrix has a diagonal block for each cone, with the cone's first
// entry u₀ along the diagonal and the rest, its tail, along the first row and
// column. α is the spectral norm, and the circuit loads O(len(u)) numbers, in
// the style "multiplexed" or "lookup".
func Arrowhead(u []float64, sizes []int, style string, opts spec.Options) (spec.BlockEncoding, error) {
	if !slices.Contains(arrowheadStyles, style) {
		return spec.BlockEncoding{}, fmt.Errorf("no arrowhead has the style %q: choose from %s", style, strings.Join(arrowheadStyles, ", "))
	}
	if err := opts.Check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	a, err := newArrowhead(u, sizes)
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	method := prepare.Lookup
	if style == "multiplexed" {
		method = prepare.Multiplexed
		if err := prepare.CheckMultiplexed(a.paddedSize()); err != nil {
			return spec.BlockEncoding{}, err
		}
	}
	routine := a.routine(method, opts.WithEps(prepare.Budget(opts.Eps)))
	return spec.BlockEncoding{Routine: routine, Rows: len(u), Cols: len(u), Alpha: a.alpha, Eps: prepare.Achieved(opts.Eps)}, nil
}

// ArrowheadAlpha returns the normalisation that Arrowhead gives, without
// building the circuit: the largest |u₀| + ‖tail‖ of a cone.
func ArrowheadAlpha(u []float64, sizes []int) (float64, error) {
	a, err := newArrowhead(u, sizes)
	return a.alpha, err
}

type arrowhead struct {
	dim   int
	alpha float64
	cones []cone
	// pointed are the cones whose tail is not zero.
	pointed []cone
}

type cone struct {
	first          int
	head, tailNorm float64
	tail           []float64
}

func newArrowhead(u []float64, sizes []int) (arrowhead, error) {
	if err := prepare.CheckVector(u, MaxDim); err != nil {
		return arrowhead{}, err
	}
	mismatch := fmt.Errorf("the sizes of the cones do not add up to the vector's %d entries", len(u))
	var a arrowhead
	for _, size := range sizes {
		if size < 1 {
			return arrowhead{}, errors.New("a cone must have at least one entry")
		}
		if size > len(u)-a.dim {
			return arrowhead{}, mismatch
		}
		c := cone{first: a.dim, head: u[a.dim], tail: u[a.dim+1 : a.dim+size]}
		if c.tailNorm = floats.Norm(c.tail, 2); c.tailNorm > 0 {
			a.pointed = append(a.pointed, c)
		}
		a.cones, a.dim, a.alpha = append(a.cones, c), a.dim+size, max(a.alpha, math.Abs(c.head)+c.tailNorm)
	}
	if a.dim != len(u) {
		return arrowhead{}, mismatch
	}
	return a, nil
}

// paddedSize returns the numbers in the pointed cones, each padded to the longest.
func (a arrowhead) paddedSize() int64 {
	longest := 0
	for _, c := range a.pointed {
		longest = max(longest, 1+len(c.tail))
	}
	return int64(longest) * int64(len(a.pointed))
}

// routine uses that a cone's block is u₀·I + ‖tail‖·K, where K exchanges the
// first basis vector with the tail's direction and is zero on the rest. A
// rotation of one qubit on each side weighs the two terms.
func (a arrowhead) routine(method prepare.Method, opts spec.Options) *ir.Routine {
	width := spec.IndexQubits(a.dim)
	b := ir.NewBuilder("arrowhead")
	data := b.Port(spec.DataPort, width)
	if len(a.pointed) == 0 {
		// The matrix is diagonal, and the second rotation is all there is.
		_, after := a.weighings(width)
		b.Call(method(after, opts).Adjoint(), data, b.Port(spec.BlockPort, 1))
		return b.Build()
	}
	block := b.Port(spec.BlockPort, 2+bitsFor(len(a.pointed)))
	term := block.Slice(0, 1)
	before, after := a.weighings(width)
	// A preparation's error counts twice in the reflection about its state.
	opts = opts.WithEps(opts.Eps / 4)
	b.Call(method(before, opts), data, term)
	b.Call(a.exchange(method, opts).Controlled(), term, data, block.Slice(1, 2), block.Slice(2, block.Len()))
	b.Call(method(after, opts).Adjoint(), data, term)
	return b.Build()
}

// weighings returns, for each index, two states of a qubit whose amplitudes
// multiply to u₀/α on 0 and to ‖tail‖/α on 1. With no tail the first is |0⟩.
func (a arrowhead) weighings(width int) (before, after prepare.States) {
	before = prepare.States{Name: "eigenvalue rotation", IndexQubits: width, DataQubits: 1}
	after = before
	for _, c := range a.cones {
		difference, sum := math.Acos((c.head+c.tailNorm)/a.alpha), math.Acos((c.head-c.tailNorm)/a.alpha)
		first, second := unitVector((sum-difference)/2), unitVector((sum+difference)/2)
		for range 1 + len(c.tail) {
			before.Vectors, after.Vectors = append(before.Vectors, first), append(after.Vectors, second)
		}
	}
	return before, after
}

func unitVector(angle float64) []float64 { return []float64{math.Cos(angle), math.Sin(angle)} }

// exchange encodes every cone's K at once. K is half the difference of the
// reflections about (|0⟩ ∓ |tail⟩)/√2, and negating |0⟩ turns one into the other.
//
// An index is sent to the last pointed cone that starts at or before it, or to
// the first. If it lies outside that cone, both reflections leave it be, and cancel.
func (a arrowhead) exchange(method prepare.Method, opts spec.Options) *ir.Routine {
	width := spec.IndexQubits(a.dim)
	states := prepare.States{Name: "tail preparation", IndexQubits: bitsFor(len(a.pointed))}
	starts, firsts := make([]int, len(a.pointed)), make([]uint64, len(a.pointed))
	for k, c := range a.pointed {
		starts[k], firsts[k] = c.first, uint64(c.first)
		states.Vectors = append(states.Vectors, append([]float64{c.tailNorm}, c.tail...))
		states.DataQubits = max(states.DataQubits, spec.IndexQubits(1+len(c.tail)))
	}
	starts[0] = 0

	b := ir.NewBuilder("")
	data, sign, which := b.Port(spec.DataPort, width), b.Port("sign", 1), b.Port("cone", states.IndexQubits)
	b.Within(func() {
		b.Call(runFinder(starts, width), data, which)
		b.Call(indexShift(firsts, which.Len(), width).Adjoint(), which, data)
		b.H(sign.At(0))
		logic.ReflectAboutZero(b, ir.Concat(data, sign))
		b.Call(method(states, opts).Adjoint(), which, data.Slice(0, states.DataQubits))
	}, func() {
		logic.ReflectAboutZero(b, data)
		b.Z(sign.At(0))
	})
	return b.Build()
}
