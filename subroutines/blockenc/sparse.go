package blockenc

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// sparse encodes a with the two-sided normalisation, from tables of its nonzeros.
//
// A nonzero has a slot in its column and a slot in its row. Given a column, one
// side prepares a superposition of its slots, and looks up the row and the row's
// slot for each. The other side does the like given a row, and is undone. Their
// states overlap in one term, the nonzero that they share, and the product of
// its two amplitudes is that entry over α.
func sparse(a *matrix, opts spec.Options) (*ir.Routine, error) {
	if err := prepare.CheckLookup(int64(len(a.entries)), opts.Minimize); err != nil {
		return nil, err
	}
	weights := a.twoSided()
	columns, rows := newLines(a.cols), newLines(a.rows)
	for _, e := range a.entries {
		inColumn, inRow := weights.amplitudes(e)
		colPlace, rowPlace := columns.next(e.col), rows.next(e.row)
		columns.add(e.col, inColumn, rowPlace)
		rows.add(e.row, inRow, colPlace)
	}
	// A slot that names a nonzero which does not name it back overlaps nothing.
	first := a.entries[0]
	columns.normalise(place{first.row, 0})
	rows.normalise(place{first.col, 0})

	width := spec.IndexQubits(max(a.rows, a.cols))
	colSlotQubits, rowSlotQubits := columns.slotQubits(), rows.slotQubits()
	opts = opts.WithEps(opts.Eps / 2)

	b := ir.NewBuilder(routineName)
	data, block := b.Port(spec.DataPort, width), b.Port(spec.BlockPort, width+colSlotQubits+rowSlotQubits)
	partner := block.Slice(0, width)
	colSlot, rowSlot := block.Slice(width, width+colSlotQubits), block.Slice(width+colSlotQubits, block.Len())
	b.Call(columns.preparation("column preparation", width, rowSlotQubits, opts), data, colSlot, ir.Concat(partner, rowSlot))
	b.Each(gates.Swap, data, partner)
	b.Call(rows.preparation("row preparation", width, colSlotQubits, opts).Adjoint(), data, rowSlot, ir.Concat(partner, colSlot))
	return b.Build(), nil
}

// place is a slot of a row or of a column.
type place struct{ line, slot int32 }

// lines are the rows or the columns of a matrix. For each slot they hold an
// amplitude, and the place of the same nonzero in the other direction.
type lines struct {
	amplitudes [][]float64
	partners   [][]place
}

func newLines(n int) lines { return lines{make([][]float64, n), make([][]place, n)} }

func (l lines) next(line int32) place { return place{line, int32(len(l.amplitudes[line]))} }

func (l lines) add(line int32, amplitude float64, partner place) {
	l.amplitudes[line] = append(l.amplitudes[line], amplitude)
	l.partners[line] = append(l.partners[line], partner)
}

// negligibleWeight is a missing squared norm that may be only rounding.
const negligibleWeight = 2e-15

// normalise puts the norm that a line lacks into one more slot.
func (l lines) normalise(partner place) {
	for line, amplitudes := range l.amplitudes {
		// A compensated sum keeps a long line as accurate as a short one.
		missing, lost := 1.0, 0.0
		for _, x := range amplitudes {
			term := -x*x - lost
			sum := missing + term
			missing, lost = sum, (sum-missing)-term
		}
		if missing > negligibleWeight {
			l.add(int32(line), math.Sqrt(missing), partner)
		}
	}
}

func (l lines) slotQubits() int {
	longest := 0
	for _, amplitudes := range l.amplitudes {
		longest = max(longest, len(amplitudes))
	}
	return spec.IndexQubits(longest)
}

// preparation returns one side, on the ports for the line, its slot, and the
// partner's line and slot together.
func (l lines) preparation(name string, lineQubits, partnerSlotQubits int, opts spec.Options) *ir.Routine {
	labels := prepare.Labels{Words: make([][]uint64, len(l.partners)), Width: lineQubits + partnerSlotQubits}
	for line, partners := range l.partners {
		labels.Words[line] = make([]uint64, len(partners))
		for slot, partner := range partners {
			labels.Words[line][slot] = uint64(partner.slot)<<lineQubits | uint64(partner.line)
		}
	}
	states := prepare.States{Name: name, Vectors: l.amplitudes, IndexQubits: lineQubits, DataQubits: l.slotQubits()}
	return prepare.Labelled(states, labels, opts)
}
