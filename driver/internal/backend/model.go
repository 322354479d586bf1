package backend

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// adiabaticSuccess is the chance of success that Dalzell et al. assume.
const adiabaticSuccess = 0.5

// modelState returns the state that an ideal solver heralds.
func (s *System) modelState(run Run) []float64 {
	x := s.factors.Solve(run.Vector, false)
	norm := floats.Norm(x, 2)
	if s.backend.Solver == Adiabatic {
		floats.Scale(math.Sqrt(adiabaticSuccess)/norm, x)
		return x
	}
	sin, cos := math.Sincos(2 * math.Atan2(s.Alpha*norm, floats.Norm(run.Vector, 2)*run.Guess))
	floats.Scale(sin/norm, x)
	return append(x, cos)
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
