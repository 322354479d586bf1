package ipm

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"qcompile/driver/internal/backend"
	"qcompile/driver/internal/linalg"
)

// reader learns the solution of one Newton system from the back end, better with
// each call of improve.
type reader interface {
	// startAt offers a guess at the solution, before anything is read.
	startAt(u []float64)
	// retarget sets the right-hand side.
	retarget(rhs []float64)
	// improve returns errExhausted when more effort would not help.
	improve(ctx context.Context) error
	// solution also returns the length of its residual.
	solution() (u []float64, residual float64)
	// effort returns the precision ξ of the last read-out, and their number.
	effort() (precision float64, readouts int)
}

const (
	// finestPrecision is about where the model's own rounding takes over.
	finestPrecision = 1e-13
	// maxShrinkage is the most by which refinement tries to shrink its error.
	maxShrinkage = 1e20
)

// These gain about the most accuracy for each call of the block-encoding.
const (
	leanShotsPerEntry = 1.0
	leanStateError    = 0.25
)

func newReader(levers Levers, matrix *linalg.Sparse, loaded *backend.System) reader {
	if !levers.Refine {
		return &tomographyReader{system: loaded, matrix: matrix}
	}
	readout := backend.DefaultReadout
	if levers.LeanReadout {
		readout = backend.Readout{ShotsPerEntry: leanShotsPerEntry, StateError: leanStateError}
	}
	return &refiningReader{readout: readout, refinement: loaded.Refine(make([]float64, loaded.Dim), readout)}
}

// tomographyReader reads the whole solution anew each time, twice as finely.
type tomographyReader struct {
	system    *backend.System
	matrix    *linalg.Sparse
	rhs, unit []float64
	precision float64
	readouts  int
}

func (r *tomographyReader) startAt([]float64) {}

func (r *tomographyReader) retarget(rhs []float64) { r.rhs, r.precision = rhs, 1 }

func (r *tomographyReader) improve(ctx context.Context) (err error) {
	if r.precision < finestPrecision {
		return errExhausted
	}
	r.precision /= 2
	r.readouts++
	r.unit, err = r.system.Tomography(ctx, r.rhs, r.precision)
	return err
}

// solution gives the direction that was read the length that leaves least residual.
func (r *tomographyReader) solution() ([]float64, float64) {
	image := r.matrix.Times(r.unit)
	length := floats.Dot(image, r.rhs) / floats.Dot(image, image)
	return linalg.Scaled(length, r.unit), floats.Norm(linalg.Plus(r.rhs, -length, image), 2)
}

func (r *tomographyReader) effort() (float64, int) { return r.precision, r.readouts }

// refiningReader keeps what it has, and reads only the correction.
type refiningReader struct {
	readout    backend.Readout
	refinement *backend.Refinement
	// reach is how far the rounds since retarget should have shrunk the error.
	reach float64
}

func (r *refiningReader) startAt(u []float64) { r.refinement.Solution = u }

func (r *refiningReader) retarget(rhs []float64) {
	r.reach = 1
	r.refinement.Retarget(rhs)
}

func (r *refiningReader) improve(ctx context.Context) error {
	if r.reach > maxShrinkage {
		return errExhausted
	}
	r.reach *= r.readout.Shrinkage()
	return r.refinement.Round(ctx)
}

func (r *refiningReader) solution() ([]float64, float64) {
	return r.refinement.Solution, floats.Norm(r.refinement.Residual, 2)
}

func (r *refiningReader) effort() (float64, int) {
	return r.refinement.Precision(), r.refinement.Rounds
}
