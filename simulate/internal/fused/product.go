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

const (
	// maxProductWires and maxProductWork bound the products that are tried.
	maxProductWires = 12
	maxProductWork  = 1 << 19
	// maxProductDensity bounds the entries in a column of a product, and with
	// them the size of what findBlocks builds for one that is then turned down.
	maxProductDensity = 64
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
	if len(wires) > maxProductWires || p.density()*next.density()*float64(int(1)<<len(wires)) > maxProductWork {
		return Placed{}, false
	}
	entries := multiply(p.Operator, next.Operator, positions, len(wires))
	if len(entries) > maxProductDensity<<len(wires) {
		return Placed{}, false
	}
	product = Placed{NewOperator(len(wires), entries, math.Inf(1)), wires}
	return product, product.Cost() <= p.Cost()+next.Cost()
}

func (o *Operator) density() float64 { return float64(len(o.entries)) / float64(int(1)<<o.wires) }

// multiply returns second·first on the given number of wires, of which first has
// the lowest and second has those at positions.
func multiply(first, second *Operator, positions []int, wires int) []Entry {
	size := int32(1) << wires
	spread := offsets(nil, positions)
	firstMask, secondMask := int32(1)<<first.wires-1, spread[len(spread)-1]
	local := make([]int32, size)
	for j, offset := range spread {
		local[offset] = int32(j)
	}
	entries := make([]Entry, 0, int(float64(size)*min(first.density()*second.density(), maxProductDensity)))
	var rows []int32
	sums := make([]complex128, size)
	for column := range size {
		for _, a := range first.column(column & firstMask) {
			middle := column&^firstMask | a.Row
			for _, b := range second.column(local[middle&secondMask]) {
				row := middle&^secondMask | spread[b.Row]
				if sums[row] == 0 {
					rows = append(rows, row)
				}
				sums[row] += b.Value * a.Value
			}
		}
		for _, row := range rows {
			if !qubit.IsNegligible(sums[row]) {
				entries = append(entries, Entry{row, column, sums[row]})
			}
			sums[row] = 0
		}
		rows = rows[:0]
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
