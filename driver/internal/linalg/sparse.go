package linalg

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Sparse is a matrix stored by rows, each with rising columns. It is a
// mat.Matrix and a mat.NonZeroDoer.
type Sparse struct {
	cols   int
	start  []int
	index  []int
	values []float64
}

// Builder assembles a Sparse matrix row by row.
type Builder struct {
	matrix  Sparse
	sums    []float64
	present []bool
}

// NewBuilder starts a matrix with that many columns and no row.
func NewBuilder(cols int) *Builder {
	return &Builder{
		matrix:  Sparse{cols: cols, start: []int{0}},
		sums:    make([]float64, cols),
		present: make([]bool, cols),
	}
}

// Add adds to an entry of the open row.
func (b *Builder) Add(col int, value float64) {
	if !b.present[col] {
		b.present[col] = true
		b.matrix.index = append(b.matrix.index, col)
	}
	b.sums[col] += value
}

// AddRow adds a multiple of a row of another matrix to the open row, with that
// row's first column at offset.
func (b *Builder) AddRow(offset int, scale float64, from *Sparse, row int) {
	cols, values := from.Row(row)
	for k, col := range cols {
		b.Add(offset+col, scale*values[k])
	}
}

// AddVector adds a multiple of a vector to the open row, from offset on.
func (b *Builder) AddVector(offset int, scale float64, vector []float64) {
	for k, value := range vector {
		if value != 0 {
			b.Add(offset+k, scale*value)
		}
	}
}

// EndRow closes the open row, dropping its zeros, and opens the next.
func (b *Builder) EndRow() {
	m := &b.matrix
	open := m.index[len(m.values):]
	if !slices.IsSorted(open) {
		slices.Sort(open)
	}
	m.index = m.index[:len(m.values)]
	for _, col := range open {
		if b.sums[col] != 0 {
			m.index, m.values = append(m.index, col), append(m.values, b.sums[col])
		}
		b.sums[col], b.present[col] = 0, false
	}
	m.start = append(m.start, len(m.values))
}

// Copy appends all the rows of a matrix, when the open row is empty.
func (b *Builder) Copy(from *Sparse) {
	m := &b.matrix
	for _, end := range from.start[1:] {
		m.start = append(m.start, len(m.values)+end)
	}
	m.index, m.values = append(m.index, from.index...), append(m.values, from.values...)
}

// Reserve makes room for that many more entries.
func (b *Builder) Reserve(entries int) {
	b.matrix.index = slices.Grow(b.matrix.index, entries)
	b.matrix.values = slices.Grow(b.matrix.values, entries)
}

// Matrix returns the closed rows. The builder must not be used afterwards.
func (b *Builder) Matrix() *Sparse { return &b.matrix }

// FromMatrix returns the nonzero entries of a matrix, or the matrix itself if
// it is a Sparse.
func FromMatrix(from mat.Matrix) *Sparse {
	if sparse, ok := from.(*Sparse); ok {
		return sparse
	}
	rows, cols := from.Dims()
	b := NewBuilder(cols)
	doer, ok := from.(mat.NonZeroDoer)
	if !ok {
		for i := range rows {
			b.AddVector(0, 1, mat.Row(nil, i, from))
			b.EndRow()
		}
		return b.Matrix()
	}
	byRow := make([]vector, rows)
	doer.DoNonZero(func(i, j int, value float64) { byRow[i].add(j, value) })
	for _, row := range byRow {
		for k, j := range row.index {
			b.Add(j, row.values[k])
		}
		b.EndRow()
	}
	return b.Matrix()
}

// Dims returns the numbers of rows and columns.
func (m *Sparse) Dims() (rows, cols int) { return len(m.start) - 1, m.cols }

// NonZeros returns the number of stored entries.
func (m *Sparse) NonZeros() int { return len(m.values) }

// Row returns the stored entries of a row, without copying them.
func (m *Sparse) Row(i int) (cols []int, values []float64) {
	return m.index[m.start[i]:m.start[i+1]], m.values[m.start[i]:m.start[i+1]]
}

// At returns one entry.
func (m *Sparse) At(i, j int) float64 {
	cols, values := m.Row(i)
	if k, found := slices.BinarySearch(cols, j); found {
		return values[k]
	}
	return 0
}

