package backend

import (
	"context"
	"fmt"
	"math"

	"qcompile/driver/internal/linalg"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/spec"
)

const (
	// groverTolerance is what rounding may add to the chance after a Grover step.
	groverTolerance = 1e-9
	// energyTolerance is how far rounding may put an eigenvalue below gibbs.MinEnergy.
	energyTolerance = 1e-9
)

// checkedTruth is simulatedTruth, but fails unless every circuit succeeds with the
// amplitude that its contract promises. The contract is only compared with.
func (e *Ensemble) checkedTruth(ctx context.Context, h *linalg.Sparse, shape gibbsShape) (gibbsTruth, error) {
	truth, err := e.simulatedTruth(ctx, h, shape)
	if err != nil {
		return gibbsTruth{}, err
	}
	claimed, lowest, err := e.exactTruth(h, truth.alpha)
	if err != nil || lowest < gibbs.MinEnergy-energyTolerance {
		// An estimate has failed, and given the circuit an H that it promises nothing for.
		return truth, err
	}
	miss := math.Abs(math.Sqrt(truth.success) - math.Sqrt(claimed.success))
	for j := range truth.bias {
		// An observable's error shifts the chance, so it is measured against the state's amplitude.
		miss = max(miss, math.Abs(truth.bias[j]-claimed.bias[j])*math.Sqrt(claimed.success)/2)
	}
	if !(miss <= shape.eps) {
		return gibbsTruth{}, fmt.Errorf("the circuits of a Gibbs state break their contract: error %.3g, bound %.3g", miss, shape.eps)
	}
	return truth, nil
}

// simulatedTruth takes the chances of success from the circuits alone. A test
// does not touch the state's block, so the state is simulated once, and each test
// on the part of it that succeeds.
func (e *Ensemble) simulatedTruth(ctx context.Context, h *linalg.Sparse, shape gibbsShape) (gibbsTruth, error) {
	state, err := e.state(ctx, h, shape)
	if err != nil {
		return gibbsTruth{}, err
	}
	if e.backend.tamper != nil {
		state.Routine = e.backend.tamper(state.Routine)
	}
	final, err := e.run(ctx, state, shape)
	if err != nil {
		return gibbsTruth{}, err
	}
	succeeded := simulate.Vector{Ports: []string{spec.DataPort, gibbs.CopyPort}}
	succeeded.Amplitudes = final.Amplitudes(succeeded.Ports...)
	truth := gibbsTruth{alpha: state.Alpha}
	for _, a := range succeeded.Amplitudes {
		truth.success += real(a)*real(a) + imag(a)*imag(a)
	}
	if !(truth.success > 0) {
		return gibbsTruth{}, ErrLostState
	}
	tests, err := e.compiledTests(ctx, state, shape.extras())
	if err != nil {
		return gibbsTruth{}, err
	}
	for _, test := range tests {
		tested, err := simulate.Run(ctx, test, succeeded, simulate.Options{Method: e.backend.simulationMethod(), Seed: e.backend.Seed})
		if err != nil {
			return gibbsTruth{}, err
		}
		truth.bias = append(truth.bias, 2*tested.Probabilities(spec.BlockPort)[0]-1)
	}
	return truth, e.checkGrover(ctx, state, shape, truth)
}

func (e *Ensemble) run(ctx context.Context, state amplitude.State, shape gibbsShape) (*simulate.State, error) {
	compiled, err := e.backend.Compile(ctx, state.Routine, shape.extras())
	if err != nil {
		return nil, err
	}
	return e.backend.Simulate(ctx, compiled)
}

// compiledTests returns each observable's test, with no Gibbs state before it.
func (e *Ensemble) compiledTests(ctx context.Context, like amplitude.State, eps float64) ([]*ir.Routine, error) {
	return remember(&e.circuits.tests, eps, func() ([]*ir.Routine, error) {
		encodings, err := e.encodedObservables(eps)
		if err != nil {
			return nil, err
		}
		idle := ir.NewBuilder("")
		idle.Port(spec.DataPort, like.Routine.Port(spec.DataPort).Len)
		idle.Port(spec.BlockPort, 0)
		idle.Port(gibbs.CopyPort, like.Routine.Port(gibbs.CopyPort).Len)
		nothing, tests := amplitude.State{Routine: idle.Build()}, make([]*ir.Routine, len(encodings))
		for j, encoding := range encodings {
			test, err := gibbs.Trace(nothing, encoding)
			if err != nil {
				return nil, err
			}
			if tests[j], err = e.backend.Compile(ctx, test.Routine, eps); err != nil {
				return nil, err
			}
		}
		return tests, nil
	})
}

// checkGrover simulates, once, a whole trace circuit with a Grover step, since
// the shots of all such circuits are drawn from the law that it should obey.
func (e *Ensemble) checkGrover(ctx context.Context, state amplitude.State, shape gibbsShape, truth gibbsTruth) error {
	if e.circuits.groverChecked {
		return nil
	}
	e.circuits.groverChecked = true
	e.backend.Assume("Every Gibbs state and Hadamard test is simulated. Shots after k Grover steps are drawn from sin²((2k+1)θ), " +
		"with θ from that simulation. One Grover step is simulated, to check this.")
	encodings, err := e.encodedObservables(shape.extras())
	if err != nil {
		return err
	}
	trace, err := gibbs.Trace(state, encodings[0])
	if err != nil {
		return err
	}
	final, err := e.run(ctx, amplitude.Amplify(trace, 1), shape)
	if err != nil {
		return err
	}
	got, want := final.Probabilities(spec.BlockPort)[0], amplifiedChance(truth.testAngle(0, 1), 1)
	if math.Abs(got-want) > groverTolerance {
		return fmt.Errorf("after a Grover step the trace circuit succeeds with chance %.9g, not %.9g", got, want)
	}
	return nil
}
