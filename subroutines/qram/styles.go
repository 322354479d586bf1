package qram

import (
	"fmt"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/lookup"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

// qrom walks the addresses in turn: N−2 ANDs for N words, fewer if runs of them
// are equal, on log N work qubits.
func qrom(t Table, _ spec.Objective) (*ir.Routine, error) {
	if err := t.checkWalk(); err != nil {
		return nil, err
	}
	table := lookup.Padded(t.Words, t.addressQubits())
	return reader(func(b *ir.Builder, ports []ir.Qubits, control ...ir.Qubit) {
		table.Read(b, ports[0], ports[1], control...)
	}).routine(t.declarePorts), nil
}

// maxWalked is the longest table whose walk, which is held gate by gate, fits in
// a few gigabytes.
const maxWalked = 1 << 18

func (t Table) checkWalk() error {
	if len(t.Words) > maxWalked {
		return fmt.Errorf("%d words are too many to read one by one: the limit is %d", len(t.Words), maxWalked)
	}
	return nil
}

// selectSwap writes a block of λ words by the high address bits and picks one
// by the low bits (Low, Kliuchnikov and Schaeffer, arXiv:1812.00954). In place
// of that paper's swaps it picks by products, which are half as many and leave
// no junk: at most N/λ + λ + bλ/2 ANDs for N words of b bits.
func selectSwap(t Table, _ spec.Objective) (*ir.Routine, error) {
	low := t.cheapestSplit(func(rows, cols int) int { return rows + cols + lookup.ReadCost(cols, t.Width) })
	return t.onGrid(low, t.grid(low).Read("word selection")).routine(t.declarePorts), nil
}

// grid lays the words out with a column for each value of the low address bits.
func (t Table) grid(lowBits int) *lookup.Grid {
	grid := lookup.NewGrid(t.blocks(lowBits), 1<<lowBits, t.Width)
	for address, word := range t.Words {
		grid.Set(address>>lowBits, address&(1<<lowBits-1), word)
	}
	return grid
}

// onGrid decodes the address for one of a grid's routines.
func (t Table) onGrid(lowBits int, routine *ir.Routine) reader {
	return func(b *ir.Builder, ports []ir.Qubits, control ...ir.Qubit) {
		address, data := ports[0], ports[1]
		var rows, cols lookup.OneHot
		b.Within(func() {
			rows = lookup.NewOneHot(b, control...).DecodeExactly(b, address.Slice(lowBits, address.Len()), t.blocks(lowBits))
			cols = lookup.NewOneHot(b).Decode(b, address.Slice(0, lowBits), 1<<lowBits)
		}, func() { b.Call(routine, rows.Wires(), cols.Wires(), data) })
	}
}

// borrowed is select-swap on λ registers in an unknown state (Berry et al.,
// arXiv:1902.02134). It copies out the chosen register both with and without
// the block XORed in: 2N/λ + 2λ(b+1) ANDs, on log N clean work qubits.
func borrowed(t Table, _ spec.Objective) (*ir.Routine, error) {
	low := t.cheapestSplit(func(rows, cols int) int { return rows + cols*(t.Width+1) })
	table, spareQubits := lookup.Padded(t.Words, t.addressQubits()), t.Width<<low
	copyChosen := chooser(low, t.Width)
	declarePorts := func(b *ir.Builder) []ir.Qubits {
		return append(t.declarePorts(b), b.PortAs(borrowedPort, spareQubits, ir.Borrowed))
	}
	return reader(func(b *ir.Builder, ports []ir.Qubits, control ...ir.Qubit) {
		address, data, spare := ports[0], ports[1], ports[2]
		for range 2 {
			b.Call(copyChosen, address.Slice(0, low), spare, data)
			table.Walk(b, address, low, control, func(active ir.Qubit, block []uint64) {
				b.Fanout(gates.CX, spare, packed(block, t.Width), active)
			})
		}
	}).routine(declarePorts), nil
}

// chooser XORs the register that the address names into the data.
func chooser(addressQubits, width int) *ir.Routine {
	b := ir.NewBuilder("word selection")
	address := b.Port(spec.AddressPort, addressQubits)
	registers, data := b.Port("registers", width<<addressQubits), b.Port(spec.DataPort, width)
	logic.Iterate(b, address, 1<<addressQubits, func(i int, active ir.Qubit) {
		for bit, q := range data.All() {
			b.Toffoli(active, registers.At(i*width+bit), q)
		}
	})
	return b.Build()
}

// packed lays words of one width end to end.
func packed(words []uint64, width int) ir.Mask {
	mask := ir.NewMask(len(words) * width)
	for i, word := range words {
		for bit := range (ir.Mask{word}).All() {
			mask.Set(i*width + bit)
		}
	}
	return mask
}
