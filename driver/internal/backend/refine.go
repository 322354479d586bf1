package backend

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// ErrNoSignal reports circuits whose outcomes hold no solution.
var ErrNoSignal = errors.New("the solver circuit's outcomes do not lead to a solution")

// Readout sets the effort of one round of refinement.
type Readout struct {
	// ShotsPerEntry times the dimension is the number of shots.
	ShotsPerEntry float64
	// StateError bounds the error that the solver's polynomial leaves in its state.
	StateError float64
	// RunningResidual subtracts each correction's image from the residual, in place
	// of computing that anew. Fresh rounding errors then cannot keep the residual
	// from falling, but it no longer shows when doubles have run out.
	RunningResidual bool
}

// Shrinkage is about the factor by which a round shrinks the error.
func (r Readout) Shrinkage() float64 { return math.Sqrt(1 + r.ShotsPerEntry) }

// DefaultReadout about halves the error in each round.
var DefaultReadout = Readout{ShotsPerEntry: 4, StateError: 0.08}

const (
	// minShots keeps small systems from taking many rounds to save few shots.
	minShots = 200
	// minGaugeWeight is the least share of the reference that lies on the last entry.
	minGaugeWeight = 0.05
	// roundTrust is the largest misjudgement of the error at which a round is used.
	roundTrust = 3
	// borderedShots makes up for the adiabatic solver's failures, and for the half
	// of its state that the extra unknown takes.
	borderedShots = 4
)

// Refinement solves G·x = rhs by iterative refinement. Each round reads the
// correction G⁻¹·Residual coarsely, and computes the new residual classically.
// The error falls by a steady factor, whatever the condition number.
type Refinement struct {
	Solution, Residual []float64
	// Error estimates the distance to the true solution, from measurements. It is
	// 0 until a round has run.
	Error  float64
	Rounds int

	system  *System
	readout Readout
	rhs     []float64
	// stale is set when Error is only where the search for it should start.
	stale bool
}

// Refine starts a refinement at zero.
func (s *System) Refine(rhs []float64, readout Readout) *Refinement {
	r := &Refinement{system: s, readout: readout, Solution: make([]float64, s.Dim)}
	r.Retarget(rhs)
	return r
}

// Retarget changes the right-hand side, and keeps Solution as the starting point.
func (r *Refinement) Retarget(rhs []float64) {
	r.rhs, r.stale = rhs, true
	r.Residual = r.system.entries.Residual(rhs, r.Solution)
}

// Precision returns the relative error of one round's read-out.
func (r *Refinement) Precision() float64 { return math.Sqrt(float64(r.system.Dim) / r.shots()) }

func (r *Refinement) shots() float64 {
	return max(math.Ceil(r.readout.ShotsPerEntry*float64(r.system.Dim)), minShots)
}

// Round improves the solution once.
func (r *Refinement) Round(ctx context.Context) error {
	r.Rounds++
	if floats.Norm(r.Residual, 2) == 0 {
		r.Error = 0
		return nil
	}
	g, err := r.system.gauge(ctx)
	if err != nil {
		return err
	}
	if r.stale {
		if r.Error, err = g.findLength(ctx, r.Residual, 0, r.readout.StateError); err != nil {
			return err
		}
	}
	least, most := g.limits(r.Residual)
	guess := min(max(r.Error, least), most)
	reading, err := g.read(ctx, g.run(r.Residual, guess, r.readout.StateError), r.shots())
	if err != nil {
		return err
	}
	if r.stale = !(reading.length < roundTrust && reading.length > 1.0/roundTrust); r.stale {
		r.Error = guess
		return nil
	}
	// Wiener's factor: of all multiples of a noisy reading, this one leaves least error.
	signal, noise := reading.length*reading.length, reading.noise*reading.noise
	shrink := signal / (signal + noise)
	floats.AddScaled(r.Solution, guess*shrink, reading.correction)
	r.Error = guess * math.Sqrt(shrink*noise)
	if r.readout.RunningResidual {
		floats.AddScaled(r.Residual, -guess*shrink, r.system.entries.Times(reading.correction))
	} else {
		r.Residual = r.system.entries.Residual(r.rhs, r.Solution)
	}
	return nil
}

// reading is an estimate of a solution, of its length and of the estimate's error,
// all in units of the guess.
type reading struct {
	correction    []float64
	length, noise float64
}

// read measures the state against a flat reference, which gives every amplitude
// with its sign from one circuit.
func (g *gauge) read(ctx context.Context, run Run, shots float64) (reading, error) {
	dim := float64(g.dim)
	gaugeWeight := min(max(minGaugeWeight, 2/math.Sqrt(shots), 1/(dim+1)), 0.5)
	flat, last := math.Sqrt((1-gaugeWeight)/dim), math.Sqrt(gaugeWeight)
	run.Reference, run.Shots = append(slices.Repeat([]float64{flat}, g.dim), last), shots
	if g.border != 0 {
		run.Shots *= borderedShots
	}
	counts, err := g.system.Sample(ctx, run)
	if err != nil {
		return reading{}, err
	}
	amplitudes := floats.SubTo(make([]float64, g.dim), counts.Plus[:g.dim], counts.Minus[:g.dim])
	floats.Scale(1/(run.Shots*flat), amplitudes)
	seen := floats.Sum(counts.Plus[:g.dim]) + floats.Sum(counts.Minus[:g.dim])
	noise := math.Sqrt(seen) / (run.Shots * flat)
	gaugeAmplitude := (counts.Plus[g.dim] - counts.Minus[g.dim]) / (run.Shots * last)

	// Kernel reflection leaves (sin 2θ, cos 2θ), the adiabatic solver √p·(sin θ, cos θ).
	divisor, length := 1+gaugeAmplitude, math.Sqrt((1-gaugeAmplitude)/(1+gaugeAmplitude))
	if g.border != 0 {
		divisor, length = gaugeAmplitude, math.Sqrt(2*seen/run.Shots-(1-gaugeWeight))/math.Abs(gaugeAmplitude)
	}
	floats.Scale(1/divisor, amplitudes)
	return reading{amplitudes, length, noise / math.Abs(divisor)}, nil
}

const (
	// maxSolveRounds would shrink the error by far more than double precision holds.
	maxSolveRounds = 200
	// errorMargin allows for Refinement.Error being an estimate.
	errorMargin = 2
)

// Solve refines G⁻¹·rhs until its measured relative error is safely below
// relativeError, which must be above about 1e-16 times the condition number.
func (s *System) Solve(ctx context.Context, rhs []float64, relativeError float64) (*Refinement, error) {
	r := s.Refine(rhs, DefaultReadout)
	for range maxSolveRounds {
		if err := r.Round(ctx); err != nil {
			return nil, err
		}
		// The residual bounds the error from below whatever the circuits did.
		residual := floats.Norm(r.Residual, 2)
		allowed := relativeError * floats.Norm(r.Solution, 2)
		if residual == 0 || !r.stale && errorMargin*r.Error <= allowed && residual <= s.Alpha*allowed {
			return r, nil
		}
	}
	return nil, fmt.Errorf("%w to %.1e in %d rounds", ErrNoSignal, relativeError, maxSolveRounds)
}
