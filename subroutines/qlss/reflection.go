package qlss

import (
	"fmt"
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

// KernelReflection is the solver of Dalzell, arXiv:2406.12086.
//
// Let x = (A/α)⁻¹b/‖b‖, let t be the guess at ‖x‖, and tan θ = ‖x‖/t. The data
// port has one qubit more than the encoding's, and is left in
// sin 2θ·|0⟩|x/‖x‖⟩ + cos 2θ·|1⟩|0⟩, which gives the norm and the sign too.
type KernelReflection struct {
	Filter synth.Filter
	Guess  float64
}

// NewKernelReflection returns the shortest solver whose polynomial makes an
// error of at most eps. The guess is from 1 to kappa.
func NewKernelReflection(kappa, guess, eps float64) (KernelReflection, error) {
	if err := checkKappa(kappa); err != nil {
		return KernelReflection{}, err
	}
	if !(guess >= 1 && guess <= kappa) {
		return KernelReflection{}, fmt.Errorf("the guess %g at the norm is not between 1 and κ = %g", guess, kappa)
	}
	filter, err := synth.NewKernelReflection(1/kappa, eps)
	return KernelReflection{filter, guess}, err
}

// Calls implements [Solver]. A preparation with workspace is undone after each
// use, and is allowed for here.
func (k KernelReflection) Calls() (encodings, preparations int64) {
	return 2 * k.Filter.Degree, 4*k.Filter.Degree + 2
}

// Build implements [Solver].
func (k KernelReflection) Build(a spec.BlockEncoding, b spec.StatePrep, eps float64) Solution {
	encodings, _ := k.Calls()
	reflection := qsvt.ReflectKernel(k.augment(a, b, eps/2/float64(encodings)), k.Filter, eps/2)

	c := ir.NewBuilder("kernel-reflection solver")
	data, block := c.Port(spec.DataPort, a.DataQubits()+1), c.Port(spec.BlockPort, reflection.BlockQubits())
	system, extra := data.Slice(0, a.DataQubits()), data.Slice(a.DataQubits(), data.Len())
	workspace := block.Slice(0, b.BlockQubits())
	c.X(extra.At(0))
	prepare(c, b, b.Routine, system, workspace)
	c.Call(reflection.Routine, data, block)
	prepare(c, b, b.Routine.Adjoint().Controlled(), system, workspace, extra)
	return Solution{c.Build(), reflection.Eps + 2*b.Eps}
}

// augment encodes (I − vvᵀ)·(A/α ⊕ I/t) for v = |+⟩|b⟩, up to a unitary on the
// left. Its kernel is |0⟩|x⟩ + t·|1⟩|b⟩. Taking |1⟩|b⟩ as the extra unknown leaves
// the preparation of b uncontrolled, and the direct sum leaves α as it was.
func (k KernelReflection) augment(a spec.BlockEncoding, b spec.StatePrep, eps float64) spec.BlockEncoding {
	c := ir.NewBuilder("augmented system")
	data := c.Port(spec.DataPort, a.DataQubits()+1)
	take := carve(c.Port(spec.BlockPort, b.BlockQubits()+max(a.BlockQubits(), 1)+1))
	workspace, block, projected := take(b.BlockQubits()), take(max(a.BlockQubits(), 1)), take(1).At(0)
	system, extra := data.Slice(0, a.DataQubits()), data.At(a.DataQubits())

	c.Within(func() { c.X(extra) }, func() {
		c.Call(a.Routine.Controlled(), ir.List(extra), system, block.Slice(0, a.BlockQubits()))
	})
	c.Within(func() { c.Rotate(gates.Ry, block.At(0), gates.Radians(math.Acos(1/k.Guess)), eps/2) },
		func() { c.CX(extra, block.At(0)) })
	c.CX(extra, block.At(0))

	unprepare := func() {
		c.H(extra)
		prepare(c, b, b.Routine.Adjoint(), system, workspace)
	}
	project := func() { logic.FlipIfZero(c, ir.Concat(data, workspace), projected) }
	if b.BlockQubits() > 0 {
		c.Within(unprepare, project)
	} else {
		unprepare()
		project()
	}
	size := 1 << data.Len()
	return spec.BlockEncoding{Routine: c.Build(), Rows: size, Cols: size, Alpha: 1, Eps: a.Eps + 2*b.Eps + eps}
}
