package dense

import (
	"math/bits"

	"qcompile/simulate/internal/kernel"
)

// runQubits is the number of low qubits that every block has, so that memory is
// read in runs of several cache lines.
const runQubits = 5

// Flush applies the gates in the queue.
func (v *Vector) Flush() {
	if len(v.queue.gates) == 0 {
		return
	}
	gates := v.queue.gates
	v.queue = queue{}
	for len(gates) > 0 && v.ctx.Err() == nil {
		local := v.chooseLocal(gates)
		var now, later []kernel.Gate
		walk(gates, local, 0, func(g *kernel.Gate, ready bool) {
			if ready {
				now = append(now, *g)
			} else {
				later = append(later, *g)
			}
		})
		v.sweep(now, local)
		gates = later
	}
}

// walk says of each gate whether it can run in a sweep: its target is local, and
// it commutes with every earlier gate that has to wait. Up to room more qubits
// become local as gates ask for them. It returns the local qubits, as a mask.
func walk(gates []kernel.Gate, local, room int, visit func(g *kernel.Gate, ready bool)) int {
	var waitingTargets, waitingSelectors int
	for i := range gates {
		g := &gates[i]
		target, selectors := 1<<g.Target, 0
		for _, selector := range g.Selectors {
			selectors |= 1 << selector
		}
		ready := (target|selectors)&waitingTargets == 0 && target&waitingSelectors == 0
		if ready && local&target == 0 && room > 0 {
			local, room = local|target, room-1
		}
		if ready = ready && local&target != 0; !ready {
			waitingTargets, waitingSelectors = waitingTargets|target, waitingSelectors|selectors
		}
		visit(g, ready)
	}
	return local
}

// chooseLocal picks the qubits of the next sweep's blocks: those that the first
// gates ask for, and then any exchange that lets more gates run.
func (v *Vector) chooseLocal(gates []kernel.Gate) int {
	const lookahead = 256
	gates = gates[:min(len(gates), lookahead)]
	fixed := 1<<min(runQubits, v.blockQubits-1) - 1
	local := walk(gates, fixed, v.blockQubits-bits.OnesCount(uint(fixed)), func(*kernel.Gate, bool) {})
	for bits.OnesCount(uint(local)) < v.blockQubits {
		local |= local + 1
	}
	score := func(local int) (n int) {
		walk(gates, local, 0, func(_ *kernel.Gate, ready bool) {
			if ready {
				n++
			}
		})
		return n
	}
	best := score(local)
	for in := 1; in < v.Len() && best < len(gates); in <<= 1 {
		for out := fixed + 1; out < v.Len() && local&in == 0; out <<= 1 {
			if local&out == 0 {
				continue
			}
			if n := score(local ^ in ^ out); n > best {
				best, local = n, local^in^out
			}
		}
	}
	return local
}

// sweep applies gates to each block in turn: the amplitudes that differ in the
// local qubits only. A block is copied out, since its runs lie a power of two
// apart and would otherwise evict one another.
func (v *Vector) sweep(gates []kernel.Gate, local int) {
	outer := (v.Len() - 1) &^ local
	// In a block the local qubits come first, and then the block's own number.
	place := func(q int) int {
		if below := 1<<q - 1; local>>q&1 == 0 {
			return v.blockQubits + bits.OnesCount(uint(outer&below))
		}
		return bits.OnesCount(uint(local & (1<<q - 1)))
	}
	for i := range gates {
		g := &gates[i]
		g.Target = place(g.Target)
		for k, selector := range g.Selectors {
			g.Selectors[k] = place(selector)
		}
	}
	size, run := 1<<v.blockQubits, (local+1)&^local
	runStarts := local &^ (run - 1)
	v.inParallel(func(core, number int) {
		amplitudes := v.amplitudes[spread(number, outer):]
		block := amplitudes[:size]
		if run < size {
			if v.buffers[core] == nil {
				v.buffers[core] = make([]complex128, size)
			}
			block = v.buffers[core]
			for i, start := 0, 0; i < size; i, start = i+run, (start-runStarts)&runStarts {
				copy(block[i:i+run], amplitudes[start:])
			}
		}
		var scratch kernel.Coefficients
		for i := range gates {
			kernel.Fastest.Apply(block, &gates[i], number<<v.blockQubits, &scratch)
		}
		for i, start := 0, 0; i < size && run < size; i, start = i+run, (start-runStarts)&runStarts {
			copy(amplitudes[start:], block[i:i+run])
		}
	})
}

// spread moves the bits of value, from the lowest on, to those of mask.
func spread(value, mask int) (result int) {
	for ; value != 0; value, mask = value>>1, mask&(mask-1) {
		result |= mask & -mask * (value & 1)
	}
	return result
}
