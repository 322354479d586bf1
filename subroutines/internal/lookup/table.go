package lookup

import (
	"math/bits"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

// Entry is a word and its address.
type Entry struct{ Address, Word uint64 }

// Table is at least one entry, in rising order of address. A circuit tests only
// the address bits that tell entries apart, so an address that is not listed
// reads the word of one that is. Every method agrees on which.
type Table []Entry

// Padded returns the table of the words, followed by zeros up to the last
// address of so many bits.
func Padded(words []uint64, addressBits int) Table {
	t := make(Table, 1<<addressBits)
	for i := range t {
		t[i].Address = uint64(i)
	}
	for i, word := range words {
		t[i].Word = word
	}
	return t
}

// Runs returns the table that maps an address of so many bits to the number of
// the run that holds it. The runs start at rising addresses, the first at 0. The
// table lists one address for each aligned piece of a run, so it is short.
func Runs(starts []int, addressBits int) Table {
	var t Table
	for run, address := range starts {
		end := 1 << addressBits
		if run+1 < len(starts) {
			end = starts[run+1]
		}
		for address < end {
			t = append(t, Entry{uint64(address), uint64(run)})
			address += 1 << min(bits.TrailingZeros(uint(address)), bits.Len(uint(end-address))-1)
		}
	}
	return t
}

// Read XORs the word into the data by unary iteration (Babbush et al.,
// arXiv:1805.03662). Given a control, it does so only where that is 1.
func (t Table) Read(b *ir.Builder, address, data ir.Qubits, control ...ir.Qubit) {
	t.Walk(b, address, 0, control, func(active ir.Qubit, block []uint64) {
		b.Fanout(gates.CX, data, ir.Mask{block[0]}, active)
	})
}

// Erase clears data that Read wrote, by measurement (Berry et al.,
// arXiv:1902.02134). It decodes so many low address bits, and walks the rest.
func (t Table) Erase(b *ir.Builder, address, data ir.Qubits, lowBits int, control ...ir.Qubit) {
	first := b.Erase(data.At(0))
	for _, q := range data.Slice(1, data.Len()).All() {
		b.Erase(q)
	}
	var columns OneHot
	b.Within(func() { columns = NewOneHot(b).Decode(b, address.Slice(0, lowBits), 1<<lowBits) }, func() {
		t.Walk(b, address, lowBits, control, func(active ir.Qubit, block []uint64) {
			b.IfOdd(first, ir.Mask{block[0]}, gates.Z, active)
			for col, word := range block {
				b.IfOdd(first, ir.Mask{word ^ block[0]}, gates.CZ, active, columns.wires[col])
			}
		})
	})
}

// Walk iterates over the address bits above the low ones. It runs visit with a
// qubit that is 1 for some of their values, and the block of words that the low
// bits then choose from, which visit must not keep. A subtree of one repeated
// word takes one visit, and a subtree of zeros none.
func (t Table) Walk(b *ir.Builder, address ir.Qubits, lowBits int, control []ir.Qubit, visit func(active ir.Qubit, block []uint64)) {
	w := &walker{b: b, address: address, lowBits: lowBits, visit: visit, block: make([]uint64, 1<<lowBits)}
	switch bit, zero, one := t.split(); {
	case len(control) > 0:
		w.subtree(t, control[0], 0)
	case bit < lowBits:
		var always OneHot
		b.Within(func() { always = NewOneHot(b) }, func() { w.subtree(t, always.wires[0], 0) })
	default:
		// With no control, the first bit that is tested serves as one.
		top := address.At(bit)
		w.subtree(one, top, 0)
		b.X(top)
		w.subtree(zero, top, 0)
		b.X(top)
	}
	b.Release(ir.List(w.stack...))
}

type walker struct {
	b       *ir.Builder
	address ir.Qubits
	lowBits int
	visit   func(ir.Qubit, []uint64)
	block   []uint64
	// stack has an ancilla for each depth reached so far.
	stack []ir.Qubit
}

func (w *walker) subtree(t Table, active ir.Qubit, depth int) {
	bit, zero, one := t.split()
	if bit < w.lowBits {
		if !t.isZero() {
			t.expand(w.block)
			w.visit(active, w.block)
		}
		return
	}
	b := w.b
	if depth == len(w.stack) {
		w.stack = append(w.stack, b.Allocate(1).At(0))
	}
	tested, half := w.address.At(bit), w.stack[depth]
	b.Gate(gates.And, active, tested, half)
	w.subtree(one, half, depth+1)
	if !zero.isZero() {
		b.CX(active, half)
		w.subtree(zero, half, depth+1)
		b.CX(active, half)
	}
	b.Gate(gates.Unand, active, tested, half)
}

// split parts the entries by the highest bit in which their addresses differ.
// If their words are all the same there is nothing to test, and bit is −1.
func (t Table) split() (bit int, zero, one Table) {
	if t.isConstant() {
		return -1, nil, nil
	}
	bit = bits.Len64(t[0].Address^t[len(t)-1].Address) - 1
	cut, _ := slices.BinarySearchFunc(t, 1, func(e Entry, set int) int { return int(e.Address>>bit&1) - set })
	return bit, t[:cut], t[cut:]
}

func (t Table) isConstant() bool {
	return !slices.ContainsFunc(t, func(e Entry) bool { return e.Word != t[0].Word })
}

func (t Table) isZero() bool { return t[0].Word == 0 && t.isConstant() }

// expand fills a block with the word for each value of the low address bits.
// The table must test no other bit.
func (t Table) expand(block []uint64) {
	bit, zero, one := t.split()
	period := 1
	if bit < 0 {
		block[0] = t[0].Word
	} else {
		period = 2 << bit
		zero.expand(block[:period/2])
		one.expand(block[period/2 : period])
	}
	for i := period; i < len(block); i++ {
		block[i] = block[i-period]
	}
}
