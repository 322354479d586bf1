package problems

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// maxGenerated bounds the size of a generated dense instance.
const maxGenerated = 2_000

// TinyLP returns a linear program small enough to solve gate by gate: minimise
// x + 2y subject to x + y = 1 and x, y ≥ 0. Its optimum is 1, at (1, 0).
func TinyLP() *ConeProgram {
	program := &ConeProgram{Name: "tiny LP", A: mat.NewDense(1, 2, []float64{1, 1}), B: []float64{1}, C: []float64{1, 2}, Cones: []int{1, 1}}
	program.origin = program.ownOrigin()
	program.origin.model.Names, program.origin.model.DualNames = []string{"x", "y"}, []string{"total"}
	return program
}

// RandomConeProgram returns a program with normally distributed constraints,
// built around strictly feasible primal and dual points so that it has an
// optimum. Cones of size 1 make it a linear program.
func RandomConeProgram(cones []int, equations int, seed uint64) (*ConeProgram, error) {
	variables := 0
	for _, size := range cones {
		if size < 1 || size > maxGenerated-variables {
			return nil, invalid("", "the cones must have positive sizes that sum to at most %d", maxGenerated)
		}
		variables += size
	}
	if equations < 1 || equations > variables {
		return nil, invalid("", "%d variables allow from 1 to %d equations, not %d", variables, variables, equations)
	}
	random := newRandom(seed, exampleStream)
	interiorPoint := func() (point []float64) {
		for _, size := range cones {
			v := normalVector(random, size)
			v[0] = floats.Norm(v[1:], 2) + 0.5 + random.Float64()
			point = append(point, v...)
		}
		return point
	}
	entries := normalVector(random, equations*variables)
	floats.Scale(1/math.Sqrt(float64(variables)), entries)
	program := &ConeProgram{Name: "random cone program", A: mat.NewDense(equations, variables, entries), C: interiorPoint(), Cones: slices.Clone(cones)}
	x := interiorPoint()
	for row := range slices.Chunk(entries, variables) {
		program.B = append(program.B, floats.Dot(row, x))
		floats.AddScaled(program.C, random.NormFloat64(), row)
	}
	program.origin = program.ownOrigin()
	return program, nil
}

// RandomLinearSystem returns a well-conditioned system: the identity plus a
// random matrix of Frobenius norm one half, and a normal right-hand side.
func RandomLinearSystem(dimension int, seed uint64) (*LinearSystem, error) {
	if dimension < 1 || dimension > maxGenerated {
		return nil, invalid("", "a generated system needs a dimension from 1 to %d, not %d", maxGenerated, dimension)
	}
	random := newRandom(seed, exampleStream)
	entries := normalVector(random, dimension*dimension)
	floats.Scale(0.5/floats.Norm(entries, 2), entries)
	for i := range dimension {
		entries[i*dimension+i]++
	}
	return &LinearSystem{
		Name: fmt.Sprintf("random system of dimension %d", dimension),
		A:    mat.NewDense(dimension, dimension, entries), B: normalVector(random, dimension),
	}, nil
}
