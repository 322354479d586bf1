package prepare

import (
	"math/bits"

	"qcompile/ir"
	"qcompile/subroutines/internal/lookup"
)

// byWalking reads each table by unary iteration: an AND for each word, and few
// work qubits besides the angle and the adder's carries.
func (p *preparation) byWalking() {
	for s, level := range p.levels {
		if level.width == 0 {
			continue
		}
		var table lookup.Table
		for i, words := range level.words {
			for prefix, word := range words {
				table = append(table, lookup.Entry{Address: uint64(i)<<s | uint64(prefix), Word: word})
			}
		}
		address := ir.Concat(p.data.Slice(p.data.Len()-s, p.data.Len()), p.index)
		// A one-hot code of so many bits fits in the room of the adder's carries.
		spareBits := bits.Len(uint(level.width / 3))
		start := func(name string, role ir.Role) (b *ir.Builder, enable ir.Qubit, addr, data ir.Qubits) {
			b = ir.NewBuilder(name)
			return b, b.Port("enable", 1).At(0), b.Port("addr", address.Len()), b.PortAs("data", level.width, role)
		}
		if s == p.data.Len() {
			b, enable, addr, data := start(labelLookup, ir.Data)
			table.ReadInBatches(b, addr, data, 1<<spareBits, enable)
			p.b.Call(b.Build(), ir.List(p.enable), address, p.label)
			return
		}
		b, enable, addr, data := start(angleLookup, ir.Fresh)
		table.ReadInBatches(b, addr, data, 1<<spareBits, enable)
		b.DeclareInverse(func() *ir.Routine {
			b, enable, addr, data := start(angleUnlookup, ir.Spent)
			lowBits := min(bits.Len(uint(len(table)))/2, spareBits, addr.Len())
			table.Erase(b, addr, data, lowBits, enable)
			return b.Build()
		})
		p.rotate(s, b.Build(), ir.List(p.enable), address)
	}
}
