package fused

import (
	"math"
	"slices"

	"qcompile/simulate/internal/qubit"
)

// Placed is an operator together with the wires that it acts on.
type Placed struct {
	*Operator
	Wires []int
}

// maxProductWires and maxProductWork bound the products that are tried.
const (
	maxProductWires = 12
	maxProductWork  = 1 << 19
)

// Then returns the one operator that applies p and then next, if that is cheaper
// than applying them in turn.
func (p Placed) Then(next Placed) (product Placed, cheaper bool) {
	wires := slices.Clone(p.Wires)
	positions := make([]int, len(next.Wires))
	for k, wire := range next.Wires {
		if positions[k] = slices.Index(wires, wire); positions[k] < 0 {
			positions[k], wires = len(wires), append(wires, wire)
		}
	}
	size := int32(1) << min(len(wires), MaxWires)
	if len(wires) > maxProductWires || p.density()*next.density()*float64(size) > maxProductWork {
		return Placed{}, false
	}
	m, budget := newMultiplier(p.Operator, next.Operator, positions, size), p.Cost()+next.Cost()

	// A few columns are enough to turn down most products that would not pay.
	const samples, scatter = 16, 0x9e37
	var sample []Entry
	cycles := 0.0
	for k := range int32(samples) {
		before := len(sample)
		if sample = m.appendColumn(sample, k*scatter>>3&(size-1)); len(sample) > before+1 {
			cycles += 2*cyclesPerIndex + cyclesPerElement*float64(len(sample)-before)
		}
	}
	if cyclesPerPass+cycles/samples > budget {
		return Placed{}, false
	}

	entries := make([]Entry, 0, len(sample)*int(size)/samples)
	for column := range size {
		entries = m.appendColumn(entries, column)
	}
	product = Placed{NewOperator(len(wires), entries, math.Inf(1)), wires}
	return product, product.Cost() <= budget
}

func (o *Operator) density() float64 { return float64(len(o.entries)) / float64(int(1)<<o.wires) }

// multiplier works out the columns of second·first. The product's lowest wires
// are those of first.
type multiplier struct {
	first, second *Operator
	// spread takes an index of second to one of the product, and local takes it back.
	spread, local []int32
	// sums is a column in the making, and rows lists what has been added to.
	sums []complex128
	rows []int32
}

func newMultiplier(first, second *Operator, positions []int, size int32) *multiplier {
	m := &multiplier{
		first: first, second: second,
		spread: offsets(nil, positions), local: make([]int32, size), sums: make([]complex128, size),
	}
	for j, offset := range m.spread {
		m.local[offset] = int32(j)
	}
	return m
}

func (m *multiplier) appendColumn(entries []Entry, column int32) []Entry {
	firstMask, secondMask := int32(1)<<m.first.wires-1, m.spread[len(m.spread)-1]
	m.rows = m.rows[:0]
	for _, a := range m.first.column(column & firstMask) {
		middle := column&^firstMask | a.Row
		for _, b := range m.second.column(m.local[middle&secondMask]) {
			row := middle&^secondMask | m.spread[b.Row]
			if m.sums[row] == 0 {
				m.rows = append(m.rows, row)
			}
			m.sums[row] += b.Value * a.Value
		}
	}
	for _, row := range m.rows {
		if !qubit.IsNegligible(m.sums[row]) {
			entries = append(entries, Entry{row, column, m.sums[row]})
		}
		m.sums[row] = 0
	}
	return entries
}

// offsets returns, in place of list, the numbers whose bits are among positions:
// number j has bit positions[k] set for each bit k of j.
func offsets(list []int32, positions []int) []int32 {
	list = slices.Grow(list[:0], 1<<len(positions))[:1<<len(positions)]
	list[0] = 0
	for k, position := range positions {
		upper := list[1<<k:][:1<<k]
		for j, offset := range list[:len(upper)] {
			upper[j] = offset | 1<<position
		}
	}
	return list
}
