package amplitude

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/internal/ideal"
	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

const (
	source = "Brassard, Høyer, Mosca and Tapp, quant-ph/0005055"
	// maxSteps keeps the error of one call within what doubles can give.
	maxSteps = 1 << 40
)

var (
	vectorInput    = spec.Input{Name: "vector", Kind: spec.VectorFile, Help: "the vector v"}
	amplitudeInput = spec.Input{Name: "amplitude", Kind: spec.Text, Help: "sin θ, with which preparing v succeeds (0.2)"}
)

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	opts := spec.Options{Eps: 1e-4}
	return []spec.Generator{{
		Name: "amplify", Summary: "amplitude amplification",
		Map:      "Prepares v with amplitude sin θ, and with k Grover steps takes that to sin (2k+1)θ.",
		Ancillas: "The run has succeeded if the port \"block\" ends in zero.", Source: source,
		Inputs: []spec.Input{vectorInput, amplitudeInput, {Name: "steps", Kind: spec.Text, Help: "k (the best)"}},
		Build:  buildAmplified, CostSizes: []int{4, 64, 1024},
		Checks: []spec.Request{{Options: opts, Size: 4}, {Options: opts, Size: 3, Values: map[string]string{"steps": "1"}}},
	}, {
		Name: "amplitude-estimation", Summary: "amplitude or norm estimation, into a register",
		Map: "Prepares v with amplitude sin θ, and writes into the port \"value\" a y for which θ is near π(y+½)/2^(bits+1).",
		Ancillas: "The other ports stay entangled with the value. " +
			"The contract covers the part in which the port \"block\" ends in zero.",
		Source: source,
		Inputs: []spec.Input{vectorInput, amplitudeInput, operand.BitsInput},
		Build:  buildEstimation, CostSizes: []int{4, 64, 1024},
		Checks: []spec.Request{{Options: opts, Size: 2}, {Options: opts, Size: 3, Values: map[string]string{"bits": "2"}}},
	}}
}

// example is a unit vector, and the angle with which its preparation succeeds.
type example struct {
	unit  []float64
	angle float64
}

func readExample(r *operand.Reader) example {
	v := r.Vector("vector", r.Size)
	amplitude := r.Number("amplitude", func() float64 { return 0.2 })
	if !(amplitude > 1.0/maxSteps && amplitude <= 1) {
		r.Fail("the amplitude %g is not above 2^-40 and at most 1", amplitude)
		amplitude = 1
	}
	norm := floats.Norm(v, 2)
	if !(norm > 0) || math.IsInf(norm, 0) {
		r.Fail("the vector's norm is %g", norm)
	}
	return example{floats.ScaleTo(make([]float64, len(v)), 1/norm, v), math.Asin(amplitude)}
}

// state prepares the vector, and beside it one block qubit.
func (x example) state(r *operand.Reader, fraction float64) (State, error) {
	if r.Err != nil {
		return State{}, r.Err
	}
	vector, err := stateprep.New(x.unit, "multiplexed", r.Share(fraction/2))
	if err != nil {
		return State{}, err
	}
	coin, err := stateprep.New([]float64{math.Sin(x.angle), math.Cos(x.angle)}, "multiplexed", r.Share(fraction/2))
	if err != nil {
		return State{}, err
	}
	b := ir.NewBuilder("heralded state")
	data, block := b.Port(spec.DataPort, vector.DataQubits()), b.Port(spec.BlockPort, 1)
	b.Call(vector.Routine, data, ir.Qubits{})
	b.Call(coin.Routine, block, ir.Qubits{})
	return State{Routine: b.Build(), Alpha: 1 / math.Sin(x.angle), Eps: vector.Eps + coin.Eps}, nil
}

func buildAmplified(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	x := readExample(r)
	steps := r.Integer("steps", Steps(math.Sin(x.angle)), 0, maxSteps)
	calls := float64(2*steps + 1)
	state, err := x.state(r, 0.99/calls)
	if err != nil {
		return spec.Circuit{}, err
	}
	amplified := Amplify(state, steps)
	claimed := spec.RealAmplitudes(floats.ScaleTo(make([]float64, len(x.unit)), math.Sin(calls*x.angle), x.unit))
	return spec.Circuit{Routine: amplified.Routine, Contract: spec.Contract{
		Ports: []string{spec.DataPort}, Inputs: 1, Heralded: true, Eps: amplified.Eps,
		Column: func(int) []spec.Amplitude { return claimed },
	}}, nil
}

func buildEstimation(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	x := readExample(r)
	bits := r.Bits()
	calls := math.Ldexp(1, bits+2) - 1
	state, err := x.state(r, 0.5/calls)
	if err != nil {
		return spec.Circuit{}, err
	}
	column := func(int) []spec.Amplitude {
		var amplitudes []spec.Amplitude
		for outcome := range uint64(2) << bits {
			weight := ideal.Success(x.angle, outcome, bits)
			for i, entry := range x.unit {
				index := outcome | uint64(i)<<(bits+1)
				amplitudes = append(amplitudes, spec.Amplitude{Index: index, Value: weight * complex(entry, 0)})
			}
		}
		return amplitudes
	}
	eps := r.Share(0.49).Eps
	return spec.Circuit{Routine: EstimateCoherently(state, bits, 1, eps), Contract: spec.Contract{
		Ports: []string{ValuePort, SidePort, spec.DataPort}, Inputs: 1, Heralded: true,
		Eps: eps + calls*state.Eps, Column: column,
	}}, nil
}
