// Package operand reads the inputs of generators that are built on a
// block-encoded matrix, and makes up from the seed those that are absent.
package operand

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

const (
	// MaxSize bounds the side of a matrix that is made up.
	MaxSize = 4096
	// maxBits keeps the error of one call, among so many, within what doubles can give.
	maxBits = 40
	// RankTolerance is the relative size below which a singular value counts as 0.
	RankTolerance = 1e-13
	// symmetryTolerance is the relative asymmetry that a file's rounding explains.
	symmetryTolerance = 1e-12
)

// The inputs that several generators have.
var (
	EncodingInput = spec.Input{Name: "encoding", Kind: spec.Text, Help: "the style of block-encoding (multiplexed)"}
	PhasesInput   = spec.Input{Name: "phases", Kind: spec.Text, Help: "real, or stand-in to count at any degree (real)"}
	BitsInput     = spec.Input{Name: "bits", Kind: spec.Text, Help: "the width of an estimate (3)"}
	StepsInput    = spec.Input{Name: "steps", Kind: spec.Text, Help: "the number of Grover steps (1)"}
)

// Reader adds matrices and their encodings to what an [entry.Reader] reads.
type Reader struct{ *entry.Reader }

// Read starts on a request, and checks its options and size.
func Read(request spec.Request) *Reader { return &Reader{entry.Read(request, MaxSize)} }

// Matrix returns the named matrix, or else one of side Size whose singular values
// are near 1.
func (r *Reader) Matrix(name string) *mat.Dense { return r.matrix(name, r.Size) }

func (r *Reader) matrix(name string, n int) *mat.Dense {
	if a := r.Matrices[name]; a != nil {
		if norm := mat.Norm(a, 2); math.IsNaN(norm) || math.IsInf(norm, 0) {
			r.Fail("--%s has entries that are too large or not numbers", name)
			return mat.NewDense(1, 1, []float64{1})
		}
		return a
	}
	entries := r.Vector(name, n*n)
	floats.Scale(1/(4*math.Sqrt(float64(n))), entries)
	for i := range n {
		entries[i*n+i]++
	}
	return mat.NewDense(n, n, entries)
}

// Symmetric returns the named matrix, which must be symmetric, or else one of
// side n whose eigenvalues lie between about −2 and 2.
func (r *Reader) Symmetric(name string, n int) *mat.SymDense {
	var a *mat.Dense
	if r.Matrices[name] == nil {
		a = mat.NewDense(n, n, r.Vector(name, n*n))
		a.Scale(1/math.Sqrt(float64(n)), a)
	} else if a = r.matrix(name, n); !mat.EqualApprox(a, a.T(), symmetryTolerance*mat.Norm(a, 2)) {
		r.Fail("--%s is not a symmetric matrix", name)
		return mat.NewSymDense(1, []float64{1})
	}
	n, _ = a.Dims()
	symmetric := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j++ {
			symmetric.SetSym(i, j, a.At(i, j))
		}
	}
	return symmetric
}

// Bits returns the value of BitsInput.
func (r *Reader) Bits() int { return int(r.Integer(BitsInput.Name, 3, 1, maxBits)) }

// Steps returns the value of StepsInput.
func (r *Reader) Steps() int64 { return r.Integer(StepsInput.Name, 1, 0, 1<<maxBits) }

// CountingOnly reports whether PhasesInput asks for stand-in angles.
func (r *Reader) CountingOnly() bool {
	phases := r.Text(PhasesInput.Name, "real")
	if phases != "real" && phases != "stand-in" {
		r.Fail("--phases is %q: choose real or stand-in", phases)
	}
	return phases == "stand-in"
}

// Encoding returns the style that EncodingInput names.
func (r *Reader) Encoding() string { return r.Text(EncodingInput.Name, "multiplexed") }

// Alpha returns the normalisation that Encode gives a.
func (r *Reader) Alpha(a mat.Matrix) float64 {
	alpha, err := blockenc.Alpha(a, r.Encoding())
	if err != nil {
		r.Fail("%w", err)
		return 1
	}
	return alpha
}

// Encode block-encodes a, with the given fraction of the request's error.
func (r *Reader) Encode(a mat.Matrix, fraction float64) (spec.BlockEncoding, error) {
	if r.Err != nil {
		return spec.BlockEncoding{}, r.Err
	}
	return blockenc.New(a, r.Encoding(), r.Share(fraction))
}
