package spec

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/ir"
)

// Amplitude is one entry of a sparse vector.
type Amplitude struct {
	Index uint64
	Value complex128
}

// Contract states what a circuit does, as a matrix. Registers that it does not
// name start in zero and end in zero; Borrowed ports end as they start.
type Contract struct {
	// Ports names the registers that index the matrix, least significant first.
	Ports []string
	// Inputs is the number of basis states, from 0 on, that the claim covers.
	Inputs int
	// Column returns the state that basis state j becomes, global phase included.
	// It is computed from the generator's input, never from the circuit.
	Column func(j int) []Amplitude
	// Heralded is whether the claim covers only the part of the state in which
	// the other registers end in zero. Otherwise that part is all of it.
	Heralded bool
	// MinSuccess, if not 0, makes the claim one of direction: the heralded part
	// has at least this probability, and once normalised is the column.
	MinSuccess float64
	// Eps bounds the distance from the claim, in operator norm.
	Eps float64
	// Alpha is a block-encoding's normalisation, and otherwise 0.
	Alpha float64
}

// Circuit is a routine with its contract.
type Circuit struct {
	Routine  *ir.Routine
	Contract Contract
}

// Claiming returns the block-encoding under the claim that it encodes a.
func (e BlockEncoding) Claiming(a mat.Matrix) Circuit {
	rows, cols := a.Dims()
	column := func(j int) []Amplitude {
		values := make([]float64, rows)
		for i := range values {
			values[i] = a.At(i, j) / e.Alpha
		}
		return RealAmplitudes(values)
	}
	return Circuit{e.Routine, Contract{
		Ports: []string{DataPort}, Inputs: cols, Column: column, Heralded: true, Eps: e.Eps, Alpha: e.Alpha,
	}}
}

// Claiming returns the preparation under the claim that it prepares v, normalised.
func (p StatePrep) Claiming(v []float64) Circuit {
	column := func(int) []Amplitude {
		return RealAmplitudes(floats.ScaleTo(make([]float64, len(v)), 1/floats.Norm(v, 2), v))
	}
	return Circuit{p.Routine, Contract{Ports: []string{DataPort}, Inputs: 1, Column: column, Eps: p.Eps}}
}

// RealAmplitudes returns the entries of v that are not zero.
func RealAmplitudes(v []float64) []Amplitude {
	var amplitudes []Amplitude
	for i, x := range v {
		if x != 0 {
			amplitudes = append(amplitudes, Amplitude{uint64(i), complex(x, 0)})
		}
	}
	return amplitudes
}
