package backend

import (
	"errors"
	"fmt"
	"math"

	"qcompile/subroutines/spec"
)

// ErrTooSlow ends a run on the model once simulating its circuits is predicted
// to take longer than Config.TimeLimit.
var ErrTooSlow = errors.New("its states are too large to simulate")

// These were fitted to solves of dimension 4 to 32, on one core of a server.
const (
	// secondsPerCall times the cube of the padded dimension is the fused simulator's
	// time for one call of a multiplexed encoding in kernel reflection.
	secondsPerCall = 5e-8
	// secondsPerPhase is the time to synthesise, compile and count the step around a call.
	secondsPerPhase = 1e-4
	// callsPerEncoding is what fusing and checking a new encoding costs, in calls.
	callsPerEncoding = 300

	gatesSlowdown     = 30
	adiabaticSlowdown = 4
	lookupSlowdown    = 2
	// wideSlowdown is for encodings whose block is too wide to fuse.
	wideSlowdown = 1000
)

// Predict adds to the time that the circuit back end would take over this run.
func (b *Backend) Predict(seconds float64) error {
	if b.Rehearses == Gates {
		seconds *= gatesSlowdown
	}
	b.PredictedSeconds += seconds
	if b.TimeLimit > 0 && b.PredictedSeconds > b.TimeLimit.Seconds() {
		return fmt.Errorf("%w within %.0f minutes", ErrTooSlow, b.TimeLimit.Minutes())
	}
	return nil
}

// predictedSeconds returns the time to simulate one run of the system.
func (s *System) predictedSeconds(calls int64) float64 {
	work := float64(calls)
	if s.backend.Solver == Adiabatic {
		work *= adiabaticSlowdown
	}
	switch s.backend.Encoding {
	case "multiplexed":
	case "lookup", ArrowheadEncoding:
		work *= lookupSlowdown
	case "min-depth":
		// Every entry's angle qubit is in superposition at once.
		work *= math.Exp2(2 * float64(s.Dim*s.Dim))
	default:
		work *= wideSlowdown
	}
	if !s.rehearsed {
		work, s.rehearsed = work+callsPerEncoding, true
	}
	if s.matrix.Factors != nil {
		return work * s.secondsPerComposedCall()
	}
	return secondsPerPhase*float64(calls) + secondsPerCall*work*math.Exp2(3*float64(spec.IndexQubits(s.Dim)))
}

// secondsPerProduct and secondsPerProductEntry are about how long a product's
// circuit takes to build and fuse, and how that grows with the padded matrix.
const secondsPerProduct, secondsPerProductEntry = 5e-3, 2e-4

// predictedSeconds returns the time to simulate one run of the product.
func (o *Operator) predictedSeconds(run productRun) float64 {
	side := math.Exp2(float64(spec.IndexQubits(max(o.rows, o.cols))))
	return secondsPerProduct + side*side*(secondsPerProductEntry+secondsPerCall*side*run.gain())
}
