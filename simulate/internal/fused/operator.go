// Package fused holds operators that stand for many gates, and the small state
// vector that they act on.
package fused

import (
	"math"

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

	tiles    []tile
	indices  []int32
	elements []complex128
	// moves are the blocks of one element.
	moves []Entry
	// idle is whether some basis states are left as they are, and so are in no block.
	idle bool
}

// NewOperator returns the operator with these entries, or nil if the norm of
// some column is further than tolerance from 1.
func NewOperator(wires int, entries []Entry, tolerance float64) *Operator {
	o := sortedByColumn(wires, entries)
	for j := range int32(1) << wires {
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
	o.findBlocks(true)
	return o
}

func sortedByColumn(wires int, entries []Entry) *Operator {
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
	return o
}

func (o *Operator) column(j int32) []Entry { return o.entries[o.starts[j]:o.starts[j+1]] }

// These are rough costs in processor cycles, of one amplitude's share in a pass
// over the state and of each part of an operator.
const (
	cyclesPerPass    = 0.5
	cyclesPerMove    = 3
	cyclesPerIndex   = 1
	cyclesPerElement = 0.45
)

// Cost estimates the cycles that applying the operator takes for each amplitude.
func (o *Operator) Cost() float64 {
	cycles := cyclesPerMove*float64(len(o.moves)) + cyclesPerIndex*float64(len(o.indices)) +
		cyclesPerElement*float64(len(o.elements))
	return cyclesPerPass + cycles/float64(int(1)<<o.wires)
}
