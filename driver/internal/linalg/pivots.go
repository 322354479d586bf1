package linalg

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// pivotThreshold is the least size of a pivot against the rest of its row.
	pivotThreshold = 0.05
	// pivotCandidates is how many of the shortest rows, and of the shortest
	// columns, are searched for each pivot.
	pivotCandidates = 3
	// denseFraction is the density from which dense elimination is the faster.
	denseFraction = 0.5
	// maxActiveEntries bounds the memory that fill may take.
	maxActiveEntries = 40_000_000
)

// ordering is a sequence of pivots, with the pattern of the factors it gives.
type ordering struct {
	// rows lists the rows in pivot order; position gives each column's place.
	rows, position []int
	// lowerPattern has an entry for every row, upperPattern for every sparse pivot.
	lowerPattern, upperPattern [][]int
}

// choosePivots orders a sparse elimination by Markowitz's rule: of the entries
// that are large enough, take the one that can cause least fill.
func choosePivots(ctx context.Context, matrix *Sparse) (*ordering, error) {
	dim, _ := matrix.Dims()
	active := newActiveBlock(matrix)
	order := &ordering{position: slices.Repeat([]int{-1}, dim)}
	eliminatedBy := make([][]int, dim)
	for step := 0; float64(active.entries) < denseFraction*float64((dim-step)*(dim-step)); step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if active.entries > maxActiveEntries {
			return nil, fmt.Errorf("factorising the matrix fills in more than %d entries", maxActiveEntries)
		}
		row, col := active.bestPivot()
		if row < 0 {
			return nil, ErrSingular
		}
		for _, changed := range active.eliminate(row, col) {
			eliminatedBy[changed] = append(eliminatedBy[changed], step)
		}
		order.rows, order.position[col] = append(order.rows, row), step
		order.upperPattern = append(order.upperPattern, active.rows[row].index)
	}
	next := len(order.rows)
	for i := range dim {
		if !active.done[i] {
			order.rows = append(order.rows, i)
		}
		if order.position[i] < 0 {
			order.position[i] = next
			next++
		}
	}
	for _, row := range order.rows {
		order.lowerPattern = append(order.lowerPattern, eliminatedBy[row])
	}
	for _, pattern := range order.upperPattern {
		for k, col := range pattern {
			pattern[k] = order.position[col]
		}
	}
	return order, nil
}

// activeBlock is what elimination has left of a matrix.
type activeBlock struct {
	rows []vector
	// largest is each row's largest magnitude.
	largest []float64
	done    []bool
	// cols lists the rows of each column, and may still name some that are done.
	cols               [][]int
	rowSizes, colSizes *buckets
	entries            int
	// place is one more than a column's place in the pivot row, or 0.
	place []int
}

func newActiveBlock(matrix *Sparse) *activeBlock {
	dim, _ := matrix.Dims()
	a := &activeBlock{
		rows: make([]vector, dim), largest: make([]float64, dim), done: make([]bool, dim), cols: make([][]int, dim),
		rowSizes: newBuckets(dim), colSizes: newBuckets(dim), entries: matrix.NonZeros(), place: make([]int, dim),
	}
	transposed := matrix.Transposed()
	for i := range dim {
		cols, values := matrix.Row(i)
		a.rows[i], a.largest[i] = vector{slices.Clone(cols), slices.Clone(values)}, floats.Norm(values, math.Inf(1))
		rows, _ := transposed.Row(i)
		a.cols[i] = slices.Clip(rows)
		a.rowSizes.insert(i, len(cols))
		a.colSizes.insert(i, len(rows))
	}
	return a
}

func (a *activeBlock) rowsOf(col int) []int {
	a.cols[col] = slices.DeleteFunc(a.cols[col], func(row int) bool { return a.done[row] })
	return a.cols[col]
}

