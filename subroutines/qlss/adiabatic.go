package qlss

import (
	"fmt"
	"math"

	"qcompile/ir"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
	"qcompile/synth"
)

const (
	// observedStepsPerKappa keeps the chance of success above ½ on every system
	// tried. It is not proven.
	observedStepsPerKappa = 6
	// publishedStepsPerKappa is eq 68 of Dalzell et al.
	publishedStepsPerKappa = 1.31 * 2305
)

// Adiabatic is the solver of Costa et al. (arXiv:2111.08152), with the circuits
// of Dalzell et al. (arXiv:2211.12489). It leaves √p·|x/‖x‖⟩ on the data port,
// where p is the chance of success.
type Adiabatic struct {
	Kappa float64
	// Steps is a multiple of 4: an odd number gives no overlap with the solution,
	// and twice an odd number gives its negative.
	Steps  int64
	Filter synth.Filter
}

// NewAdiabatic returns a walk of 6κ steps, and the shortest filter whose error
// is at most eps.
func NewAdiabatic(kappa, eps float64) (Adiabatic, error) {
	if err := checkKappa(kappa); err != nil {
		return Adiabatic{}, err
	}
	filter, err := synth.NewFilter(1/(math.Sqrt2*kappa), eps)
	return Adiabatic{kappa, 4 * int64(math.Ceil(observedStepsPerKappa*kappa/4)), filter}, err
}

// NewPublishedAdiabatic returns the solver with the lengths of Dalzell et al.:
// 1.31·2305·κ steps, and 2⌈κ·ln(2/eps)⌉ in the filter.
func NewPublishedAdiabatic(kappa, eps float64) (Adiabatic, error) {
	solver, err := NewAdiabatic(kappa, eps)
	if err != nil {
		return Adiabatic{}, err
	}
	if publishedStepsPerKappa*kappa > math.MaxInt64/8 {
		return Adiabatic{}, fmt.Errorf("the bound %g on the condition number needs more than 2^60 steps", kappa)
	}
	solver.Steps = 4 * int64(math.Ceil(publishedStepsPerKappa*kappa/4))
	solver.Filter.Degree = max(solver.Filter.Degree, 2*int64(math.Ceil(kappa*math.Log(2/eps)))-1)
	return solver, nil
}

// Calls implements [Solver].
func (s Adiabatic) Calls() (encodings, preparations int64) {
	steps := s.Steps + s.Filter.Degree + 1
	return 2 * steps, 4*steps + 1
}

// Build implements [Solver].
func (s Adiabatic) Build(a spec.BlockEncoding, b spec.StatePrep, eps float64) Solution {
	h := newHamiltonian(a, b)
	filter := qsvt.Filter(h.final(), s.Filter, eps/2)

	c, r := h.startOnSystem("adiabatic solver", 2)
	sign, strayed := r.spare.At(0), r.spare.At(1)
	prepare(c, b, b.Routine, r.system, r.workspace)
	c.Call(h.walk(s.Kappa, s.Steps, eps/2), r.data, r.block)
	// The filter could turn what the walk left outside the block back into it.
	logic.FlipIfZero(c, r.block, strayed)
	c.X(strayed)
	c.Call(filter.Routine, r.data, ir.Concat(r.block, ir.List(sign)))
	c.X(r.a1)
	return Solution{c.Build(), s.circuitEps(a, b, eps)}
}

func (s Adiabatic) circuitEps(a spec.BlockEncoding, b spec.StatePrep, rotations float64) float64 {
	encodings, preparations := s.Calls()
	return rotations + float64(encodings)*a.Eps + float64(preparations)*b.Eps
}
