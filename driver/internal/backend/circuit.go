package backend

import (
	"context"
	"math"

	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

const (
	// The solver gets solverShare of a run's CircuitEps. The reference state and
	// the phase gradient each get half of the rest.
	solverShare = 0.875
	// minPartEps keeps the phase gradient within its greatest width.
	minPartEps = 0x1p-50

	beyondDoubles = "Some runs need data loaded more precisely than doubles hold it. " +
		"They are costed at an error of 2^-50 a call, which understates them."
)

// plan is a run's solver and error budget. It is comparable.
type plan struct {
	solver qlss.Solver
	qlss.Budget
	// extras is the error of the reference state, and of the phase gradient.
	extras float64
}

func (s *System) solver(run Run) (qlss.Solver, error) {
	switch {
	case s.backend.Solver == KernelReflection:
		guess := min(max(run.Guess, 1), s.Kappa)
		return qlss.NewKernelReflection(s.Kappa, guess, min(reflectionErrorFactor*run.FilterEps, spec.MaxEps))
	case s.backend.ProvenSteps:
		return qlss.NewPublishedAdiabatic(s.Kappa, run.FilterEps)
	}
	s.backend.Assume("An adiabatic walk of 6κ steps succeeds at least half the time. That is observed, and not proven.")
	return qlss.NewAdiabatic(s.Kappa, run.FilterEps)
}

func (s *System) plan(run Run) (plan, error) {
	solver, err := s.solver(run)
	if err != nil {
		return plan{}, err
	}
	p := plan{solver, qlss.Split(solver, solverShare*run.CircuitEps), roundDown(run.CircuitEps*(1-solverShare)/2, 2)}
	// Encodings are slow to build, so fewer precisions are worth a bit of each angle.
	p.Encoding = roundDown(p.Encoding, 4)
	if min(p.Encoding, p.Preparation) < minPartEps {
		p.Encoding, p.Preparation = max(p.Encoding, minPartEps), max(p.Preparation, minPartEps)
		s.backend.Assume(beyondDoubles)
	}
	ledger := &s.backend.Ledger
	ledger.Allow("solver's polynomial", run.FilterEps)
	ledger.Allow("block-encoding, each call", p.Encoding)
	ledger.Allow("state preparation, each call", p.Preparation)
	ledger.Allow("solver's rotations, together", p.Rotations)
	if run.Reference != nil {
		ledger.Allow("reference state", p.extras)
	}
	return p, nil
}

func roundDown(x, base float64) float64 {
	return math.Pow(base, math.Floor(math.Log2(x)/math.Log2(base)))
}

// compile builds and compiles a run's circuit around an encoding.
func (s *System) compile(ctx context.Context, p plan, run Run, encoding spec.BlockEncoding) (*ir.Routine, error) {
	circuit, err := s.assemble(p, run, encoding)
	if err != nil {
		return nil, err
	}
	return s.backend.Compile(ctx, circuit.Routine, p.extras)
}

func (s *System) assemble(p plan, run Run, encoding spec.BlockEncoding) (qlss.Solution, error) {
	b, style := s.backend, qlss.PreparationStyle(s.backend.Encoding)
	rhs, err := stateprep.New(run.Vector, style, b.options(p.Preparation))
	if err != nil {
		return qlss.Solution{}, err
	}
	circuit := p.solver.Build(encoding, rhs, p.Rotations)
	if run.Reference != nil {
		spread := make([]float64, s.index(len(run.Reference)-1, encoding.DataQubits())+1)
		for i, amplitude := range run.Reference {
			spread[s.index(i, encoding.DataQubits())] = amplitude
		}
		reference, err := stateprep.New(spread, style, b.options(p.extras))
		if err != nil {
			return qlss.Solution{}, err
		}
		circuit = readout.Interfere(circuit, reference)
	}
	return circuit, nil
}

// index returns the basis state of the data port that holds entry i of the
// solver's state. Kernel reflection's last entry has a qubit of its own.
func (s *System) index(i, systemQubits int) int {
	if i == s.Dim {
		return 1 << systemQubits
	}
	return i
}

// stateLength returns the number of entries in the solver's state.
func (s *System) stateLength() int {
	if s.backend.Solver == KernelReflection {
		return s.Dim + 1
	}
	return s.Dim
}

// simulate returns a run's compiled circuit, and the probabilities that it gives.
func (s *System) simulate(ctx context.Context, p plan, run Run) (*ir.Routine, Outcomes, error) {
	encoding, err := s.checkedEncoding(ctx, p.Encoding)
	if err != nil {
		return nil, Outcomes{}, err
	}
	compiled, err := s.compile(ctx, p, run, encoding)
	if err != nil {
		return nil, Outcomes{}, err
	}
	state, err := s.backend.Simulate(ctx, compiled)
	if err != nil {
		return nil, Outcomes{}, err
	}
	index := func(i int) int { return s.index(i, encoding.DataQubits()) }
	return compiled, chancesOf(state, run.Reference != nil, s.stateLength(), index), nil
}

// chancesOf returns the probabilities of a heralded state's entries, of which the
// data port holds entry i at index(i).
func chancesOf(state *simulate.State, referenced bool, entries int, index func(int) int) Outcomes {
	squares := func(amplitudes []complex128) []float64 {
		chances := make([]float64, entries)
		for i := range chances {
			a := amplitudes[index(i)]
			chances[i] = real(a)*real(a) + imag(a)*imag(a)
		}
		return chances
	}
	if !referenced {
		return Outcomes{Plus: squares(state.Amplitudes(spec.DataPort))}
	}
	both := state.Amplitudes(spec.DataPort, readout.BranchPort)
	return Outcomes{squares(both), squares(both[len(both)/2:])}
}

// runShape is what the cost of a run depends on.
type runShape struct {
	plan       plan
	encoding   encodingShape
	referenced bool
}

// chargeByShape charges for a run that the model has answered. The circuit that
// is counted has vectors and a guess with no special angle, so that it can stand
// for any.
func (s *System) chargeByShape(ctx context.Context, p plan, run Run) error {
	if reflection, ok := p.solver.(qlss.KernelReflection); ok {
		reflection.Guess = math.Sqrt(s.Kappa)
		p.solver = reflection
	}
	shape := runShape{p, s.shape(p.Encoding), run.Reference != nil}
	return s.backend.ChargeShared(ctx, run.purpose(), shape, func() (*ir.Routine, error) {
		encoding, err := s.encodingOfShape(p.Encoding)
		if err != nil {
			return nil, err
		}
		run.Vector = genericVector(s.Dim)
		if run.Reference != nil {
			run.Reference = genericVector(s.stateLength())
		}
		return s.compile(ctx, p, run, encoding)
	}, run.Shots)
}
