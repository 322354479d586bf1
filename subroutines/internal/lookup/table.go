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
	t.ReadInBatches(b, address, data, 1, control...)
}

// ReadInBatches is Read for when there are qubits to spare. A shared routine
// decodes up to batch addresses at once, on as many qubits and with no more ANDs
// on irregular words, and the circuit's description is that many times shorter.
func (t Table) ReadInBatches(b *ir.Builder, address, data ir.Qubits, batch int, control ...ir.Qubit) {
	w := &walker{b: b, address: address, batch: batch, visit: func(active ir.Qubit, block []uint64) {
		b.Fanout(gates.CX, data, ir.Mask{block[0]}, active)
	}}
	w.walk(t, control)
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
