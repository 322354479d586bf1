package backend

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/subroutines/qlss"
)

const (
	// adiabaticSuccess is the chance of success that Dalzell et al. assume.
	adiabaticSuccess = 0.5
	// maxExactDegree and maxExactWork (degree times nonzeros) bound the runs whose
	// polynomial the model evaluates.
	maxExactDegree = 400
	maxExactWork   = 4e6
)

// modelCache holds the last solution, since a read-out runs one vector many times.
type modelCache struct{ rhs, solution []float64 }

func (s *System) exactSolution(rhs []float64) []float64 {
	if !slices.Equal(rhs, s.modelCache.rhs) {
		s.modelCache = modelCache{slices.Clone(rhs), s.factors.Solve(rhs)}
	}
	return slices.Clone(s.modelCache.solution)
}

// modelState returns the state that the solver heralds when its gates are exact.
func (s *System) modelState(solver qlss.Solver, run Run) []float64 {
	if reflection, ok := solver.(qlss.KernelReflection); ok {
		degree := reflection.Filter.Degree
		if degree <= maxExactDegree && degree*int64(s.entries.NonZeros()) <= maxExactWork {
			return s.reflectByPolynomial(run, int(degree))
		}
	}
	s.backend.Assume("Where the model does not evaluate the solver's polynomial, it gives the state a random error of that polynomial's size.")
	if s.backend.Solver == KernelReflection {
		return s.reflectWithRipple(run)
	}
	state := s.exactSolution(run.Vector)
	length := floats.Norm(state, 2)
	floats.Scale(1/length, state)
	floats.AddScaled(state, run.FilterEps, randomDirection(length, state))
	return floats.ScaleTo(state, math.Sqrt(adiabaticSuccess)/floats.Norm(state, 2), state)
}

// reflectByPolynomial applies 2F_m² − 1, of the singular values of G_t, to |e⟩.
// With γ² = 1 − 1/κ² and Z = 2(1 − G_tᵀG_t)/γ² − 1, 2F_m² = (T_m(Z) + 1)/T_m(1/γ)².
func (s *System) reflectByPolynomial(run Run, m int) []float64 {
	n := s.Dim
	b := floats.ScaleTo(make([]float64, n), 1/floats.Norm(run.Vector, 2), run.Vector)
	gammaSquared := 1 - 1/(s.Kappa*s.Kappa)
	applyZ := func(v []float64) []float64 {
		image := s.entries.Times(v[:n])
		overlap := (floats.Dot(b, image)/s.Alpha + v[n]/run.Guess) / 2
		floats.AddScaled(image, -overlap*s.Alpha, b)
		z := append(s.entries.TransposeTimes(image), s.Alpha*s.Alpha*(v[n]/run.Guess-overlap)/run.Guess)
		for i := range z {
			z[i] = 2*(v[i]-z[i]/(s.Alpha*s.Alpha))/gammaSquared - v[i]
		}
		return z
	}
	previous := append(make([]float64, n), 1)
	current := applyZ(previous)
	for range m - 1 {
		next := applyZ(current)
		for i := range next {
			next[i] = 2*next[i] - previous[i]
		}
		previous, current = current, next
	}
	peak := math.Cosh(float64(m) * math.Atanh(1/s.Kappa))
	current[n]++
	floats.Scale(1/(peak*peak), current)
	current[n]--
	return current
}

// reflectWithRipple is kernel reflection with the polynomial replaced by its
// statistics. Outside the kernel, 2F_m² swings between 0 and 4·FilterEps like a
// squared cosine. Its mean shortens the part of |e⟩ that lies there, and its
// ripple scatters that part.
func (s *System) reflectWithRipple(run Run) []float64 {
	x := s.exactSolution(run.Vector)
	length := floats.Norm(x, 2)
	sin, cos := math.Sincos(math.Atan2(s.Alpha*length, floats.Norm(run.Vector, 2)*run.Guess))
	mean := 2 * run.FilterEps
	ripple := randomDirection(length, floats.ScaleTo(x, 1/length, x))
	floats.Scale((2-mean)*sin*cos, x)
	floats.AddScaled(x, mean*sin/math.Sqrt2, ripple)
	return append(x, cos*cos-(1-mean)*sin*sin)
}

// randomDirection returns a unit vector at right angles to a given one, or zero
// in one dimension. The seed comes from the run, which so has one fixed state.
func randomDirection(seed float64, unit []float64) []float64 {
	v := make([]float64, len(unit))
	if len(v) == 1 {
		return v
	}
	random := rand.New(rand.NewPCG(uint64(math.Float32bits(float32(seed))), 0))
	for i := range v {
		v[i] = random.NormFloat64()
	}
	floats.AddScaled(v, -floats.Dot(v, unit), unit)
	return floats.ScaleTo(v, 1/floats.Norm(v, 2), v)
}

func interfere(state, reference []float64) Outcomes {
	if reference == nil {
		return Outcomes{Plus: floats.MulTo(make([]float64, len(state)), state, state)}
	}
	out := Outcomes{make([]float64, len(state)), make([]float64, len(state))}
	for i, w := range state {
		sum, difference := w+reference[i], w-reference[i]
		out.Plus[i], out.Minus[i] = sum*sum/4, difference*difference/4
	}
	return out
}
