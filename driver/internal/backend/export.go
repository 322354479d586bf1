package backend

import (
	"context"
	"math/big"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/qlss"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
)

// Circuit returns the circuit of a run before the passes, on the system's own
// data, and the error of its phase gradient. Its contract is the exact solution.
func (s *System) Circuit(run Run) (_ spec.Circuit, gradientEps float64, _ error) {
	p, err := s.plan(run)
	if err != nil {
		return spec.Circuit{}, 0, err
	}
	encoding, err := s.encode(p.Encoding, false)
	if err != nil {
		return spec.Circuit{}, 0, err
	}
	circuit, err := s.assemble(p, run, encoding)
	if err != nil {
		return spec.Circuit{}, 0, err
	}
	claim := spec.Contract{Ports: []string{spec.DataPort}, Inputs: 1, Heralded: true, Eps: circuit.Eps}
	if claim.Eps += run.FilterEps; s.backend.Solver == KernelReflection {
		claim.Eps += (reflectionErrorFactor - 1) * run.FilterEps
	}
	if run.Reference != nil {
		claim.Ports = append(claim.Ports, readout.BranchPort)
	}
	claim.Column = func(int) []spec.Amplitude {
		half := 1 << circuit.Routine.Port(spec.DataPort).Len
		column := make([]float64, 2*half)
		for i, w := range s.idealState(p.solver, run) {
			at := s.index(i, encoding.DataQubits())
			if column[at] = w; run.Reference != nil {
				column[at], column[half+at] = (run.Reference[i]+w)/2, (run.Reference[i]-w)/2
			}
		}
		return spec.RealAmplitudes(column)
	}
	return spec.Circuit{Routine: circuit.Routine, Contract: claim}, p.extras, nil
}

// idealState returns the state that a solver with no error would herald.
func (s *System) idealState(solver qlss.Solver, run Run) []float64 {
	walk, ok := solver.(qlss.Adiabatic)
	if !ok {
		run.FilterEps = 0
		return s.reflectWithRipple(run)
	}
	unit := func(v []float64) []float64 { return floats.ScaleTo(make([]float64, len(v)), 1/floats.Norm(v, 2), v) }
	var scaled mat.Dense
	scaled.Scale(1/s.Alpha, s.entries)
	x := unit(s.exactSolution(run.Vector))
	return floats.ScaleTo(x, walk.Overlap(&scaled, unit(run.Vector), x), x)
}

// ChargeGiven charges for iterations of both tomography circuits on a dense system
// of which only the size and the bound on the condition number are known.
func (b *Backend) ChargeGiven(ctx context.Context, dim int, kappa, precision, shots float64, iterations int) error {
	b.DenseCosts = true
	s := &System{backend: b, Dim: dim, Kappa: kappa}
	run := Run{Guess: 1, Shots: shots}
	run.FilterEps, run.CircuitEps = TomographyErrors(precision)
	for _, run.Reference = range [][]float64{nil, {}} {
		p, err := s.plan(run)
		if err == nil {
			err = s.chargeByShape(ctx, p, run)
		}
		if err != nil {
			return err
		}
	}
	b.Ledger.Runs *= float64(iterations)
	b.Ledger.Cost = b.Ledger.Cost.Times(big.NewInt(int64(iterations)))
	return nil
}
