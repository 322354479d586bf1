package depth

import (
	"cmp"
	"slices"

	"qcompile/ir"
)

// Profile is the outline of a routine's schedule.
type Profile struct {
	Length Time
	// Exact is whether the routine's own gates were scheduled one by one.
	Exact bool
	// registers holds the windows of each port, and last of the work qubits, with
	// wires counted from the start of the register.
	registers [][]window
	// steps, if set, outline a short routine's operations one by one. A caller then
	// slides each by itself, which wastes less than sliding the whole.
	steps []*Profile
}

// window says that a run of wires is needed from head on, and is free at tail.
type window struct {
	wires      ir.Span
	head, tail Time
}

// maxWindows bounds the detail kept of one register.
const maxWindows = 64

// envelope returns one window that covers both.
func (w window) envelope(other window) window {
	first, end := min(w.wires.First, other.wires.First), max(w.wires.End(), other.wires.End())
	return window{ir.Span{First: first, Len: int(end - first)}, w.head.earlier(other.head), w.tail.later(other.tail)}
}

func envelope(windows []window) window {
	all := windows[0]
	for _, w := range windows[1:] {
		all = all.envelope(w)
	}
	return all
}

// newProfile outlines a schedule from its forward pass, which gives the tails,
// and its backward pass, which gives the heads negated.
func newProfile(r *ir.Routine, tails []Time, backward *timeline) *Profile {
	p := &Profile{}
	for _, register := range registersOf(r) {
		p.registers = append(p.registers, windowsOf(register, tails, backward))
	}
	for _, tail := range tails {
		p.Length = p.Length.later(tail)
	}
	return p
}

func registersOf(r *ir.Routine) []ir.Span {
	var registers []ir.Span
	for _, port := range r.Ports() {
		registers = append(registers, port.Qubits)
	}
	return append(registers, ir.Span{First: ir.Qubit(r.NumPortQubits()), Len: r.NumQubits() - r.NumPortQubits()})
}

// stepProfile sorts the windows of one operation into the routine's registers.
func stepProfile(r *ir.Routine, block []window) *Profile {
	slices.SortFunc(block, func(a, b window) int { return cmp.Compare(a.wires.First, b.wires.First) })
	p := &Profile{}
	for _, register := range registersOf(r) {
		var windows []window
		for _, w := range block {
			if first, end := max(w.wires.First, register.First), min(w.wires.End(), register.End()); first < end {
				windows = append(windows, window{ir.Span{First: first - register.First, Len: int(end - first)}, w.head, w.tail})
			}
		}
		p.registers = append(p.registers, windows)
	}
	return p
}

func windowsOf(register ir.Span, tails []Time, backward *timeline) []window {
	if register.Len == 0 {
		return nil
	}
	var windows []window
	for i, to := backward.segments(register); i < to; i++ {
		if !backward.touched[i] {
			continue
		}
		w := window{backward.wires(i), backward.free[i].negated(), tails[i]}
		w.wires.First -= register.First
		if n := len(windows) - 1; n >= 0 && windows[n].continuedBy(w) {
			windows[n].wires.Len += w.wires.Len
		} else {
			windows = append(windows, w)
		}
	}
	if len(windows) <= maxWindows {
		return windows
	}
	coarse := make([]window, maxWindows)
	for k := range coarse {
		coarse[k] = envelope(windows[k*len(windows)/maxWindows : (k+1)*len(windows)/maxWindows])
	}
	return coarse
}

func (w window) continuedBy(next window) bool {
	return w.wires.End() == next.wires.First && w.head == next.head && w.tail == next.tail
}

// period returns how soon one instance can follow another when they have the
// given registers in common.
func (p *Profile) period(inCommon func(register int) bool) Time {
	var period Time
	for k, windows := range p.registers {
		if inCommon(k) {
			for _, w := range windows {
				period = period.later(w.tail.minus(w.head))
			}
		}
	}
	return period
}
