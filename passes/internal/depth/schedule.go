package depth

import (
	"slices"

	"qcompile/gates"
	"qcompile/ir"
)

const (
	// maxSpelledOut is the widest fan-out or guard that is scheduled wire by wire.
	maxSpelledOut = 64
	// maxSteps is the most operations that a profile keeps apart.
	maxSteps = 48
)

// Members holds the profile of a call's routine, or of each member of its
// family, or of a sample of them.
type Members []*Profile

// Schedule returns the profile of a lowered routine, given those of its calls.
func Schedule(r *ir.Routine, calls map[*ir.Op]Members) *Profile {
	s := scheduler{timeline: newTimeline(r), calls: calls, bits: make([]Time, r.NumOwnBits()), exact: true}
	// Steps hold no classical bits, and are worth keeping only around calls.
	s.recording = len(calls) > 0 && r.NumOwnBits() == 0
	ops := r.Ops()
	for i := range ops {
		s.place(&ops[i])
	}
	tails := slices.Clone(s.free)

	// The same sweep in reversed time finds how late each wire may arrive.
	s.backward, s.recording, s.anyBit = true, false, never
	for i, tail := range tails {
		s.free[i] = tail.negated()
	}
	for i := range s.bits {
		s.bits[i] = never
	}
	for i := len(ops) - 1; i >= 0; i-- {
		s.place(&ops[i])
	}
	profile := newProfile(r, tails, s.timeline)
	profile.Exact = s.exact
	for _, step := range s.steps {
		profile.steps = append(profile.steps, stepProfile(r, step))
	}
	return profile
}

type scheduler struct {
	*timeline
	calls    map[*ir.Op]Members
	backward bool
	exact    bool
	// bits holds when each bit is measured or, going backward, needed. A wide
	// guard waits for every measurement so far, through anyBit.
	bits   []Time
	anyBit Time
	// block is the outline being placed, on the routine's own wires.
	block []window
	// steps holds every block placed so far, while recording lasts.
	steps     [][]window
	recording bool
}

func (s *scheduler) record() {
	if s.steps = append(s.steps, slices.Clone(s.block)); len(s.steps) > maxSteps {
		s.steps, s.recording = nil, false
	}
}

func (s *scheduler) place(op *ir.Op) {
	switch op.Kind {
	case ir.OpPhase, ir.OpAllocate, ir.OpRelease:
	case ir.OpCall:
		s.placeCall(op)
	case ir.OpFanout:
		s.placeFanout(op)
	default:
		s.placePrimitive(op)
	}
}

func (s *scheduler) placePrimitive(op *ir.Op) {
	if s.recording {
		s.block = s.block[:0]
		for _, q := range op.Operands() {
			s.block = append(s.block, window{wires: ir.Span{First: q, Len: 1}, tail: duration(op)})
		}
		s.record()
	}
	start := s.classicalWait(op)
	for _, q := range op.Operands() {
		start = start.later(s.ready(ir.Span{First: q, Len: 1}))
	}
	end := start.plus(duration(op))
	for _, q := range op.Operands() {
		s.occupy(ir.Span{First: q, Len: 1}, end)
	}
	switch {
	case s.backward && op.Guard != nil && op.Guard.Width > maxSpelledOut:
		s.anyBit = s.anyBit.later(end)
	case s.backward && op.Guard != nil:
		for i := range op.Guard.Width {
			s.bits[int(op.If)+i] = s.bits[int(op.If)+i].later(end)
		}
	case !s.backward && op.Measures():
		s.bits[op.Bit], s.anyBit = end, s.anyBit.later(end)
	}
}

// classicalWait returns the earliest start that the operation's bits allow.
func (s *scheduler) classicalWait(op *ir.Op) Time {
	wait := never
	switch {
	case s.backward && op.Measures():
		wait, s.bits[op.Bit] = s.bits[op.Bit].later(s.anyBit), never
	case s.backward || op.Guard == nil:
	case op.Guard.Width > maxSpelledOut:
		wait, s.exact = s.anyBit, false
	default:
		s.exact = s.exact && !op.Guard.Parity
		for _, measured := range s.bits[op.If:][:op.Guard.Width] {
			wait = wait.later(measured)
		}
	}
	return wait
}

func (s *scheduler) placeFanout(op *ir.Op) {
	controlled := op.Gate == gates.CX || op.Gate == gates.CZ
	if op.Wide.Targets.Len() <= maxSpelledOut && s.cuts == nil {
		targets := slices.Collect(op.Wide.All())
		if s.backward {
			slices.Reverse(targets)
		}
		gate := ir.Op{Gate: op.Gate, Qubits: op.Qubits}
		for _, target := range targets {
			gate.Qubits[op.Gate.Arity()-1] = target
			s.placePrimitive(&gate)
		}
		return
	}
	s.exact, s.block = false, s.block[:0]
	busy := Time{0, 1}
	if controlled {
		busy.All = int64(op.Wide.Count())
		s.block = append(s.block, window{wires: ir.Span{First: op.Qubits[0], Len: 1}, tail: busy})
	}
	for _, span := range op.Wide.Targets.Spans() {
		s.block = append(s.block, window{wires: span, tail: busy})
	}
	s.placeBlock()
}

// placeBlock slides the block to the first start at which it fits.
func (s *scheduler) placeBlock() {
	if s.recording {
		s.record()
	}
	start := never
	for i := range s.block {
		w := &s.block[i]
		if s.backward {
			w.head, w.tail = w.tail.negated(), w.head.negated()
		}
		start = start.later(s.ready(w.wires).minus(w.head))
	}
	for _, w := range s.block {
		s.occupy(w.wires, start.plus(w.tail))
	}
}
