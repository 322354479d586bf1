package backend

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
)

// gauge reads a solution x together with its length. Given a guess g at ‖x‖,
// either solver leaves a state of Dim+1 entries whose last one reveals the angle
// θ = atan(‖x‖/g). Kernel reflection does so by itself. The adiabatic solver does
// on the system with one more unknown, whose value is g.
type gauge struct {
	// system is the one that is run; dim is the length of x.
	system *System
	dim    int
	// border is the diagonal entry of the extra unknown, or 0 if there is none.
	border float64
}

func (s *System) gauge(ctx context.Context) (*gauge, error) {
	if s.backend.Solver == KernelReflection {
		return &gauge{system: s, dim: s.Dim}, nil
	}
	if s.bordered != nil {
		return s.bordered, nil
	}
	border := s.Alpha / s.Condition
	b := linalg.NewBuilder(s.Dim + 1)
	b.Copy(s.entries)
	b.Add(s.Dim, border)
	b.EndRow()
	matrix := s.matrix
	matrix.Entries, matrix.Saddle = b.Matrix(), nil
	system, err := s.backend.Load(ctx, matrix)
	if err != nil {
		return nil, err
	}
	s.bordered = &gauge{system, s.Dim, border}
	return s.bordered, nil
}

// limits returns the range in which the bound on κ confines ‖x‖.
func (g *gauge) limits(rhs []float64) (least, most float64) {
	least = floats.Norm(rhs, 2) / g.system.Alpha
	return least, least * g.system.Kappa
}

// run describes the circuit for a guess within the limits. Its state is off by
// at most stateError through the polynomial, and by a share of that through
// synthesis.
func (g *gauge) run(rhs []float64, guess, stateError float64) Run {
	run := Run{Vector: rhs, FilterEps: stateError, CircuitEps: synthesisShare * stateError}
	if g.border != 0 {
		run.Vector = append(slices.Clip(rhs), g.border*guess)
		return run
	}
	least, _ := g.limits(rhs)
	run.Guess, run.FilterEps = min(max(guess/least, 1), g.system.Kappa), stateError/reflectionErrorFactor
	return run
}

const (
	// reflectionErrorFactor bounds the error of kernel reflection's state, in
	// units of FilterEps.
	reflectionErrorFactor = 4
	// synthesisShare is small because a circuit's cost hardly depends on it.
	synthesisShare = 0.05

	probeShots = 24
	// probeTrust is the largest misjudgement of a length that one probe can measure.
	probeTrust = 3.5
	maxProbes  = 12
)

// tangent estimates ‖x‖/guess from shots that look only at the last entry.
func (g *gauge) tangent(ctx context.Context, run Run) (float64, error) {
	run.Probe = true
	if g.border == 0 {
		run.Reference = make([]float64, g.dim+1)
		run.Reference[g.dim] = 1
	}
	counts, err := g.system.Sample(ctx, run)
	if err != nil {
		return 0, err
	}
	sines, cosines := floats.Sum(counts.Plus[:g.dim]), counts.Plus[g.dim]
	if g.border == 0 {
		// The last entry's outcomes have chances cos⁴θ and sin⁴θ, the rest 2·sin²θ·cos²θ.
		mixed := (sines + floats.Sum(counts.Minus[:g.dim])) / 2
		sines, cosines = counts.Minus[g.dim]+mixed, cosines+mixed
	}
	const prior = 0.25 // Keeps an outcome that was never seen from giving 0 or ∞.
	return math.Sqrt((sines + prior) / (cosines + prior)), nil
}

// findLength estimates ‖x‖ to some tens of percent, by bisecting its logarithm
// with a few shots at a time. The search starts at the guess, unless that is 0.
func (g *gauge) findLength(ctx context.Context, rhs []float64, guess, stateError float64) (float64, error) {
	least, most := g.limits(rhs)
	if guess == 0 {
		guess = math.Sqrt(least) * math.Sqrt(most)
	}
	guess = min(max(guess, least), most)
	for probe := 1; ; probe++ {
		run := g.run(rhs, guess, stateError)
		run.Shots = probeShots
		tangent, err := g.tangent(ctx, run)
		if err != nil {
			return 0, err
		}
		estimate := min(max(guess*tangent, least), most)
		switch {
		case probe == maxProbes || estimate < guess*probeTrust && estimate > guess/probeTrust:
			return estimate, nil
		case tangent > 1:
			least, guess = guess, math.Sqrt(estimate)*math.Sqrt(most)
		default:
			most, guess = guess, math.Sqrt(estimate)*math.Sqrt(least)
		}
	}
}

// EstimateNorm estimates ‖G⁻¹·rhs‖ from measurements, with a standard error of
// about relativeError. The search starts at the guess, unless that is 0.
func (s *System) EstimateNorm(ctx context.Context, rhs []float64, guess, relativeError float64) (float64, error) {
	g, err := s.gauge(ctx)
	if err != nil {
		return 0, err
	}
	if guess, err = g.findLength(ctx, rhs, guess, DefaultReadout.StateError); err != nil {
		return 0, err
	}
	const shotsPerSquaredError = 4
	run := g.run(rhs, guess, relativeError/4)
	run.Shots = math.Ceil(shotsPerSquaredError / (relativeError * relativeError))
	tangent, err := g.tangent(ctx, run)
	return guess * tangent, err
}
