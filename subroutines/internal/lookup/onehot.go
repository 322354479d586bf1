package lookup

import (
	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/shared"
)

// OneHot is a wire for each of several sets of addresses, in rising order. Just
// one is 1, or none if the code is under a control that is 0.
//
// The functions that make one leave ancillas in scope and use up the code that
// they start from, so they belong in the first half of [ir.Builder.Within].
type OneHot struct {
	wires []ir.Qubit
	// certain is whether there is one wire, and it is 1.
	certain bool
}

// NewOneHot returns the code of an empty address: the control, or with none a
// new wire that is 1.
func NewOneHot(b *ir.Builder, control ...ir.Qubit) OneHot {
	if len(control) > 0 {
		return OneHot{wires: control}
	}
	one := b.Allocate(1).At(0)
	b.X(one)
	return OneHot{wires: []ir.Qubit{one}, certain: true}
}

// Wires returns the code's qubits.
func (h OneHot) Wires() ir.Qubits { return ir.List(h.wires...) }

// Split gives the address one more low bit. Each wire that is chosen becomes
// two, at the cost of an AND; the others stand for both values of the bit.
func (h OneHot) Split(b *ir.Builder, bit ir.Qubit, chosen func(wire int) bool) OneHot {
	var parents []ir.Qubit
	for i, wire := range h.wires {
		if chosen(i) {
			parents = append(parents, wire)
		}
	}
	if len(parents) == 0 {
		return h
	}
	children := b.Allocate(len(parents))
	if h.certain {
		b.CX(bit, children.At(0))
		b.CX(bit, parents[0])
	} else {
		b.Call(splitter.Get(len(parents)), ir.List(bit), ir.List(parents...), children)
	}
	var split OneHot
	next := 0
	for i, wire := range h.wires {
		if split.wires = append(split.wires, wire); chosen(i) {
			split.wires = append(split.wires, children.At(next))
			next++
		}
	}
	return split
}

// SplitAll splits every wire.
func (h OneHot) SplitAll(b *ir.Builder, bit ir.Qubit) OneHot {
	return h.Split(b, bit, func(int) bool { return true })
}

// Decode turns one wire into n, for the addresses 0 to n−1. A later address
// lights one of them too.
func (h OneHot) Decode(b *ir.Builder, address ir.Qubits, n int) OneHot {
	for bit := address.Len() - 1; bit >= 0; bit-- {
		h = h.Split(b, address.At(bit), func(wire int) bool { return 2*wire+1 <= (n-1)>>bit })
	}
	return h
}

// DecodeExactly is Decode, but a later address lights no wire.
func (h OneHot) DecodeExactly(b *ir.Builder, address ir.Qubits, n int) OneHot {
	for bit := address.Len() - 1; bit >= 0; bit-- {
		h = h.SplitAll(b, address.At(bit))
		h.wires = h.wires[:(n-1)>>bit+1]
	}
	return h
}

// splitter moves each of n wires to its child where the bit is 1. Every AND gets
// its own copy of the bit, so that they all take one layer.
var splitter = shared.NewRoutines(func(n int) *ir.Routine {
	b := ir.NewBuilder("address decoding")
	bit, parents, children := b.Port("bit", 1), b.Port("parents", n), b.PortAs("children", n, ir.Fresh)
	var copies ir.Qubits
	b.Within(func() {
		copies = b.Allocate(n - 1)
		b.Fanout(gates.CX, copies, nil, bit.At(0))
	}, func() { b.Each(gates.And, ir.Concat(bit, copies), parents, children) })
	b.Each(gates.CX, children, parents)
	return b.Build()
})
