package qsvt

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// Transform returns a block-encoding of p applied to e's matrix over its Alpha,
// where the phases are those of p. The phases' rotations together make an error
// of at most eps. Stand-in phases give a routine that is [ir.Routine.CountingOnly].
func Transform(e spec.BlockEncoding, phases synth.Phases, eps float64) spec.BlockEncoding {
	c := newSequence("QSVT", e, phases.Angle, eps/float64(max(phases.Degree, 1)))
	if phases.StandIn() {
		c.MarkCountingOnly()
	}
	// Starting and ending the sign qubit in |+⟩ averages the phases with their
	// negatives, which takes the real part.
	c.Within(func() { c.H(c.sign) }, func() {
		c.Rotate(gates.Rz, c.sign, phases.Angle(0).Times(2).Neg(), c.eps)
		switch degree := phases.Degree; {
		case degree%2 == 1:
			c.encode()
			c.steps(degree / 2)
		case degree > 0:
			c.Within(c.encode, func() {
				c.steps(degree/2 - 1)
				c.phase(degree - 1)
			})
		}
	})
	result := c.finish(phases.Degree, eps+phases.Eps)
	result.Alpha = 1 / phases.Scale
	return result
}

// Filter returns a block-encoding of filter.Projection: it keeps the kernel of
// e's matrix, and suppresses the singular values from Alpha·filter.Gap on. It
// calls e filter.Degree+1 times, and its rotations together make an error of at
// most eps.
func Filter(e spec.BlockEncoding, filter synth.Filter, eps float64) spec.BlockEncoding {
	c := newSequence("eigenstate filter", e, filter.Angle, eps/float64(filter.Degree))
	c.Within(c.encode, func() {
		c.steps(filter.Degree / 2)
		// The kernel is now outside the block, so what is inside is flagged as lost.
		logic.FlipIfZero(c.Builder, c.block, c.sign)
	})
	return c.finish(filter.Degree+1, eps)
}

// ReflectKernel returns a block-encoding of filter.Reflection: it keeps the
// kernel of e's matrix, and negates the singular vectors with values from
// Alpha·filter.Gap on. It calls e 2·filter.Degree times, and its rotations
// together make an error of at most eps. Control touches one reflection only.
func ReflectKernel(e spec.BlockEncoding, filter synth.Filter, eps float64) spec.BlockEncoding {
	c := newSequence("kernel reflection", e, filter.Angle, eps/float64(2*filter.Degree))
	c.Within(func() {
		c.encode()
		c.steps(filter.Degree / 2)
	}, func() { logic.ReflectAboutZero(c.Builder, c.block) })
	return c.finish(2*filter.Degree, eps)
}

// schedule is what the steps of one circuit have in common.
type schedule struct {
	encoding spec.BlockEncoding
	angle    func(k int64) gates.Angle
	// eps is the error of one rotation.
	eps float64
}

// sequence builds calls to an encoding with phases between them.
type sequence struct {
	*ir.Builder
	schedule
	data, block ir.Qubits
	sign        ir.Qubit
}

func newSequence(name string, e spec.BlockEncoding, angle func(int64) gates.Angle, eps float64) sequence {
	return schedule{e, angle, eps}.start(name)
}

func (s schedule) start(name string) sequence {
	b := ir.NewBuilder(name)
	data, width := b.Port(spec.DataPort, s.encoding.DataQubits()), s.encoding.BlockQubits()
	block := b.Port(spec.BlockPort, width+1)
	return sequence{b, s, data, block.Slice(0, width), block.At(width)}
}

func (c sequence) encode() { c.Call(c.encoding.Routine, c.data, c.block) }

// steps adds phases 1 to 2n, each followed by a call: the adjoint first.
func (c sequence) steps(n int64) {
	c.Family(n, c.step, c.data, ir.Concat(c.block, ir.List(c.sign)))
}

func (s schedule) step(i int64) *ir.Routine {
	c := s.start("")
	c.phase(2*i + 1)
	c.Within(func() { c.Call(c.encoding.Routine.Adjoint(), c.data, c.block) }, func() { c.phase(2*i + 2) })
	return c.Build()
}

// phase applies e^(iφ_k) inside the block and e^(−iφ_k) outside, and the
// opposite where the sign qubit is 1. That qubit belongs to the new block
// because a synthesised rotation is not exactly diagonal.
func (c sequence) phase(k int64) {
	b := ir.NewBuilder("projector phase")
	block, sign := b.Port(spec.BlockPort, c.block.Len()), b.Port("sign", 1).At(0)
	logic.WhereZero(b, block, func(inside ir.Qubit) {
		b.Within(func() { b.CX(inside, sign) }, func() { b.Rotate(gates.Rz, sign, c.angle(k).Times(2), c.eps) })
	})
	c.Call(b.Build(), c.block, ir.List(c.sign))
}

// finish returns the circuit, which has made the given number of calls.
func (c sequence) finish(calls int64, eps float64) spec.BlockEncoding {
	e := c.encoding
	if calls%2 == 0 {
		e.Rows = e.Cols
	}
	e.Routine, e.Alpha, e.Eps = c.Build(), 1, eps+float64(calls)*e.Eps
	return e
}