// bestPivot returns a row and column, or −1 if the block is singular.
func (a *activeBlock) bestPivot() (bestRow, bestCol int) {
	bestRow, leastFill := -1, math.MaxInt
	consider := func(row, k int) {
		col, size := a.rows[row].index[k], math.Abs(a.rows[row].values[k])
		fill := (a.rowSizes.size[row] - 1) * (a.colSizes.size[col] - 1)
		if fill < leastFill && size > 0 && size >= pivotThreshold*a.largest[row] {
			bestRow, bestCol, leastFill = row, col, fill
		}
	}
	for _, row := range a.rowSizes.smallest(pivotCandidates) {
		for k := range a.rows[row].index {
			consider(row, k)
		}
	}
	for _, col := range a.colSizes.smallest(pivotCandidates) {
		for _, row := range a.rowsOf(col) {
			if (a.rowSizes.size[row]-1)*(a.colSizes.size[col]-1) < leastFill {
				consider(row, slices.Index(a.rows[row].index, col))
			}
		}
	}
	return bestRow, bestCol
}

// eliminate removes a pivot's row and column, and returns the rows it changed.
func (a *activeBlock) eliminate(row, col int) []int {
	pivotRow := &a.rows[row]
	pivot := pivotRow.take(col)
	a.done[row] = true
	a.rowSizes.remove(row)
	a.colSizes.remove(col)
	changed := a.rowsOf(col)
	a.entries -= len(pivotRow.index) + 1 + len(changed)
	growth, met := make([]int, len(pivotRow.index)), make([]bool, len(pivotRow.index))
	for k, j := range pivotRow.index {
		a.place[j] = k + 1
	}
	for _, i := range changed {
		target := &a.rows[i]
		multiplier := target.take(col) / pivot
		clear(met)
		for k, j := range target.index {
			if place := a.place[j]; place > 0 {
				target.values[k] -= multiplier * pivotRow.values[place-1]
				met[place-1] = true
			}
		}
		for k, j := range pivotRow.index {
			if !met[k] {
				target.add(j, -multiplier*pivotRow.values[k])
				a.cols[j] = append(a.cols[j], i)
				growth[k]++
			}
		}
		a.largest[i] = largestMagnitude(target.values)
		a.rowSizes.resize(i, len(target.index))
	}
	for k, j := range pivotRow.index {
		a.place[j] = 0
		a.entries += growth[k]
		a.colSizes.resize(j, a.colSizes.size[j]+growth[k]-1)
	}
	return changed
}

func largestMagnitude(values []float64) (largest float64) {
	for _, value := range values {
		if size := math.Abs(value); size > largest {
			largest = size
		}
	}
	return largest
}

// take removes an entry and returns its value.
func (v *vector) take(i int) float64 {
	k, last := slices.Index(v.index, i), len(v.index)-1
	value := v.values[k]
	v.index[k], v.values[k] = v.index[last], v.values[last]
	v.index, v.values = v.index[:last], v.values[:last]
	return value
}

// buckets keeps the items 0…n−1 sorted by a size from 0 to n.
type buckets struct {
	members    [][]int
	size, slot []int
}

func newBuckets(n int) *buckets {
	return &buckets{make([][]int, n+1), make([]int, n), make([]int, n)}
}

func (b *buckets) insert(item, size int) {
	b.size[item], b.slot[item] = size, len(b.members[size])
	b.members[size] = append(b.members[size], item)
}

func (b *buckets) remove(item int) {
	members := b.members[b.size[item]]
	last := members[len(members)-1]
	members[b.slot[item]], b.slot[last] = last, b.slot[item]
	b.members[b.size[item]] = members[:len(members)-1]
}

func (b *buckets) resize(item, size int) {
	b.remove(item)
	b.insert(item, size)
}

func (b *buckets) smallest(count int) []int {
	found := make([]int, 0, count)
	for _, members := range b.members {
		if found = append(found, members[:min(len(members), count-len(found))]...); len(found) == count {
			break
		}
	}
	return found
}
