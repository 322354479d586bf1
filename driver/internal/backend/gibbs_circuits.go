package backend

import (
	"context"
	"fmt"
	"math"

	"qcompile/driver/internal/linalg"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/spec"
)

const (
	// boundStepsPerOctave is how finely a Hamiltonian's normalisation is rounded up,
	// so that polynomials and their synthesised phases repeat.
	boundStepsPerOctave = 4
	// entryStepsPerOctave is how finely the numbers of nonzeros of two Hamiltonians
	// must agree for one count to serve both.
	entryStepsPerOctave = 8
	// gibbsEpsBase spaces the errors that circuits are built to.
	gibbsEpsBase = 4
	// The Gibbs state gets stateShare of a circuit's error. The observable and the
	// phase gradient each get half of the rest.
	stateShare = 0.75
	// groverTolerance is what rounding may add to the chance after a Grover step.
	groverTolerance = 1e-9
)

// gibbsShape is what the cost of a Hamiltonian's circuits depends on.
type gibbsShape struct {
	bound, eps float64
	entries    int
}

func (s gibbsShape) extras() float64 { return s.eps * (1 - stateShare) / 2 }

func (e *Ensemble) shapeOf(h *linalg.Sparse, eps float64) (gibbsShape, error) {
	shape := gibbsShape{eps: roundDown(eps, gibbsEpsBase)}
	if e.diagonal {
		return shape, nil
	}
	alpha, _, err := e.normalization(h)
	shape.bound = math.Exp2(math.Ceil(boundStepsPerOctave*math.Log2(max(alpha, gibbs.MinEnergy))) / boundStepsPerOctave)
	shape.bound = max(shape.bound, alpha)
	shape.entries = int(entryStepsPerOctave * math.Log2(float64(h.NonZeros())))
	return shape, err
}

// gibbsCircuits holds the parts of circuits that many requests share.
type gibbsCircuits struct {
	recipes map[gibbsShape]gibbs.Recipe
	// observables and tests are keyed by their error.
	observables map[float64][]spec.BlockEncoding
	tests       map[float64][]*ir.Routine
	// groverChecked is whether a Grover step has been simulated.
	groverChecked bool
}

// remember returns a map's entry, which it builds if it must.
func remember[K comparable, V any](known *map[K]V, key K, build func() (V, error)) (V, error) {
	if value, ok := (*known)[key]; ok {
		return value, nil
	}
	value, err := build()
	if err == nil {
		if *known == nil {
			*known = map[K]V{}
		}
		(*known)[key] = value
	}
	return value, err
}

func (e *Ensemble) recipe(ctx context.Context, shape gibbsShape) (gibbs.Recipe, error) {
	shape.entries = 0
	return remember(&e.circuits.recipes, shape, func() (gibbs.Recipe, error) {
		recipe, err := gibbs.NewRecipe(ctx, shape.bound, e.backend.options(stateShare*shape.eps))
		if err == nil {
			e.backend.Ledger.Allow("Hamiltonian's block-encoding, each call", recipe.Encoding.Eps)
		}
		return recipe, err
	})
}

// encode block-encodes a matrix. On circuits it simulates the encoding, and fails
// unless that holds the matrix.
func (e *Ensemble) encode(ctx context.Context, a *linalg.Sparse, eps float64, check bool) (encoding spec.BlockEncoding, err error) {
	b := e.backend
	if entries, diagonal := a.Diagonal(); diagonal {
		encoding, err = gibbs.EncodeDiagonal(entries, b.Encoding, b.options(eps))
	} else {
		encoding, err = blockenc.New(a, b.Encoding, b.options(eps))
	}
	if err == nil && check {
		err = b.Check(ctx, encoding.Claiming(a))
	}
	return encoding, err
}

func (e *Ensemble) encodedObservables(ctx context.Context, eps float64) ([]spec.BlockEncoding, error) {
	return remember(&e.circuits.observables, eps, func() (encodings []spec.BlockEncoding, err error) {
		e.backend.Ledger.Allow("observable's block-encoding", eps)
		encodings = make([]spec.BlockEncoding, len(e.observables))
		for j := 0; j < len(encodings) && err == nil; j++ {
			encodings[j], err = e.encode(ctx, e.observables[j], eps, e.backend.Kind != Model)
		}
		return encodings, err
	})
}

// maxCountedPhases is the highest degree at which the model finds real phases
// for a circuit that it only counts.
const maxCountedPhases = 1 << 16

// state builds the Gibbs state of a Hamiltonian.
func (e *Ensemble) state(ctx context.Context, h *linalg.Sparse, shape gibbsShape) (amplitude.State, error) {
	b := e.backend
	b.Ledger.Allow("Gibbs state", stateShare*shape.eps)
	if e.diagonal {
		b.Assume("A linear program's Gibbs state loads a rotation for each entry, whose angle is the classical exponential of that entry.")
		energies, _ := h.Diagonal()
		return gibbs.Diagonal(energies, b.Encoding, b.options(stateShare*shape.eps))
	}
	recipe, err := e.recipe(ctx, shape)
	if err != nil {
		return amplitude.State{}, err
	}
	encoding, err := e.encode(ctx, h, recipe.Encoding.Eps, b.Kind != Model)
	if err != nil {
		return amplitude.State{}, err
	}
	return recipe.Build(ctx, encoding, b.Kind == Model && recipe.Calls > maxCountedPhases)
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
		encodings, err := e.encodedObservables(ctx, eps)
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
	encodings, err := e.encodedObservables(ctx, shape.extras())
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

// simulationSeconds predicts how long the circuit back end takes over one Gibbs
// state whose polynomial makes the given number of calls.
func (e *Ensemble) simulationSeconds(calls int64) float64 {
	side := math.Exp2(float64(spec.IndexQubits(e.dim)))
	if e.diagonal {
		return 1e-4 * side * float64(len(e.observables))
	}
	return 1e-5*math.Pow(side, 4) + float64(calls)*(1e-4+1e-8*math.Pow(side, 5))
}
