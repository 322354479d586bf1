package backend

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"qcompile/ir"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

// sizeStepsPerOctave is how finely the numbers of nonzeros of two matrices must
// agree for one count to serve both: to about 2%.
const sizeStepsPerOctave = 32

// encodingShape is what the cost of a block-encoding depends on.
type encodingShape struct {
	dim, size int
	eps       float64
}

func (s *System) shape(eps float64) encodingShape {
	if s.backend.DenseCosts {
		return encodingShape{dim: s.Dim, eps: eps}
	}
	loaded := s.entries.NonZeros()
	if factors := s.matrix.Factors; factors != nil {
		loaded = factors.Constraints.NonZeros() + factors.Inverse.NonZeros()
	}
	return encodingShape{s.Dim, int(sizeStepsPerOctave * math.Log2(float64(loaded))), eps}
}

func (s *System) normalization() (float64, error) {
	if s.matrix.Factors != nil {
		return s.composedAlpha()
	}
	if s.backend.Encoding == ArrowheadEncoding {
		return s.assembledAlpha()
	}
	return blockenc.Alpha(s.entries, s.backend.Encoding)
}

// encode builds the block-encoding of the system's matrix. With generic, dense
// matrices of the same shapes stand for what is loaded, unless that is arrowheads.
func (s *System) encode(eps float64, generic bool) (spec.BlockEncoding, error) {
	if s.matrix.Factors != nil {
		return s.composedEncoding(eps, generic)
	}
	if s.backend.Encoding == ArrowheadEncoding {
		return s.assembledEncoding(eps)
	}
	if generic {
		// A system of given parameters has a size and no entries.
		return s.backend.encodeMatrix(genericMatrix{s.Dim, s.Dim}, eps, false)
	}
	return s.backend.encodeMatrix(s.entries, eps, false)
}

// encodeMatrix encodes a, or with generic a dense matrix of its shape.
func (b *Backend) encodeMatrix(a mat.Matrix, eps float64, generic bool) (spec.BlockEncoding, error) {
	if generic {
		rows, cols := a.Dims()
		a = genericMatrix{rows, cols}
	}
	return blockenc.New(a, b.Encoding, b.options(eps))
}

// checkedEncoding returns the system's encoding, checked once for each error.
func (s *System) checkedEncoding(ctx context.Context, eps float64) (spec.BlockEncoding, error) {
	return remember(&s.encodings, eps, func() (spec.BlockEncoding, error) {
		encoding, err := s.encode(eps, false)
		if err != nil {
			return encoding, err
		}
		return s.backend.checked(ctx, encoding, s.entries)
	})
}

// checked returns an encoding once simulation has shown that it encodes a.
func (b *Backend) checked(ctx context.Context, encoding spec.BlockEncoding, a mat.Matrix) (spec.BlockEncoding, error) {
	if b.tamper != nil {
		encoding.Routine = b.tamper(encoding.Routine)
	}
	return encoding, b.Check(ctx, switchedOn(encoding).Claiming(a))
}

// switchedOn returns the controlled form, which is the one that the solvers call,
// with its control set.
func switchedOn(e spec.BlockEncoding) spec.BlockEncoding {
	b := ir.NewBuilder(e.Routine.Name())
	data, block := b.Port(spec.DataPort, e.DataQubits()), b.Port(spec.BlockPort, e.BlockQubits()+1)
	control := block.Slice(0, 1)
	b.Within(func() { b.X(control.At(0)) }, func() {
		b.Call(e.Routine.Controlled(), control, data, block.Slice(1, block.Len()))
	})
	e.Routine = b.Build()
	return e
}

// sharedEncoding is the encoding last built for counting on the model.
type sharedEncoding struct {
	shape    encodingShape
	encoding spec.BlockEncoding
}

// keptEncodings bounds the memory that large encodings take.
const keptEncodings = 3

// encodingOfShape returns an encoding of the system's shape, for counting only.
func (s *System) encodingOfShape(eps float64) (spec.BlockEncoding, error) {
	b, shape := s.backend, s.shape(eps)
	for _, kept := range b.sharedEncodings {
		if kept.shape == shape {
			return kept.encoding, nil
		}
	}
	encoding, err := s.encode(eps, b.DenseCosts)
	if err == nil {
		b.sharedEncodings = append(b.sharedEncodings, sharedEncoding{shape, encoding})
		b.sharedEncodings = b.sharedEncodings[max(0, len(b.sharedEncodings)-keptEncodings):]
	}
	return encoding, err
}

// genericMatrix is a dense matrix with no special angle.
type genericMatrix struct{ rows, cols int }

func (g genericMatrix) Dims() (rows, cols int) { return g.rows, g.cols }
func (g genericMatrix) T() mat.Matrix          { return mat.Transpose{Matrix: g} }

func (g genericMatrix) At(i, j int) float64 {
	var source rand.PCG
	source.Seed(uint64(i), uint64(j))
	return float64(int64(source.Uint64()|1)) / math.MaxInt64
}

func genericVector(n int) []float64 { return mat.Row(nil, 0, genericMatrix{1, n}) }
