package linalg

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// RowNormalization returns the scales that give every nonzero row length 1.
func (m *Sparse) RowNormalization(colScales []float64) []float64 {
	scales := make([]float64, len(m.start)-1)
	for i := range scales {
		cols, values := m.Row(i)
		sum := 0.0
		for k, col := range cols {
			entry := values[k] * colScales[col]
			sum += entry * entry
		}
		scales[i] = 1
		if sum > 0 {
			scales[i] = 1 / math.Sqrt(sum)
		}
	}
	return scales
}

// Ones returns a vector of ones: the scales that change nothing.
func Ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// RuizSweep returns the scales of one sweep of Ruiz's method, which takes the
// lengths of all rows and columns halfway to 1 on a logarithmic scale.
func (m *Sparse) RuizSweep() (rowScales, colScales []float64) {
	rowScales, colScales = m.RowNormalization(Ones(m.cols)), m.Transposed().RowNormalization(Ones(len(m.start)-1))
	for _, scales := range [][]float64{rowScales, colScales} {
		for i, scale := range scales {
			scales[i] = math.Sqrt(scale)
		}
	}
	return rowScales, colScales
}

// Balance returns row and column scales from sweeps of Sinkhorn's method on the
// squared entries. Rows end with length 1, and so do columns, as far as scales
// between 1/limit and limit allow.
func (m *Sparse) Balance(sweeps int, limit float64) (rowScales, colScales []float64) {
	squares := &Sparse{m.cols, m.start, m.index, floats.MulTo(make([]float64, len(m.values)), m.values, m.values)}
	colScales = Ones(m.cols)
	for range sweeps {
		rowWeights := squares.Times(colScales)
		for i, sum := range rowWeights {
			if sum > 0 {
				rowWeights[i] = 1 / sum
			}
		}
		for j, sum := range squares.TransposeTimes(rowWeights) {
			colScales[j] = min(max(1/sum, 1/(limit*limit)), limit*limit)
		}
	}
	for j, square := range colScales {
		colScales[j] = math.Sqrt(square)
	}
	return m.RowNormalization(colScales), colScales
}
