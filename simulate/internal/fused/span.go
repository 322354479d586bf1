package fused

import (
	"cmp"
	"slices"
)

// Span holds operators on the same wires in one layout, so that a weighted sum
// of them costs no more than adding up their elements.
type Span struct {
	parts []*Operator
}

// NewSpan returns the span of some operators.
func NewSpan(operators []*Operator) *Span {
	order := func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Column, b.Column), cmp.Compare(a.Row, b.Row)) }
	var pattern []Entry
	for _, o := range operators {
		for _, e := range o.entries {
			pattern = append(pattern, Entry{Row: e.Row, Column: e.Column})
		}
	}
	slices.SortFunc(pattern, order)
	pattern = slices.Compact(pattern)

	s := &Span{}
	for _, o := range operators {
		entries := slices.Clone(pattern)
		for _, e := range o.entries {
			i, _ := slices.BinarySearchFunc(pattern, e, order)
			entries[i] = e
		}
		part := sortedByColumn(o.wires, entries)
		part.findBlocks(false)
		s.parts = append(s.parts, part)
	}
	return s
}

// Combine returns the sum of the operators, each times its weight.
func (s *Span) Combine(weights []complex128) *Operator {
	sum := *s.parts[0]
	sum.entries, sum.moves = s.sumEntries(weights, func(o *Operator) []Entry { return o.entries }),
		s.sumEntries(weights, func(o *Operator) []Entry { return o.moves })
	sum.elements = make([]complex128, len(sum.elements))
	for k, part := range s.parts {
		for i, element := range part.elements {
			sum.elements[i] += weights[k] * element
		}
	}
	return &sum
}

func (s *Span) sumEntries(weights []complex128, of func(*Operator) []Entry) []Entry {
	sum := make([]Entry, len(of(s.parts[0])))
	for k, part := range s.parts {
		for i, e := range of(part) {
			sum[i] = Entry{e.Row, e.Column, sum[i].Value + weights[k]*e.Value}
		}
	}
	return sum
}