// T returns the transpose, as a view.
func (m *Sparse) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero visits the stored entries, row by row.
func (m *Sparse) DoNonZero(visit func(i, j int, value float64)) {
	for i := range len(m.start) - 1 {
		cols, values := m.Row(i)
		for k, j := range cols {
			visit(i, j, values[k])
		}
	}
}

// Transposed returns the transpose, stored by its own rows.
func (m *Sparse) Transposed() *Sparse {
	t := &Sparse{len(m.start) - 1, make([]int, m.cols+1), make([]int, len(m.index)), make([]float64, len(m.index))}
	for _, j := range m.index {
		t.start[j+1]++
	}
	for j := range m.cols {
		t.start[j+1] += t.start[j]
	}
	next := slices.Clone(t.start)
	m.DoNonZero(func(i, j int, value float64) {
		t.index[next[j]], t.values[next[j]] = i, value
		next[j]++
	})
	return t
}

// Scaled returns diag(rowScales)·m·diag(colScales).
func (m *Sparse) Scaled(rowScales, colScales []float64) *Sparse {
	scaled := &Sparse{m.cols, m.start, m.index, make([]float64, len(m.values))}
	for i, rowScale := range rowScales {
		for k := m.start[i]; k < m.start[i+1]; k++ {
			scaled.values[k] = rowScale * m.values[k] * colScales[m.index[k]]
		}
	}
	return scaled
}

// Times returns m·x.
func (m *Sparse) Times(x []float64) []float64 {
	product := make([]float64, len(m.start)-1)
	for i := range product {
		cols, values := m.Row(i)
		product[i] = vector{cols, values}.dot(x)
	}
	return product
}

// TransposeTimes returns mᵀ·x.
func (m *Sparse) TransposeTimes(x []float64) []float64 {
	product := make([]float64, m.cols)
	for i, scale := range x {
		cols, values := m.Row(i)
		vector{cols, values}.addTo(product, scale)
	}
	return product
}

// Product returns m·right.
func (m *Sparse) Product(right *Sparse) *Sparse {
	b := NewBuilder(right.cols)
	b.Reserve(max(m.NonZeros(), right.NonZeros()))
	for i := range len(m.start) - 1 {
		cols, values := m.Row(i)
		for k, j := range cols {
			b.AddRow(0, values[k], right, j)
		}
		b.EndRow()
	}
	return b.Matrix()
}

// Residual returns rhs − m·x.
func (m *Sparse) Residual(rhs, x []float64) []float64 {
	residual := m.Times(x)
	for i, product := range residual {
		residual[i] = rhs[i] - product
	}
	return residual
}

// ProjectOnto moves x to the nearest point that meets one equation: the sum, with
// the given weights, of the rows of m·x = rhs from first on.
func (m *Sparse) ProjectOnto(x, rhs []float64, first int, weights []float64) {
	normal, miss := map[int]float64{}, 0.0
	var support []int
	for i, weight := range weights {
		cols, values := m.Row(first + i)
		miss += weight * (rhs[first+i] - vector{cols, values}.dot(x))
		for k, col := range cols {
			if _, seen := normal[col]; !seen {
				support = append(support, col)
			}
			normal[col] += weight * values[k]
		}
	}
	squaredLength := 0.0
	for _, col := range support {
		squaredLength += normal[col] * normal[col]
	}
	if squaredLength > 0 {
		for _, col := range support {
			x[col] += miss * normal[col] / squaredLength
		}
	}
}

// vector is a sparse vector, in any order.
type vector struct {
	index  []int
	values []float64
}

func (v *vector) add(i int, value float64) {
	v.index, v.values = append(v.index, i), append(v.values, value)
}

func (v vector) dot(x []float64) float64 {
	values := v.values[:len(v.index)]
	// Two sums, so that each addition need not wait for the last.
	var even, odd float64
	k := 1
	for ; k < len(values); k += 2 {
		even += values[k-1] * x[v.index[k-1]]
		odd += values[k] * x[v.index[k]]
	}
	if k == len(values) {
		even += values[k-1] * x[v.index[k-1]]
	}
	return even + odd
}

func (v vector) addTo(x []float64, scale float64) {
	values := v.values[:len(v.index)]
	for k, i := range v.index {
		x[i] += scale * values[k]
	}
}
