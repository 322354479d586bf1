package minimum

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/internal/ideal"
	"qcompile/subroutines/internal/operand"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// madeUpWidth is the width of the words in a table that is made up.
const madeUpWidth = 8

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	opts := spec.Options{Eps: 1e-3}
	threshold := spec.Input{Name: "threshold", Kind: spec.Text, Help: "the value to get below (half the range)"}
	return []spec.Generator{{
		Name: "minimum", Summary: "one attempt of Dürr and Høyer's minimum finding",
		Map:      "Amplifies the addresses, in the port \"data\", whose words are below a threshold.",
		Ancillas: "The port \"value\" holds the word. The attempt has succeeded if the port \"block\" is zero.",
		Source:   "Dürr and Høyer, quant-ph/9607014",
		Inputs:   []spec.Input{{Name: "data", Kind: spec.WordsFile, Help: "the table's words"}, threshold, operand.StepsInput},
		Build:    buildTableSearch, CostSizes: []int{16, 256, 4096},
		Checks: []spec.Request{
			{Options: opts, Words: map[string][]uint64{"data": {9, 3, 12, 7, 15, 8, 11, 10}}},
			{Options: opts, Words: map[string][]uint64{"data": {5, 6, 1, 7, 4}}, Values: map[string]string{"steps": "2"}},
		},
	}, {
		Name: "min-eigenvalue", Summary: "one attempt of generalised minimum finding, for a least eigenvalue",
		Map: "Estimates the eigenvalues α·sin θ of a positive semidefinite matrix, as a y with θ near π(y+½)/2^(bits+1), " +
			"and amplifies the eigenvectors whose y is below a threshold.",
		Ancillas: "The port \"value\" holds y. The attempt has succeeded if the port \"block\" is zero. " +
			"The contract covers the part in which the port \"inner\" is zero too.",
		Source: "van Apeldoorn, Gilyén, Gribling and de Wolf, arXiv:1705.01843",
		Inputs: []spec.Input{
			{Name: "matrix", Kind: spec.MatrixFile, Help: "the matrix"},
			threshold, operand.StepsInput, operand.BitsInput, operand.EncodingInput,
		},
		Build: buildEigenvalueSearch, CostSizes: []int{4, 16, 64},
		Checks: []spec.Request{
			{Options: opts, Size: 2, Values: map[string]string{"bits": "2", "threshold": "1"}},
			{Options: opts, Size: 3, Values: map[string]string{"bits": "1", "steps": "0"}},
		},
	}}
}

func buildTableSearch(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	table := qram.Table{Words: r.Words["data"], Width: madeUpWidth}
	if len(table.Words) > 0 {
		table.Width = max(bits.Len64(slices.Max(table.Words)), 1)
	} else {
		random := r.Random("data")
		for range r.Size {
			table.Words = append(table.Words, random.Uint64N(1<<madeUpWidth))
		}
	}
	threshold, steps := readThreshold(r, min(table.Width, 62)), r.Steps()
	if r.Err != nil {
		return spec.Circuit{}, r.Err
	}
	source, err := Table(table, r.Share(1/float64(2*steps+1)))
	if err != nil {
		return spec.Circuit{}, err
	}
	width := spec.IndexQubits(len(table.Words))
	return search(source, threshold, steps, r.Minimize, []string{spec.DataPort, amplitude.ValuePort}, func() ideal.Marked {
		var marked ideal.Marked
		weight := 1 / float64(len(table.Words))
		for address, word := range table.Words {
			if word < threshold {
				marked.Weight += weight
				marked.Add(uint64(address)|word<<width, complex(math.Sqrt(weight), 0))
			}
		}
		return marked
	})
}

func readThreshold(r *operand.Reader, bits int) uint64 {
	return uint64(r.Integer("threshold", 1<<(bits-1), 0, 1<<bits))
}

func search(s Source, threshold uint64, steps int64, minimize spec.Objective, ports []string, marked func() ideal.Marked) (spec.Circuit, error) {
	state, err := Below(s, []uint64{threshold}, minimize)
	if err != nil {
		return spec.Circuit{}, err
	}
	state = amplitude.Amplify(state, steps)
	column := sync.OnceValue(func() []spec.Amplitude { return marked().Amplified(steps) })
	return spec.Circuit{Routine: state.Routine, Contract: spec.Contract{
		Ports: ports, Inputs: 1, Heralded: true, Eps: state.Eps, Column: func(int) []spec.Amplitude { return column() },
	}}, nil
}

func buildEigenvalueSearch(request spec.Request) (spec.Circuit, error) {
	r := operand.Read(request)
	h := r.Symmetric("matrix", r.Size)
	if r.Matrices["matrix"] == nil {
		var square mat.SymDense
		square.SymOuterK(1, h)
		h = &square
	}
	values, vectors := operand.Eigen(h)
	if values[0] < -operand.RankTolerance*math.Abs(values[len(values)-1]) {
		r.Fail("the matrix has the eigenvalue %.3g: add a multiple of the identity to make it positive semidefinite", values[0])
	}
	precision, steps := Precision{r.Bits(), 1}, r.Steps()
	threshold, share := readThreshold(r, precision.Bits), 0.49/float64(2*steps+1)
	e, err := r.Encode(h, share/precision.Calls())
	if err != nil {
		return spec.Circuit{}, err
	}
	source, err := Eigenvalues(e, precision, r.Share(share))
	if err != nil {
		return spec.Circuit{}, err
	}
	ports := []string{amplitude.ValuePort, amplitude.SidePort, spec.DataPort, CopyPort}
	return search(source, threshold, steps, r.Minimize, ports, func() ideal.Marked {
		var marked ideal.Marked
		n := float64(len(values))
		for outcome := range ideal.Below(threshold, precision.Bits) {
			for k, value := range values {
				// An eigenvector is the even mixture of the two that the walk turns by ±2θ.
				forward, backward := ideal.Outcomes(math.Asin(min(value/e.Alpha, 1)), outcome, precision.Bits)
				marked.Weight += ideal.Chance(forward, backward) / n
				var projector mat.Dense
				projector.Outer(1/math.Sqrt(n), vectors.ColView(k), vectors.ColView(k))
				marked.AddMatrix(outcome, precision.Bits+1, (forward+backward)/2, &projector)
			}
		}
		return marked
	})
}
