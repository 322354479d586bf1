package ir

import (
	"fmt"
	"iter"
	"strings"
)

// Qubit is a wire's number within a routine.
type Qubit int32

// MaxQubits bounds the width of a routine.
const MaxQubits = 1 << 30

// Span is a run of consecutive wires.
type Span struct {
	First Qubit
	Len   int
}

// End returns the wire after the last.
func (s Span) End() Qubit { return s.First + Qubit(s.Len) }

// Qubits is an immutable list of wires, stored as spans so that a register of
// millions costs no more than one of two. The zero value is the empty list.
type Qubits struct {
	spans []Span
	n     int
}

// Range returns the n wires from first on.
func Range(first Qubit, n int) Qubits {
	var list Qubits
	list.push(Span{first, n})
	return list
}

// List returns the given wires, in order.
func List(wires ...Qubit) Qubits {
	var list Qubits
	for _, q := range wires {
		list.push(Span{q, 1})
	}
	return list
}

// Concat joins lists, in order.
func Concat(lists ...Qubits) Qubits {
	var joined Qubits
	for _, list := range lists {
		for _, span := range list.spans {
			joined.push(span)
		}
	}
	return joined
}

// Len returns the number of wires.
func (l Qubits) Len() int { return l.n }

// At returns wire i of the list.
func (l Qubits) At(i int) Qubit {
	if i >= 0 {
		offset := i
		for _, span := range l.spans {
			if offset < span.Len {
				return span.First + Qubit(offset)
			}
			offset -= span.Len
		}
	}
	panic(fmt.Sprintf("ir: qubit %d of a list of %d", i, l.n))
}

// Slice returns wires from to to−1 of the list.
func (l Qubits) Slice(from, to int) Qubits {
	if from < 0 || from > to || to > l.n {
		panic(fmt.Sprintf("ir: qubits %d to %d of a list of %d", from, to, l.n))
	}
	var slice Qubits
	for _, span := range l.spans {
		if to <= 0 {
			break
		}
		low, high := max(from, 0), min(to, span.Len)
		slice.push(Span{span.First + Qubit(low), high - low})
		from, to = from-span.Len, to-span.Len
	}
	return slice
}

// All yields each position and its wire.
func (l Qubits) All() iter.Seq2[int, Qubit] {
	return func(yield func(int, Qubit) bool) {
		i := 0
		for _, span := range l.spans {
			for q := span.First; q < span.End(); q++ {
				if !yield(i, q) {
					return
				}
				i++
			}
		}
	}
}

// Spans returns the list as runs of wires. The caller must not change them.
func (l Qubits) Spans() []Span { return l.spans }

// String returns the list in the form "[0:4 7]".
func (l Qubits) String() string {
	parts := make([]string, len(l.spans))
	for i, span := range l.spans {
		parts[i] = fmt.Sprint(span.First)
		if span.Len > 1 {
			parts[i] += fmt.Sprint(":", span.End())
		}
	}
	return "[" + strings.Join(parts, " ") + "]"
}

func (l *Qubits) push(span Span) {
	if span.Len <= 0 {
		return
	}
	l.n += span.Len
	if last := len(l.spans) - 1; last >= 0 && l.spans[last].End() == span.First {
		l.spans[last].Len += span.Len
		return
	}
	l.spans = append(l.spans, span)
}
