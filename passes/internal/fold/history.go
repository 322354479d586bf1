package fold

import (
	"slices"

	"qcompile/passes/internal/pauli"
)

const (
	// maxRemembered bounds the blocks that a history holds, and so its memory.
	maxRemembered = 1 << 20
	// checksPerEntry is the allowance of commutation checks that each entry
	// brings. It keeps the total linear; a search that finds it spent gives up.
	checksPerEntry = 1024
	// runLength is how many parts share a summary.
	runLength = 64
)

// history holds the axes of the operations so far, other than Clifford gates,
// and finds the earlier rotation that a new one can merge with.
type history struct {
	entries []entry
	blocks  []pauli.Block
	// latest maps the hash of an axis to its last live rotation.
	latest    map[uint64]int32
	lanes     []lane
	allowance int
}

type entry struct {
	// op is the rotation's position, or −1 for an entry that only obstructs.
	op int32
	// previous is the rotation that was latest under this hash before, or −1.
	previous int32
	from, to int32
	phase    uint8
	removed  bool
}

// lane lists the parts of all entries on one block of qubits, oldest first.
// Each part's Index is the number of its entry.
type lane struct {
	parts []pauli.Block
	// summaries holds the union of each run of parts.
	summaries []pauli.Block
	removed   int
}

func (l *lane) push(part pauli.Block) {
	if len(l.parts)%runLength == 0 {
		l.summaries = append(l.summaries, pauli.Block{})
	}
	summary := &l.summaries[len(l.summaries)-1]
	summary.X |= part.X
	summary.Z |= part.Z
	l.parts = append(l.parts, part)
}

func (h *history) axis(id int32) pauli.Sparse {
	e := &h.entries[id]
	return pauli.Sparse{Blocks: h.blocks[e.from:e.to], Phase: e.phase}
}

// add records the rotation at position op or, if op is −1, an obstacle.
func (h *history) add(p *pauli.Sparse, op int) {
	if h.latest == nil || len(h.blocks) > maxRemembered {
		*h = history{entries: h.entries[:0], blocks: h.blocks[:0], latest: map[uint64]int32{}}
	}
	id := int32(len(h.entries))
	e := entry{op: int32(op), previous: -1, from: int32(len(h.blocks)), phase: p.Phase}
	h.blocks = append(h.blocks, p.Blocks...)
	e.to = int32(len(h.blocks))
	if op >= 0 {
		hash := p.Hash()
		if previous, ok := h.latest[hash]; ok {
			e.previous = previous
		}
		h.latest[hash] = id
	}
	h.entries = append(h.entries, e)
	for _, block := range p.Blocks {
		for int(block.Index) >= len(h.lanes) {
			h.lanes = append(h.lanes, lane{})
		}
		h.lanes[block.Index].push(pauli.Block{X: block.X, Z: block.Z, Index: id})
	}
	h.allowance += checksPerEntry
}

// partner returns the last rotation about ±p, if all since commutes with it.
func (h *history) partner(p *pauli.Sparse) (id int32, ok bool) {
	id, ok = h.latest[p.Hash()]
	if !ok || !slices.Equal(h.axis(id).Blocks, p.Blocks) {
		return 0, false
	}
	for _, block := range p.Blocks {
		if h.obstructed(p, block, id) {
			return 0, false
		}
	}
	return id, true
}

// obstructed looks on one block of p for an entry after since that anticommutes
// with p. Any such entry anticommutes with it on some block.
func (h *history) obstructed(p *pauli.Sparse, block pauli.Block, since int32) bool {
	l := &h.lanes[block.Index]
	for end := len(l.parts); end > 0 && l.parts[end-1].Index > since; {
		run := (end - 1) / runLength
		parts := l.parts[run*runLength : end]
		end = run * runLength
		if h.allowance--; h.allowance < 0 {
			return true
		}
		if summary := l.summaries[run]; summary.X&block.Z|summary.Z&block.X == 0 {
			continue
		}
		for i := len(parts) - 1; i >= 0 && parts[i].Index > since; i-- {
			h.allowance--
			if id := parts[i].Index; parts[i].Anticommutes(block) && !h.entries[id].removed {
				other := h.axis(id)
				if other.Anticommutes(p) {
					return true
				}
				h.allowance -= len(other.Blocks) + len(p.Blocks)
			}
		}
	}
	return false
}

// remove forgets a rotation that partner returned.
func (h *history) remove(id int32) {
	e, p := &h.entries[id], h.axis(id)
	e.removed = true
	if e.previous < 0 {
		delete(h.latest, p.Hash())
	} else {
		h.latest[p.Hash()] = e.previous
	}
	for _, block := range p.Blocks {
		l := &h.lanes[block.Index]
		if l.removed++; 2*l.removed > len(l.parts) {
			h.compact(l)
		} else {
			h.trim(l)
		}
	}
}

// trim drops removed parts from a lane's end, where nested pairs leave them.
func (h *history) trim(l *lane) {
	n := len(l.parts)
	for n > 0 && h.entries[l.parts[n-1].Index].removed {
		n--
		l.removed--
	}
	l.parts, l.summaries = l.parts[:n], l.summaries[:(n+runLength-1)/runLength]
}

func (h *history) compact(l *lane) {
	parts := l.parts
	*l = lane{parts: parts[:0], summaries: l.summaries[:0]}
	for _, part := range parts {
		if !h.entries[part.Index].removed {
			l.push(part)
		}
	}
}
