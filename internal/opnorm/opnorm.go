// Package opnorm finds the operator norm of a sparse matrix between basis states.
package opnorm

import (
	"encoding/binary"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"

	"qcompile/ir"
)

// Matrix is a sparse matrix whose rows are basis states, filled column by column.
type Matrix struct {
	rowOf map[string]int
	rows  [][]entry
}

type entry struct {
	column int
	value  complex128
}

// Add adds a value to an entry. Columns must come one after another.
func (m *Matrix) Add(ones ir.Mask, column int, value complex128) {
	var key []byte
	for wire := range ones.All() {
		key = binary.AppendUvarint(key, uint64(wire))
	}
	if m.rowOf == nil {
		m.rowOf = map[string]int{}
	}
	i, ok := m.rowOf[string(key)]
	if !ok {
		i, m.rows = len(m.rows), append(m.rows, nil)
		m.rowOf[string(key)] = i
	}
	if last := len(m.rows[i]) - 1; last >= 0 && m.rows[i][last].column == column {
		m.rows[i][last].value += value
		return
	}
	m.rows[i] = append(m.rows[i], entry{column, value})
}

// Norm returns the largest singular value. Columns that share no row are
// orthogonal, so each connected group of columns is solved by itself.
func (m *Matrix) Norm(columns int) float64 {
	leader := make([]int, columns)
	for j := range leader {
		leader[j] = j
	}
	find := func(j int) int {
		for ; leader[j] != j; j = leader[j] {
			leader[j] = leader[leader[j]]
		}
		return j
	}
	for _, row := range m.rows {
		for _, e := range row {
			leader[find(e.column)] = find(row[0].column)
		}
	}
	place, sizes, groups := make([]int, columns), make([]int, columns), make([][][]entry, columns)
	for j := range columns {
		place[j] = sizes[find(j)]
		sizes[find(j)]++
	}
	for _, row := range m.rows {
		group := find(row[0].column)
		groups[group] = append(groups[group], row)
	}
	var norm float64
	for group, rows := range groups {
		if len(rows) > 0 {
			norm = max(norm, largestSingularValue(rows, place, sizes[group]))
		}
	}
	return norm
}

// largestSingularValue works on the real form [[Re, −Im], [Im, Re]] of the Gram
// matrix of n columns, which has the same eigenvalues.
func largestSingularValue(rows [][]entry, place []int, n int) float64 {
	gram := make([]float64, 4*n*n)
	for _, row := range rows {
		for _, a := range row {
			for _, b := range row {
				i, j, product := place[a.column], place[b.column], cmplx.Conj(a.value)*b.value
				gram[i*2*n+j] += real(product)
				gram[i*2*n+n+j] -= imag(product)
				gram[(n+i)*2*n+n+j] += real(product)
			}
		}
	}
	var eigen mat.EigenSym
	symmetric := mat.NewSymDense(2*n, gram)
	if trace := symmetric.Trace(); math.IsNaN(trace) || math.IsInf(trace, 0) || !eigen.Factorize(symmetric, false) {
		return math.Inf(1)
	}
	return math.Sqrt(max(eigen.Values(nil)[2*n-1], 0))
}
