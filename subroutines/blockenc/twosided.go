package blockenc

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// twoSidedTolerance is how near, relatively, α must be to its least value
	// for the iteration to stop.
	twoSidedTolerance = 1e-4
	// maxSweeps and maxVisits stop it anyway, by sweeps and by entries visited.
	// α is valid after any number of sweeps.
	maxSweeps = 400
	maxVisits = 1 << 28
	// minWeight keeps the weights of a reducible matrix from underflowing.
	minWeight = 1e-60
)

// weights split each entry of a matrix A into two amplitudes (Childs,
// arXiv:0810.0312). With |A| taken entry by entry, they satisfy
//
//	|A|·col ≤ scale·row   and   |A|ᵀ·row ≤ (α²/scale)·col,
//
// so that no row or column of amplitudes has a norm above 1.
type weights struct {
	row, col     []float64
	scale, alpha float64
}

// amplitudes returns two numbers whose product is the entry over α.
func (w *weights) amplitudes(e nonzero) (inColumn, inRow float64) {
	size, ratio := math.Abs(e.value)/w.scale, w.row[e.row]/w.col[e.col]
	return math.Copysign(math.Sqrt(size*ratio)*(w.scale/w.alpha), e.value), math.Sqrt(size / ratio)
}

func (m *matrix) twoSidedAlpha() float64 { return m.twoSided().alpha }

// twoSided finds weights by power iteration, which drives α down to the
// spectral norm of |A|.
func (m *matrix) twoSided() *weights {
	if m.weights != nil {
		return m.weights
	}
	w := &weights{row: make([]float64, m.rows), col: slices.Repeat([]float64{1}, m.cols), scale: m.frobenius()}
	sizes := make([]float64, len(m.entries))
	for k, e := range m.entries {
		sizes[k] = math.Abs(e.value) / w.scale
	}
	next := make([]float64, m.cols)
	for sweeps := min(maxSweeps, maxVisits/len(sizes)); ; sweeps-- {
		clear(w.row)
		for k, e := range m.entries {
			w.row[e.row] += sizes[k] * w.col[e.col]
		}
		// These two bracket the squared norm of |A|/scale.
		lower, upper := floats.Dot(w.row, w.row)/floats.Dot(w.col, w.col), 0.0
		for i, x := range w.row {
			w.row[i] = max(x, minWeight*minWeight)
		}
		clear(next)
		for k, e := range m.entries {
			next[e.col] += sizes[k] * w.row[e.row]
		}
		for j, x := range next {
			upper = max(upper, x/w.col[j])
		}
		if sweeps <= 1 || upper <= lower*(1+2*twoSidedTolerance) {
			w.alpha, m.weights = w.scale*math.Sqrt(upper), w
			return w
		}
		largest := slices.Max(next)
		for j, x := range next {
			w.col[j] = max(x/largest, minWeight)
		}
	}
}
