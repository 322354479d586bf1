// Package fused holds operators that stand for many gates, and the small state
// vector that they act on.
package fused

import (
	"math"
	"slices"

	"qcompile/simulate/internal/qubit"
)

// MaxWires bounds the width of an operator.
const MaxWires = 16

// Entry is one element of a matrix.
type Entry struct {
	Row, Column int32
	Value       complex128
}

// Operator is an immutable sparse unitary on a few wires. Wire k is bit k of its
// indices. It is applied as the dense blocks that it falls into, so that a
// multiplexor or a permutation costs far less than a full matrix.
type Operator struct {
	wires int
	// Column j is entries[starts[j]:starts[j+1]].
	starts  []int32
	entries []Entry

	tiles []tile
	// moves are the blocks of one element.
	moves []Entry
	// idle is whether some basis states are left as they are, and so are in no block.
	idle bool
}

// tile is 2, 4 or 8 rows of a block, stored column by column.
type tile struct {
	rows, columns []int32
	matrix        []complex128
}

const maxTileRows = 8

// NewOperator returns the operator with these entries, or nil if the norm of
// some column is further than tolerance from 1.
func NewOperator(wires int, entries []Entry, tolerance float64) *Operator {
	size := 1 << wires
	o := &Operator{wires: wires, starts: make([]int32, size+2), entries: make([]Entry, len(entries))}
	for _, e := range entries {
		o.starts[e.Column+2]++
	}
	for j := range size {
		o.starts[j+2] += o.starts[j+1]
	}
	for _, e := range entries {
		o.entries[o.starts[e.Column+1]] = e
		o.starts[e.Column+1]++
	}
	for j := range int32(size) {
		column, weight := o.column(j), 0.0
		for _, e := range column {
			weight += qubit.Weight(e.Value)
		}
		if !(math.Abs(weight-1) <= tolerance) {
			return nil
		}
		// Rounding in the norm would otherwise grow with each application.
		for i := range column {
			column[i].Value *= complex(1/math.Sqrt(weight), 0)
		}
	}
	o.findBlocks()
	return o
}

func (o *Operator) column(j int32) []Entry { return o.entries[o.starts[j]:o.starts[j+1]] }

// findBlocks groups the columns that are joined by sharing rows.
func (o *Operator) findBlocks() {
	size := int32(1) << o.wires
	leader, owner := make([]int32, size), slices.Repeat([]int32{-1}, int(size))
	for j := range leader {
		leader[j] = int32(j)
	}
	find := func(j int32) int32 {
		for ; leader[j] != j; j = leader[j] {
			leader[j] = leader[leader[j]]
		}
		return j
	}
	for _, e := range o.entries {
		if owner[e.Row] < 0 {
			owner[e.Row] = e.Column
		}
		a, b := find(e.Column), find(owner[e.Row])
		leader[max(a, b)] = min(a, b)
	}
	// A group's leader is its first column; next links it to the others in order.
	next := make([]int32, size)
	for j := size - 1; j >= 0; j-- {
		if first := find(j); first != j {
			next[j], next[first] = next[first], j
		}
	}
	place, columns := slices.Repeat([]int32{-1}, int(size)), make([]int32, 0, size)
	for first := range size {
		if leader[first] != first {
			continue
		}
		columns = append(columns[len(columns):], first)
		for j := next[first]; j != 0; j = next[j] {
			columns = append(columns, j)
		}
		o.addBlock(columns, place)
	}
}

// addBlock cuts a block into tiles. place is scratch space, −1 for each new row.
func (o *Operator) addBlock(columns, place []int32) {
	if only := o.column(columns[0]); len(columns) == 1 && len(only) == 1 {
		if e := only[0]; e.Row == e.Column && qubit.IsNegligible(e.Value-1) {
			o.idle = true
		} else {
			o.moves = append(o.moves, e)
		}
		return
	}
	rows := make([]int32, 0, len(columns))
	for _, j := range columns {
		for _, e := range o.column(j) {
			if place[e.Row] < 0 {
				place[e.Row], rows = int32(len(rows)), append(rows, e.Row)
			}
		}
	}
	first := len(o.tiles)
	for part := range slices.Chunk(rows, maxTileRows) {
		// Padding goes in front and repeats a row, whose true value then overwrites it.
		if padding := tileRows(len(part)) - len(part); padding > 0 {
			part = append(slices.Repeat(part[:1], padding), part...)
		}
		o.tiles = append(o.tiles, tile{part, columns, make([]complex128, len(part)*len(columns))})
	}
	for k, j := range columns {
		for _, e := range o.column(j) {
			i := int(place[e.Row])
			t := &o.tiles[first+i/maxTileRows]
			padding := len(t.rows) - min(len(rows)-i/maxTileRows*maxTileRows, maxTileRows)
			t.matrix[k*len(t.rows)+padding+i%maxTileRows] = e.Value
		}
	}
}

func tileRows(n int) int {
	switch {
	case n <= 2:
		return 2
	case n <= 4:
		return 4
	}
	return maxTileRows
}

// Cost estimates the processor cycles that applying the operator takes for each
// amplitude of a state.
func (o *Operator) Cost() float64 {
	const perPass, perMove, perRow, perColumn, perEntry = 0.5, 3, 1, 1, 0.45
	cycles := perMove * float64(len(o.moves))
	for _, t := range o.tiles {
		cycles += perRow*float64(len(t.rows)) + perColumn*float64(len(t.columns)) + perEntry*float64(len(t.matrix))
	}
	return perPass + cycles/float64(int(1)<<o.wires)
}
