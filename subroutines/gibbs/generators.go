package gibbs

import (
	"context"
	"math"
	"strconv"
	"sync"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/internal/ideal"
	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/spec"
)

const source = "van Apeldoorn, Gilyén, Gribling and de Wolf, arXiv:1705.01843"

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	hamiltonian := func(more ...spec.Input) []spec.Input {
		return append([]spec.Input{
			{Name: "matrix", Kind: spec.MatrixFile, Help: "the symmetric H, which is shifted until its least eigenvalue is 1"},
			{Name: "diagonal", Kind: spec.VectorFile, Help: "in place of --matrix, the entries of a diagonal H, as for a linear program"},
			operand.EncodingInput, operand.PhasesInput,
		}, more...)
	}
	opts, sizes := spec.Options{Eps: 1e-2}, []int{4, 16, 64}
	diagonal := func(entries ...float64) map[string][]float64 { return map[string][]float64{"diagonal": entries} }
	return []spec.Generator{{
		Name: "gibbs", Summary: "a purified Gibbs state",
		Map:      "Takes zero to Σ e^(−H/2)|i⟩|i⟩/α on the ports \"data\" and \"copy\". A diagonal H has no copy.",
		Ancillas: "The run has succeeded if the port \"block\" ends in zero.", Source: source,
		Inputs: hamiltonian(), Build: buildState, CostSizes: sizes,
		Checks: []spec.Request{
			{Options: opts, Size: 2}, {Options: opts, Size: 3},
			{Options: opts, Vectors: diagonal(0.5, -1, 2, 0, 0.3)},
			{Options: opts, Vectors: diagonal(1, 0, 3), Values: map[string]string{"encoding": "lookup"}},
		},
	}, {
		Name: "trace", Summary: "the circuit whose chance of success gives Tr(Aρ) for a Gibbs state",
		Map: "Prepares the Gibbs state, with chance p, and tests A on it: the port \"block\" ends in zero with chance p·(1 + Tr(Aρ)/α)/2.",
		Ancillas: "The port \"observable\" may end in any state. " +
			"The contract covers the part where it is zero, in which (I + A/α)/2 has been applied.",
		Source: source,
		Inputs: hamiltonian(spec.Input{Name: "observable", Kind: spec.MatrixFile, Help: "the symmetric A"}),
		Build:  buildTrace, CostSizes: sizes,
		Checks: []spec.Request{{Options: opts, Size: 2}, {Options: opts, Vectors: diagonal(0.5, -1, 2)}},
	}, {
		Name: "trace-search", Summary: "one attempt of the search over traces that the 2-sparse oracle makes",
		Map: "Estimates Tr(±Aρ) coherently, for a superposition of seeded random observables A in the port \"data\", " +
			"and amplifies those whose estimate is below a threshold of their own.",
		Ancillas: "The attempt has succeeded if the port \"block\" is zero. " +
			"The contract covers the part in which the ports \"inner\" and \"observable\" are zero too.",
		Source: source,
		Inputs: hamiltonian(
			spec.Input{Name: "observables", Kind: spec.Text, Help: "how many there are (2)"}, operand.BitsInput, operand.StepsInput),
		Build: buildSearch, CostSizes: []int{4, 16},
		Checks: []spec.Request{
			{Options: opts, Vectors: diagonal(0, 0.7), Values: map[string]string{"bits": "1"}},
			{Options: opts, Vectors: diagonal(0, 1, 0.2), Values: map[string]string{"bits": "2", "steps": "0", "observables": "3"}},
		},
	}}
}

// example is a Gibbs state built from a request, and what it should be.
type example struct {
	*operand.Reader
	state    amplitude.State
	dim      int
	diagonal bool
	// success returns the amplitudes that the state should have, with a column for
	// each value of its copy.
	success func() *mat.Dense
}

