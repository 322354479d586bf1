package qlss

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Overlap returns the amplitude √p that the solver leaves on the solution, by
// following the walk with matrices. The encoded matrix, over its normalisation,
// is scaled, and rhs and solution are unit vectors.
func (s Adiabatic) Overlap(scaled *mat.Dense, rhs, solution []float64) float64 {
	return floats.Dot(solution, idealWalk(scaled, rhs, s.Kappa, s.Steps))
}

// idealWalk follows eqs 55 to 61 of Dalzell et al. with matrices, gate for gate as
// printed, and returns what the walk leaves in the solution's sector. It is what
// the circuits' contracts are checked against. The result is the same for every
// unitary that encodes the matrix, so the smallest one serves.
func idealWalk(scaled *mat.Dense, rhs []float64, kappa float64, steps int64) []float64 {
	// The state is a system vector for each value of these bits.
	const a1, a2, a3, a4, outside, sectors = 1, 2, 4, 8, 16, 32
	n := len(rhs)
	state := make([][]float64, sectors)
	for i := range state {
		state[i] = make([]float64, n)
	}
	copy(state[0], rhs)
	// each visits the sectors whose bits under mask are want.
	each := func(mask, want int, visit func(i int)) {
		for i := range sectors {
			if i&mask == want {
				visit(i)
			}
		}
	}
	mix := func(bit, mask, want int, cos, sin float64) {
		each(mask|bit, want, func(i int) {
			for k, low := range state[i] {
				high := state[i|bit][k]
				state[i][k], state[i|bit][k] = cos*low+sin*high, sin*low-cos*high
			}
		})
	}
	reflect := func(want int) {
		each(a1|a3|a4, a3|want, func(i int) { floats.AddScaled(state[i], -2*floats.Dot(rhs, state[i]), rhs) })
	}
	unitary := dilation(scaled)
	apply := func(m mat.Matrix, i int) {
		var out mat.VecDense
		out.MulVec(m, mat.NewVecDense(2*n, slices.Concat(state[i], state[i|outside])))
		state[i], state[i|outside] = out.RawVector().Data[:n], out.RawVector().Data[n:]
	}

	const half = math.Sqrt2 / 2
	for j := range steps {
		f := schedule(kappa, j+1, steps)
		cos, sin := (1-f)/math.Hypot(1-f, f), f/math.Hypot(1-f, f)
		mix(a3, 0, 0, half, half)
		reflect(a4)
		mix(a2, a4, 0, cos, sin)
		mix(a2, a4, a4, half, half)
		mix(a1, a2, 0, 1, 0)
		each(a1|a2|outside, a1|a2, func(i int) { apply(unitary, i) })
		each(a1|a2|outside, a2, func(i int) { apply(unitary.T(), i) })
		mix(a1, a2, a2, 0, 1)
		mix(a2, a4, a4, cos, sin)
		mix(a2, a4, 0, half, half)
		reflect(0)
		mix(a4, 0, 0, 0, 1)
		mix(a3, 0, 0, half, half)
		each(a2|a3|outside, 0, func(i int) { floats.Scale(-1, state[i]) })
	}
	return state[a1]
}

// dilation returns the orthogonal matrix [[A, √(I−AAᵀ)], [√(I−AᵀA), −Aᵀ]].
func dilation(a *mat.Dense) *mat.Dense {
	var svd mat.SVD
	var u, v mat.Dense
	svd.Factorize(a, mat.SVDFull)
	svd.UTo(&u)
	svd.VTo(&v)
	complements := svd.Values(nil)
	for i, sigma := range complements {
		complements[i] = math.Sqrt(max(1-sigma*sigma, 0))
	}
	var left, right, negated, top, bottom, whole mat.Dense
	left.Product(&u, mat.NewDiagDense(len(complements), complements), u.T())
	right.Product(&v, mat.NewDiagDense(len(complements), complements), v.T())
	negated.Scale(-1, a.T())
	top.Augment(a, &left)
	bottom.Augment(&right, &negated)
	whole.Stack(&top, &bottom)
	return &whole
}
