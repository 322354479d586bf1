package qlss

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/spec"
)

const (
	adiabaticStyle  = "adiabatic"
	reflectionStyle = "kernel-reflection"
)

// Generators returns the registry's entries for the solvers.
func Generators() []spec.Generator {
	inputs := []spec.Input{
		{Name: "matrix", Kind: spec.MatrixFile, Help: "the square matrix A"},
		{Name: "vector", Kind: spec.VectorFile, Help: "the right side b (default: ones)"},
		{Name: "encoding", Kind: spec.Text, Help: "the style of block-encoding (default multiplexed)"},
		{Name: "kappa", Kind: spec.Text, Help: "the bound on α/σ_min (default: computed classically)"},
	}
	guess := spec.Input{
		Name: "guess", Kind: spec.Text,
		Help: "kernel reflection's guess at α‖A⁻¹b‖/‖b‖ (default: the nearest power of two, computed classically)",
	}
	check := func(style string, size int) spec.Request {
		return spec.Request{Options: spec.Options{Eps: 0.05}, Style: style, Size: size, Seed: 1}
	}
	const heralded = "The run has succeeded where `block` ends in zero."
	return []spec.Generator{{
		Name: "adiabatic", Summary: "the discrete adiabatic walk toward A⁻¹b",
		Map:      "Takes zero to the state that 6κ steps of the walk leave, which overlaps A⁻¹b by about 0.8.",
		Ancillas: heralded, Source: "Costa et al., arXiv:2111.08152; Dalzell et al., arXiv:2211.12489",
		Inputs: inputs, Build: onInstance(buildWalk),
		Checks: []spec.Request{check("", 2), check("", 3)}, CostSizes: []int{4, 16},
	}, {
		Name: "filter", Summary: "the eigenstate filter that keeps A⁻¹b",
		Map:      "Block-encodes the projector on the direction of A⁻¹b.",
		Ancillas: heralded, Source: "Lin and Tong, arXiv:1910.14596; Dalzell et al., arXiv:2211.12489",
		Inputs: inputs, Build: onInstance(buildFilter),
		Checks: []spec.Request{check("", 2), check("", 3)}, CostSizes: []int{4, 16},
	}, {
		Name: "qlss", Summary: "a linear-system solver",
		Map:      "Takes zero to √p times the state of A⁻¹b, where p is the chance of success.",
		Ancillas: heralded, Source: "Dalzell et al., arXiv:2211.12489; Dalzell, arXiv:2406.12086",
		Styles: []string{adiabaticStyle, reflectionStyle},
		Inputs: append(slices.Clone(inputs), guess), Build: onInstance(buildSolver),
		Checks: []spec.Request{
			check(adiabaticStyle, 2), check(adiabaticStyle, 3), check(reflectionStyle, 2), check(reflectionStyle, 3),
		},
		CostSizes: []int{4, 16},
	}}
}

func onInstance(build func(*instance) (spec.Circuit, error)) func(spec.Request) (spec.Circuit, error) {
	return func(request spec.Request) (spec.Circuit, error) {
		if err := request.Check(); err != nil {
			return spec.Circuit{}, err
		}
		p, err := newInstance(request)
		if err != nil {
			return spec.Circuit{}, err
		}
		return build(p)
	}
}

// claimState claims that zero becomes a heralded state.
func claimState(r *ir.Routine, eps float64, state func() []float64) spec.Circuit {
	column := func(int) []spec.Amplitude { return spec.RealAmplitudes(state()) }
	return spec.Circuit{Routine: r, Contract: spec.Contract{
		Ports: []string{spec.DataPort}, Inputs: 1, Column: column, Heralded: true, Eps: eps,
	}}
}

