package prepare

import (
	"math"

	"qcompile/subroutines/internal/lookup"
)

// byDecoding reads each table as a grid. Each level's address extends the last
// by a bit, so the one-hot codes grow with the state and are paid for once: the
// whole tree costs as much as one lookup of all its angles.
func (p *preparation) byDecoding(layout layout) {
	low := layout.lowIndexBits
	var rows, cols lookup.OneHot
	p.b.Within(func() {
		groups := len(layout.rowCounts(p.levels[0], 0))
		rows = lookup.NewOneHot(p.b, p.enable).Decode(p.b, p.index.Slice(low, p.index.Len()), groups)
		cols = lookup.NewOneHot(p.b).Decode(p.b, p.index.Slice(0, low), 1<<low)
	}, func() { p.descend(layout, 0, rows, cols) })
}

// descend runs the levels from s on, given the codes of level s's address.
func (p *preparation) descend(layout layout, s int, rows, cols lookup.OneHot) {
	switch level := p.levels[s]; {
	case s == p.data.Len():
		p.b.Call(layout.grid(level, s).Read(labelLookup), rows.Wires(), cols.Wires(), p.label)
	case level.width > 0:
		p.rotate(s, layout.grid(level, s).Load(angleLookup, angleUnlookup), rows.Wires(), cols.Wires())
	}
	if s+1 == len(p.levels) {
		return
	}
	p.b.Within(func() {
		if s >= layout.highDataBits {
			cols = cols.SplitAll(p.b, p.target(s))
			return
		}
		// A row splits only if a vector reaches into its second half.
		var reaches []bool
		for _, count := range layout.rowCounts(p.levels[s+1], s+1) {
			for first := 0; first < count; first += 2 {
				reaches = append(reaches, first+1 < count)
			}
		}
		rows = rows.Split(p.b, p.target(s), func(row int) bool { return reaches[row] })
	}, func() { p.descend(layout, s+1, rows, cols) })
}

// layout deals the address bits to the two sides of a grid. The high bits of
// the index and of the data choose the row, and their low bits the column.
// Indices that share their high bits are a group, which gets as many rows as
// its longest vector needs.
type layout struct{ lowIndexBits, highDataBits int }

// lowDataBits returns how many data bits choose the column at level s.
func (l layout) lowDataBits(s int) int { return max(0, s-l.highDataBits) }

func (l layout) cols(s int) int { return 1 << (l.lowIndexBits + l.lowDataBits(s)) }

// rowCounts returns the number of rows in each group at level s.
func (l layout) rowCounts(table level, s int) []int {
	counts := make([]int, (len(table.words)-1)>>l.lowIndexBits+1)
	for i, words := range table.words {
		group := i >> l.lowIndexBits
		counts[group] = max(counts[group], (len(words)-1)>>l.lowDataBits(s)+1)
	}
	return counts
}

func (l layout) grid(table level, s int) *lookup.Grid {
	firstRows := []int{0}
	for group, count := range l.rowCounts(table, s) {
		firstRows = append(firstRows, firstRows[group]+count)
	}
	grid := lookup.NewGrid(firstRows[len(firstRows)-1], l.cols(s), table.width)
	low := l.lowDataBits(s)
	for i, words := range table.words {
		firstRow, firstCol := firstRows[i>>l.lowIndexBits], i&(1<<l.lowIndexBits-1)<<low
		for prefix, word := range words {
			grid.Set(firstRow+prefix>>low, firstCol+prefix&(1<<low-1), word)
		}
	}
	return grid
}

// cheapestLayout returns the layout with the fewest ANDs on irregular data.
func cheapestLayout(levels []level, indexQubits, dataQubits int) layout {
	last := len(levels) - 1
	best, least := layout{}, math.MaxInt
	for lowIndexBits := range indexQubits + 1 {
		for highDataBits := dataQubits; highDataBits >= 0; highDataBits-- {
			l := layout{lowIndexBits, highDataBits}
			ands := l.cols(last)
			for s, level := range levels {
				ands += lookup.ReadCost(l.cols(s), level.width)
			}
			if ands >= least {
				break
			}
			for _, count := range l.rowCounts(levels[last], last) {
				ands += count
			}
			if ands < least {
				best, least = l, ands
			}
		}
	}
	return best
}
