package fused

import (
	"slices"

	"qcompile/simulate/internal/qubit"
)

// tile is 2, 4 or 8 rows of a block. Its rows and then its columns are listed in
// the operator's indices, and its elements follow one another column by column.
type tile struct {
	rows, columns            int32
	firstIndex, firstElement int32
}

const maxTileRows = 8

// findBlocks groups the columns that are joined by sharing rows. With skipIdle,
// a basis state that is left as it is goes into no block.
func (o *Operator) findBlocks(skipIdle bool) {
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
	o.elements = make([]complex128, 0, len(o.entries))
	place := slices.Repeat([]int32{-1}, int(size))
	var rows, columns []int32
	for first := range size {
		if leader[first] != first {
			continue
		}
		rows, columns = rows[:0], append(columns[:0], first)
		for j := next[first]; j != 0; j = next[j] {
			columns = append(columns, j)
		}
		for _, j := range columns {
			for _, e := range o.column(j) {
				if place[e.Row] < 0 {
					place[e.Row], rows = int32(len(rows)), append(rows, e.Row)
				}
			}
		}
		switch e := o.column(first)[0]; {
		case len(rows)+len(columns) > 2:
			o.addBlock(rows, columns, place)
		case skipIdle && e.Row == e.Column && qubit.IsNegligible(e.Value-1):
			o.idle = true
		default:
			o.moves = append(o.moves, e)
		}
	}
}

// addBlock cuts a block into tiles. place gives the position of a row in rows.
func (o *Operator) addBlock(rows, columns, place []int32) {
	first := len(o.tiles)
	for part := range slices.Chunk(rows, maxTileRows) {
		height := tileRows(len(part))
		o.tiles = append(o.tiles, tile{int32(height), int32(len(columns)), int32(len(o.indices)), int32(len(o.elements))})
		// Padding goes in front and repeats a row, whose true value then overwrites it.
		for range height - len(part) {
			o.indices = append(o.indices, part[0])
		}
		o.indices = append(append(o.indices, part...), columns...)
		o.elements = append(o.elements, make([]complex128, height*len(columns))...)
	}
	for k, j := range columns {
		for _, e := range o.column(j) {
			i := place[e.Row]
			t := &o.tiles[first+int(i/maxTileRows)]
			padding := t.rows - min(int32(len(rows))-i/maxTileRows*maxTileRows, maxTileRows)
			o.elements[t.firstElement+int32(k)*t.rows+padding+i%maxTileRows] = e.Value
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
