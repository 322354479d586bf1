package backend

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// The constants of Algorithm 1 and eq 67 in Dalzell et al. (arXiv:2211.12489).
const (
	tomographyFailure = 0.1
	// samplingShare of the precision goes to shot noise. The rest is split evenly
	// over the polynomial and five kinds of synthesis error.
	samplingShare      = 0.9
	synthesisTerms     = 5
	errorAmplification = 1.58
)

// TomographyShots returns the number of runs of each of the two circuits with
// which Tomography reads a state of dim entries.
func TomographyShots(dim int, precision float64) float64 {
	l, eps := float64(dim), samplingShare*precision
	return math.Ceil(57.5 * l * math.Log(6*l/tomographyFailure) / (eps * eps * (1 - eps*eps/4)))
}

// TomographyErrors returns Tomography's FilterEps and CircuitEps.
func TomographyErrors(precision float64) (filterEps, circuitEps float64) {
	term := (1 - samplingShare) * precision / (errorAmplification * (synthesisTerms + 1))
	return term, synthesisTerms * term
}

// Tomography returns a unit vector within precision of the direction of G⁻¹·rhs,
// nine times in ten at least, by the procedure of Dalzell et al.: one circuit for
// the magnitudes, and a second, interfered with them, for the signs.
func (s *System) Tomography(ctx context.Context, rhs []float64, precision float64) ([]float64, error) {
	run := Run{Vector: rhs, Shots: TomographyShots(s.Dim, precision)}
	run.FilterEps, run.CircuitEps = TomographyErrors(precision)
	if s.backend.Solver == KernelReflection {
		g := &gauge{system: s, dim: s.Dim}
		length, err := g.findLength(ctx, rhs, 0, DefaultReadout.StateError)
		if err != nil {
			return nil, err
		}
		guessed := g.run(rhs, length, run.FilterEps)
		run.Guess, run.FilterEps = guessed.Guess, guessed.FilterEps
	}
	direction, _, err := readTwice(s.Dim, precision, run.Shots, func(reference []float64) (Outcomes, error) {
		run.Reference = reference
		return s.Sample(ctx, run)
	})
	return direction, err
}

// readTwice samples a state of dim entries alone, and then against its measured
// magnitudes. It returns the state's direction, and the share of shots that succeeded.
func readTwice(dim int, precision, shots float64, sample func(reference []float64) (Outcomes, error)) ([]float64, float64, error) {
	counts, err := sample(nil)
	if err != nil {
		return nil, 0, err
	}
	successes := floats.Sum(counts.Plus[:dim])
	if successes == 0 {
		return nil, 0, ErrNoSignal
	}
	magnitudes := make([]float64, len(counts.Plus))
	for i, count := range counts.Plus[:dim] {
		magnitudes[i] = math.Sqrt(count / successes)
	}
	if counts, err = sample(magnitudes); err != nil {
		return nil, 0, err
	}
	// Eqs 50 to 52, with both amplitudes in units of the heralded state's length.
	eps := samplingShare * precision
	negligible := 2 * eps * math.Sqrt((1-eps*eps/4)/(2*float64(dim))) / 3
	direction := make([]float64, dim)
	for i, magnitude := range magnitudes[:dim] {
		if magnitude*math.Sqrt(successes/shots) > negligible {
			overlap := (counts.Plus[i] - counts.Minus[i]) / math.Sqrt(successes*shots)
			direction[i] = min(max(overlap/magnitude, -magnitude), magnitude)
		}
	}
	length := floats.Norm(direction, 2)
	if length == 0 {
		return nil, 0, ErrNoSignal
	}
	return floats.ScaleTo(direction, 1/length, direction), successes / shots, nil
}