// readExample builds the state with the given fraction of the error.
func readExample(r *operand.Reader, fraction float64) (*example, error) {
	x := &example{Reader: r, diagonal: len(r.Vectors["diagonal"]) > 0}
	build := x.buildPurified
	if x.diagonal {
		build = x.buildDiagonal
	}
	root, err := build(fraction)
	x.success = sync.OnceValue(func() *mat.Dense {
		success := root()
		success.Scale(1/x.state.Alpha, success)
		return success
	})
	return x, err
}

func (x *example) buildDiagonal(fraction float64) (root func() *mat.Dense, err error) {
	if x.Matrices["matrix"] != nil {
		x.Fail("give --matrix or --diagonal, not both")
	}
	if x.Alpha(mat.NewDense(1, 1, []float64{1})); x.Err != nil {
		return nil, x.Err
	}
	given := mat.NewVecDense(len(x.Vectors["diagonal"]), x.Vectors["diagonal"])
	x.dim = given.Len()
	energies, roots, lowest := make([]float64, x.dim), mat.NewDense(x.dim, 1, nil), mat.Min(given)
	for i := range energies {
		energies[i] = given.AtVec(i) - lowest + MinEnergy
		roots.Set(i, 0, math.Exp(-energies[i]/2))
	}
	x.state, err = Diagonal(energies, x.Encoding(), x.Share(fraction))
	return func() *mat.Dense { return roots }, err
}

func (x *example) buildPurified(fraction float64) (root func() *mat.Dense, err error) {
	h, countingOnly := x.Symmetric("matrix", x.Size), x.CountingOnly()
	x.dim = h.SymmetricDim()
	values, _ := operand.Eigen(h)
	for i := range x.dim {
		h.SetSym(i, i, h.At(i, i)-values[0]+MinEnergy)
	}
	alpha := x.Alpha(h)
	if x.Err != nil {
		return nil, x.Err
	}
	recipe, err := NewRecipe(context.Background(), max(alpha, MinEnergy), x.Share(fraction))
	if err != nil {
		return nil, err
	}
	e, err := x.Encode(h, recipe.Encoding.Eps/x.Eps)
	if err != nil {
		return nil, err
	}
	x.state, err = recipe.Build(context.Background(), e, countingOnly)
	return func() *mat.Dense { return operand.Function(h, func(e float64) float64 { return math.Exp(-e / 2) }) }, err
}

// observable is an encoded A.
type observable struct {
	spec.BlockEncoding
	matrix mat.Matrix
}

// observable reads or makes up an A. For a diagonal state only its diagonal counts.
func (x *example) observable(name string, fraction float64) (observable, error) {
	a := x.Symmetric(name, x.dim)
	if n := a.SymmetricDim(); n != x.dim {
		x.Fail("the observable is %d×%d, and the Hamiltonian %d×%d", n, n, x.dim, x.dim)
	}
	if !x.diagonal || x.Err != nil {
		e, err := x.Encode(a, fraction)
		return observable{e, a}, err
	}
	var diagonal mat.DiagDense
	diagonal.DiagFrom(a)
	e, err := EncodeDiagonal(diagonal.RawBand().Data, x.Encoding(), x.Share(fraction))
	return observable{e, &diagonal}, err
}

// tested returns the amplitudes that a test of sign·A should leave where its
// ancillas are zero, and the whole chance that it succeeds.
func (x *example) tested(a observable, sign float64) (amplitudes *mat.Dense, chance float64) {
	var applied, overlap mat.Dense
	applied.Mul(a.matrix, x.success())
	applied.Scale(sign/a.Alpha, &applied)
	applied.Add(&applied, x.success())
	applied.Scale(0.5, &applied)
	overlap.MulElem(&applied, x.success())
	return &applied, mat.Sum(&overlap)
}

func claim(state amplitude.State, ports []string, column func() []spec.Amplitude) spec.Circuit {
	column = sync.OnceValue(column)
	return spec.Circuit{Routine: state.Routine, Contract: spec.Contract{
		Ports: ports, Inputs: 1, Heralded: true, Eps: state.Eps, Column: func(int) []spec.Amplitude { return column() },
	}}
}

