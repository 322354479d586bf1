package backend

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/linalg"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

// Operator is a matrix, of any shape, whose products with vectors are read out of
// circuits.
type Operator struct {
	backend *Backend
	// purpose heads its row in the ledger.
	purpose    string
	entries    *linalg.Sparse
	rows, cols int
	alpha      float64
	// encodings holds the encoding for each error asked so far.
	encodings map[float64]spec.BlockEncoding
}

// LoadOperator prepares a matrix for any number of products.
func (b *Backend) LoadOperator(purpose string, a *linalg.Sparse) (o *Operator, err error) {
	o = &Operator{backend: b, purpose: purpose, entries: a}
	o.rows, o.cols = a.Dims()
	if a.NonZeros() > 0 {
		o.alpha, err = blockenc.Alpha(a, b.Encoding)
	}
	return o, err
}

const (
	// The search for a product's norm takes normShots at each number of Grover
	// steps, on circuits whose error is normEps.
	normShots = 100
	normEps   = 0.01
	// targetAngle is the most that Grover steps are meant to turn the state. It is
	// far enough from π/2 that the angle can be read back from its sine.
	targetAngle = 0.9
	// maxModelSteps and maxSimulatedSteps end the search if the product is near 0.
	maxModelSteps     = 1<<12 - 1
	maxSimulatedSteps = 1<<4 - 1

	// angleMargin allows for the error in the norm, which the arcsine enlarges.
	angleMargin = 2
	// coarsestState is the error of a state that is read however little is asked.
	coarsestState = 0.1
	// FinestPrecision is the least relative error at which a state is read. Beyond
	// it a double cannot hold the difference between two counts.
	FinestPrecision = 1e-15
)

// Times estimates the matrix times v, with a root-mean-square error of at most
// maxError. It finds the product's norm roughly, amplifies its state, and measures
// that against a flat reference, which gives the norm and every sign too.
func (o *Operator) Times(ctx context.Context, v []float64, maxError float64) ([]float64, error) {
	return o.product(ctx, v, maxError, func(run productRun, _ float64) ([]float64, error) {
		flat := 1 / math.Sqrt(float64(o.rows))
		run.reference = slices.Repeat([]float64{flat}, o.rows)
		run.shots = math.Ceil(float64(o.rows) / (run.precision * run.precision))
		counts, err := o.sample(ctx, run)
		if err != nil {
			return nil, err
		}
		floats.Sub(counts.Plus, counts.Minus)
		return floats.ScaleTo(counts.Plus, 1/(run.shots*flat), counts.Plus), nil
	})
}

// TimesByTomography is Times with the two circuits and the proven number of shots
// of [System.Tomography]. The share of them that succeed gives the norm.
func (o *Operator) TimesByTomography(ctx context.Context, v []float64, maxError float64) ([]float64, error) {
	return o.product(ctx, v, maxError, func(run productRun, sine float64) ([]float64, error) {
		// Those shots are for a direction, and a circuit that succeeds half the time.
		precision := min(run.precision/sine, coarsestState)
		run.shots = math.Ceil(TomographyShots(o.rows, precision) * max(1, adiabaticSuccess/(sine*sine)))
		direction, success, err := readTwice(o.rows, precision, run.shots, func(reference []float64) (Outcomes, error) {
			run.reference = reference
			return o.sample(ctx, run)
		})
		if errors.Is(err, ErrNoSignal) {
			return make([]float64, o.rows), nil
		}
		return floats.ScaleTo(direction, math.Sqrt(success), direction), err
	})
}

// product has read estimate the amplified state, whose length is about sine, and
// undoes the amplification.
func (o *Operator) product(
	ctx context.Context, v []float64, maxError float64, read func(run productRun, sine float64) ([]float64, error),
) ([]float64, error) {
	scale := o.alpha * floats.Norm(v, 2)
	if scale == 0 {
		return make([]float64, o.rows), nil
	}
	run, sine, err := o.findSteps(ctx, v)
	if err != nil {
		return nil, err
	}
	run.precision = o.backend.Attainable(min(coarsestState, maxError*run.gain()/(angleMargin*scale)))
	run.eps = synthesisShare * run.precision
	state, err := read(run, sine)
	if err != nil {
		return nil, err
	}
	if sine = floats.Norm(state, 2); sine > 0 {
		floats.Scale(scale*math.Sin(math.Asin(min(sine, 1))/run.gain())/sine, state)
	}
	return state, nil
}

// Attainable returns a read-out's precision, or FinestPrecision if it is finer,
// which it then records as an assumption.
func (b *Backend) Attainable(precision float64) float64 {
	if precision >= FinestPrecision {
		return precision
	}
	b.Assume("Some read-outs should be finer than doubles hold. They are run and costed at 1e-15, which understates them.")
	return FinestPrecision
}

// findSteps estimates the product's norm by doubling the Grover steps until
// success is common. It returns that run, and its amplitude of success.
func (o *Operator) findSteps(ctx context.Context, v []float64) (productRun, float64, error) {
	most := int64(maxModelSteps)
	if o.backend.OnCircuits() {
		most = maxSimulatedSteps
	}
	for run := (productRun{vector: v, shots: normShots, eps: normEps}); ; {
		counts, err := o.sample(ctx, run)
		if err != nil {
			return run, 0, err
		}
		// One success is supposed, so that an unlucky count cannot overshoot.
		sine := math.Sqrt((floats.Sum(counts.Plus) + 1) / (normShots + 1))
		next := run
		next.steps = 2*run.steps + 1
		if next.steps > most || math.Asin(sine)*next.gain()/run.gain() > targetAngle {
			return run, sine, nil
		}
		run = next
	}
}