func buildWalk(p *instance) (spec.Circuit, error) {
	solver, err := NewAdiabatic(p.kappa, p.Eps)
	if err != nil {
		return spec.Circuit{}, err
	}
	budget := Split(solver, p.Eps)
	a, b, err := p.load(budget)
	if err != nil {
		return spec.Circuit{}, err
	}
	h := newHamiltonian(a, b)
	c, r := h.startOnSystem("adiabatic", 0)
	prepare(c, b, b.Routine, r.system, r.workspace)
	c.Call(h.walk(p.kappa, solver.Steps, budget.Rotations), r.data, r.block)
	c.X(r.a1)
	return claimState(c.Build(), solver.circuitEps(a, b, budget.Rotations), func() []float64 {
		return idealWalk(p.scaled, p.rhs, p.kappa, solver.Steps)
	}), nil
}

func buildFilter(p *instance) (spec.Circuit, error) {
	solver, err := NewAdiabatic(p.kappa, p.Eps/2)
	if err != nil {
		return spec.Circuit{}, err
	}
	solver.Steps = 0
	budget := Split(solver, p.Eps/2)
	a, b, err := p.load(budget)
	if err != nil {
		return spec.Circuit{}, err
	}
	h := newHamiltonian(a, b)
	filter := qsvt.Filter(h.final(), solver.Filter, budget.Rotations)
	c, r := h.startOnSystem("filter", 1)
	c.Within(func() { c.X(r.a1) }, func() { c.Call(filter.Routine, r.data, ir.Concat(r.block, r.spare)) })

	unit := p.direction(1)
	return spec.Circuit{Routine: c.Build(), Contract: spec.Contract{
		Ports: []string{spec.DataPort}, Inputs: len(unit), Heralded: true, Alpha: 1,
		Column: func(j int) []spec.Amplitude { return spec.RealAmplitudes(p.direction(unit[j])) },
		Eps:    filter.Eps + solver.Filter.Leak(),
	}}, nil
}

func buildSolver(p *instance) (spec.Circuit, error) {
	switch p.Style {
	case adiabaticStyle:
		return buildAdiabatic(p)
	case reflectionStyle:
		return buildReflection(p)
	}
	return spec.Circuit{}, fmt.Errorf("there is no solver %q: choose %s or %s", p.Style, adiabaticStyle, reflectionStyle)
}

func (p *instance) solve(solver Solver) (Solution, error) {
	budget := Split(solver, p.Eps/2)
	a, b, err := p.load(budget)
	if err != nil {
		return Solution{}, err
	}
	return solver.Build(a, b, budget.Rotations), nil
}

func buildAdiabatic(p *instance) (spec.Circuit, error) {
	solver, err := NewAdiabatic(p.kappa, p.Eps/2)
	if err != nil {
		return spec.Circuit{}, err
	}
	solution, err := p.solve(solver)
	return claimState(solution.Routine, solution.Eps+solver.Filter.Leak(), func() []float64 {
		return p.direction(solver.Overlap(p.scaled, p.rhs, p.direction(1)))
	}), err
}

func buildReflection(p *instance) (spec.Circuit, error) {
	norm := floats.Norm(p.solution, 2)
	guess, err := p.number("guess", min(max(math.Exp2(math.Round(math.Log2(norm))), 1), p.kappa))
	if err != nil {
		return spec.Circuit{}, err
	}
	solver, err := NewKernelReflection(p.kappa, guess, p.Eps/2)
	if err != nil {
		return spec.Circuit{}, err
	}
	solution, err := p.solve(solver)
	if err != nil {
		return spec.Circuit{}, err
	}
	// The extra unknown joins the block, so that the data port is the solution alone.
	c := ir.NewBuilder("qlss")
	data := c.Port(spec.DataPort, solution.Routine.Port(spec.DataPort).Len-1)
	block := c.Port(spec.BlockPort, solution.Routine.Port(spec.BlockPort).Len+1)
	c.Call(solution.Routine, ir.Concat(data, block.Slice(0, 1)), block.Slice(1, block.Len()))
	return claimState(c.Build(), solution.Eps+p.Eps/2, func() []float64 {
		return p.direction(math.Sin(2 * math.Atan2(norm, guess)))
	}), nil
}