func claimMatrix(state amplitude.State, amplitudes func() *mat.Dense) spec.Circuit {
	circuit := claim(state, []string{spec.DataPort, CopyPort}, func() []spec.Amplitude {
		var marked ideal.Marked
		marked.AddMatrix(0, 0, 1, amplitudes())
		return marked.Amplified(0)
	})
	circuit.Contract.Alpha = state.Alpha
	return circuit
}

func buildState(request spec.Request) (spec.Circuit, error) {
	x, err := readExample(operand.Read(request), 1)
	if err != nil {
		return spec.Circuit{}, err
	}
	return claimMatrix(x.state, x.success), nil
}

func buildTrace(request spec.Request) (spec.Circuit, error) {
	x, err := readExample(operand.Read(request), 0.75)
	if err != nil {
		return spec.Circuit{}, err
	}
	a, err := x.observable("observable", 0.24)
	if err != nil {
		return spec.Circuit{}, err
	}
	state, err := Trace(x.state, a.BlockEncoding)
	if err != nil {
		return spec.Circuit{}, err
	}
	state.Alpha = a.Alpha
	return claimMatrix(state, func() *mat.Dense {
		amplitudes, _ := x.tested(a, 1)
		return amplitudes
	}), nil
}

func buildSearch(request spec.Request) (spec.Circuit, error) {
	if request.Size == 0 && request.Matrices["matrix"] == nil && request.Vectors["diagonal"] == nil {
		// With no data, the example is a linear program's, which is small enough to simulate.
		request.Vectors = map[string][]float64{"diagonal": {0, 1}}
	}
	r := operand.Read(request)
	precision, steps := minimum.Precision{Bits: r.Bits(), Copies: 1}, r.Steps()
	observables := make([]observable, r.Integer("observables", 2, 1, operand.MaxSize))
	share := 0.33 / float64(2*steps+1)
	x, err := readExample(r, share/precision.Calls())
	if err != nil {
		return spec.Circuit{}, err
	}
	encodings := make([]spec.BlockEncoding, len(observables))
	for j := range observables {
		if observables[j], err = x.observable(strconv.Itoa(j), share/precision.Calls()); err != nil {
			return spec.Circuit{}, err
		}
		encodings[j] = observables[j].BlockEncoding
	}
	thresholds := make([]uint64, 2*len(observables))
	for index := range thresholds {
		thresholds[index] = 1<<(precision.Bits-1) + uint64(index%3) - 1
	}
	state, err := Search(x.state, encodings, thresholds, precision, r.Share(share))
	if err != nil {
		return spec.Circuit{}, err
	}
	ports := []string{amplitude.ValuePort, amplitude.SidePort, spec.DataPort, minimum.SystemPort, CopyPort}
	return claim(amplitude.Amplify(state, steps), ports, func() []spec.Amplitude {
		return x.marked(observables, thresholds, precision.Bits).Amplified(steps)
	}), nil
}

// marked returns the part of a search's state that is below the thresholds.
func (x *example) marked(observables []observable, thresholds []uint64, bits int) ideal.Marked {
	var marked ideal.Marked
	candidates, indexQubits := float64(len(thresholds)), 1+spec.IndexQubits(len(observables))
	for index, threshold := range thresholds {
		amplitudes, chance := x.tested(observables[index/2], float64(1-2*(index%2)))
		if chance <= 0 {
			// The test never succeeds, so only its weight counts.
			amplitudes.Zero()
			chance = math.SmallestNonzeroFloat64
		}
		angle := math.Asin(math.Sqrt(min(chance, 1)))
		for outcome := range ideal.Below(threshold, bits) {
			marked.Weight += ideal.Chance(ideal.Outcomes(angle, outcome, bits)) / candidates
			scale := ideal.Success(angle, outcome, bits) / complex(math.Sqrt(chance*candidates), 0)
			marked.AddMatrix(outcome|uint64(index)<<(bits+1), bits+1+indexQubits, scale, amplitudes)
		}
	}
	return marked
}
