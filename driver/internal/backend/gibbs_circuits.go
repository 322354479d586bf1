package backend

import (
	"context"
	"math"

	"qcompile/driver/internal/linalg"
	"qcompile/ir"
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

func (e *Ensemble) encode(a *linalg.Sparse, eps float64) (spec.BlockEncoding, error) {
	if entries, diagonal := a.Diagonal(); diagonal {
		return gibbs.EncodeDiagonal(entries, e.backend.Encoding, e.backend.options(eps))
	}
	return blockenc.New(a, e.backend.Encoding, e.backend.options(eps))
}

func (e *Ensemble) encodedObservables(eps float64) ([]spec.BlockEncoding, error) {
	return remember(&e.circuits.observables, eps, func() (encodings []spec.BlockEncoding, err error) {
		e.backend.Ledger.Allow("observable's block-encoding", eps)
		encodings = make([]spec.BlockEncoding, len(e.observables))
		for j := 0; j < len(encodings) && err == nil; j++ {
			encodings[j], err = e.encode(e.observables[j], eps)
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
	encoding, err := e.encode(h, recipe.Encoding.Eps)
	if err != nil {
		return amplitude.State{}, err
	}
	return recipe.Build(ctx, encoding, b.Kind == Model && recipe.Calls > maxCountedPhases)
}
