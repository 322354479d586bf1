package driver

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"qcompile/ir"
	"qcompile/passes"
	"qcompile/subroutines/spec"
)

// Variant says which form of a circuit to compile. The zero value is the plain
// form, optimised.
type Variant struct {
	// Controlled adds a first port, "control".
	Controlled bool
	// Unitary uncomputes by gates, and never by measurement.
	Unitary bool
	// NoOptimize only lowers the circuit.
	NoOptimize bool
}

// Circuit is a circuit in Clifford+T. It is the one to count, emit and simulate.
type Circuit struct {
	// Circuit is the compiled routine and its contract, whose error is the whole
	// circuit's. The contract of a circuit from a file has no Column.
	spec.Circuit
	// Source is the routine before the passes, and Passes is how they were run.
	Source *ir.Routine
	Passes passes.Options
	// Style is the construction, if the generator has several.
	Style string

	// generated is the source before it gained a gradient, prepared within gradientEps.
	generated   spec.Circuit
	gradientEps float64
}

// gradientShare is the part of the error that goes to preparing a phase gradient.
// The cost of each part grows as the logarithm of its share, and the gradient is
// the smaller.
const gradientShare = 0.25

// generatedEffort is the optimiser's effort on generated circuits.
const generatedEffort = 1

// Build generates a circuit and compiles it. The request's error bounds the whole
// circuit, phase gradient included, unless it is below what the generator can
// reach: the contract has the bound that holds. With no style in the request, the
// one whose count is least for the request's objective is chosen.
func Build(ctx context.Context, generator spec.Generator, request spec.Request, variant Variant) (*Circuit, error) {
	if err := request.Check(); err != nil {
		return nil, err
	}
	switch {
	case request.Style == "" && len(generator.Styles) > 0:
		return buildCheapest(ctx, generator, request, variant)
	case request.Style != "" && !slices.Contains(generator.Styles, request.Style):
		return nil, fmt.Errorf("%s has no style %q: choose from %s", generator.Name, request.Style, strings.Join(generator.Styles, ", "))
	}
	generated, err := generate(generator, request)
	if err != nil {
		return nil, err
	}
	circuit, err := Compile(ctx, generated, request.Options, variant)
	if err != nil {
		return nil, err
	}
	circuit.Style = request.Style
	return circuit, nil
}

// generate runs a generator, leaving a share of the error if the circuit needs a gradient.
func generate(generator spec.Generator, request spec.Request) (spec.Circuit, error) {
	circuit, err := generator.Build(request)
	bodyEps := max((1-gradientShare)*request.Eps, spec.MinEps)
	if err != nil || !circuit.Routine.NeedsGradient() || circuit.Contract.Eps <= bodyEps {
		return circuit, err
	}
	request.Eps = bodyEps
	return generator.Build(request)
}

// Compile takes a generated circuit to Clifford+T. If it needs a phase gradient,
// that is prepared within a quarter of the options' error, which the contract gains.
func Compile(ctx context.Context, generated spec.Circuit, options spec.Options, variant Variant) (*Circuit, error) {
	if variant.Controlled {
		if !generated.Routine.Invertible() {
			return nil, fmt.Errorf("%s measures, and has no controlled form", generated.Routine.Name())
		}
		generated = controlled(generated)
	}
	steps := passes.Options{Unitary: variant.Unitary, MinimizeDepth: options.Minimize == spec.TDepth}
	if !variant.NoOptimize {
		steps.Effort = generatedEffort
	}
	return compileWith(ctx, generated, gradientShare*options.Eps, steps)
}

// Lower takes a circuit that has no contract, such as one from a file, to
// Clifford+T within eps. It optimises nothing, so the counts are the circuit's own.
func Lower(ctx context.Context, r *ir.Routine, eps float64, variant Variant) (*Circuit, error) {
	if err := (spec.Options{Eps: eps}).Check(); err != nil {
		return nil, err
	}
	if variant.Controlled {
		if !r.Invertible() {
			return nil, fmt.Errorf("%s measures, and has no controlled form", r.Name())
		}
		r = r.Controlled()
	}
	return compileWith(ctx, spec.Circuit{Routine: r, Contract: spec.Contract{Eps: eps}}, 0, passes.Options{Eps: eps, Unitary: variant.Unitary})
}

func compileWith(ctx context.Context, generated spec.Circuit, gradientEps float64, options passes.Options) (*Circuit, error) {
	source := withGradient(generated, gradientEps)
	compiled, err := passes.Compile(ctx, source.Routine, options)
	if err != nil {
		return nil, err
	}
	return &Circuit{
		Circuit: spec.Circuit{Routine: compiled, Contract: source.Contract}, Source: source.Routine, Passes: options,
		generated: generated, gradientEps: gradientEps,
	}, nil
}

// withGradient supplies the phase gradient, if the circuit needs one, and adds eps to its bound.
func withGradient(circuit spec.Circuit, eps float64) spec.Circuit {
	if !circuit.Routine.NeedsGradient() {
		return circuit
	}
	circuit.Contract.Eps += eps
	if success := circuit.Contract.MinSuccess; success > 0 {
		// Normalising the heralded part magnifies an error.
		eps *= math.Sqrt(success) / 2
	}
	circuit.Routine = ir.SupplyGradient(circuit.Routine, eps)
	return circuit
}

// controlled returns a circuit's controlled form, under a contract whose least
// significant qubit is the control.
func controlled(plain spec.Circuit) spec.Circuit {
	circuit := spec.Circuit{Routine: plain.Routine.Controlled(), Contract: plain.Contract}
	if plain.Contract.Column == nil {
		return circuit
	}
	circuit.Contract.Ports = append([]string{circuit.Routine.Ports()[0].Name}, plain.Contract.Ports...)
	circuit.Contract.Inputs = 2 * min(plain.Contract.Inputs, math.MaxInt/2)
	circuit.Contract.Column = func(j int) []spec.Amplitude {
		if j%2 == 0 {
			return unchanged(j)
		}
		column := slices.Clone(plain.Contract.Column(j / 2))
		for i := range column {
			column[i].Index = 2*column[i].Index + 1
		}
		return column
	}
	return circuit
}

// unchanged returns column j of the identity.
func unchanged(j int) []spec.Amplitude { return []spec.Amplitude{{Index: uint64(j), Value: 1}} }
