package depth

import (
	"math"

	"qcompile/ir"
)

func (s *scheduler) placeCall(op *ir.Op) {
	call, members := op.Call, s.calls[op]
	switch {
	// Slices of one segment would seem to wait for one another.
	case int64(len(members)) == call.Count && (s.cuts == nil || call.Count == 1 || !anySliced(call)):
		for i := range call.Count {
			if s.backward {
				i = call.Count - 1 - i
			}
			s.placeInstance(op, i, members[i])
		}
	case !call.IsFamily() && !anySliced(call):
		period := members[0].period(func(int) bool { return true })
		s.outlineInstance(op, 0, members[0], period.times(call.Count-1))
		s.placeBlock()
	default:
		s.outlineWhole(op, members)
		s.placeBlock()
	}
}

func (s *scheduler) placeInstance(op *ir.Op, instance int64, profile *Profile) {
	steps := profile.steps
	if steps == nil {
		steps = []*Profile{profile}
	}
	for k := range steps {
		if s.backward {
			k = len(steps) - 1 - k
		}
		s.outlineInstance(op, instance, steps[k], Time{})
		s.placeBlock()
	}
}

func anySliced(call *ir.Call) bool {
	for k := range call.Args {
		if call.Sliced(k) {
			return true
		}
	}
	return false
}

// outlineInstance lays one instance's windows on the caller's wires, with the
// tails delayed by the repeats that follow it.
func (s *scheduler) outlineInstance(op *ir.Op, instance int64, profile *Profile, delay Time) {
	s.block = s.block[:0]
	for k, windows := range profile.registers {
		if k == len(op.Call.Args) {
			for _, w := range windows {
				w.wires.First += op.Work + op.Call.WorkOffset(instance)
				s.block = append(s.block, window{w.wires, w.head, w.tail.plus(delay)})
			}
			break
		}
		spans, passed := op.Call.Arg(instance, k).Spans(), ir.Qubit(0)
		for _, w := range windows {
			for from := w.wires.First; from < w.wires.End(); {
				for from-passed >= ir.Qubit(spans[0].Len) {
					spans, passed = spans[1:], passed+ir.Qubit(spans[0].Len)
				}
				to := min(w.wires.End(), passed+ir.Qubit(spans[0].Len))
				wires := ir.Span{First: spans[0].First + from - passed, Len: int(to - from)}
				s.block = append(s.block, window{wires, w.head, w.tail.plus(delay)})
				from = to
			}
		}
	}
}

// outlineWhole gives each argument one window for all the instances, which start
// at the members' mean period.
func (s *scheduler) outlineWhole(op *ir.Op, members Members) {
	call := op.Call
	inCommon := func(k int) bool { return !call.Parallel() && (k == len(call.Args) || !call.Sliced(k)) }
	var periods Time
	for _, member := range members {
		periods = periods.plus(member.period(inCommon))
	}
	delay := periods.times(call.Count - 1)
	if len(members) > 1 {
		share := float64(call.Count-1) / float64(len(members))
		delay = Time{int64(math.Ceil(float64(periods.T) * share)), int64(math.Ceil(float64(periods.All) * share))}
	}

	s.block = s.block[:0]
	for k := range members[0].registers {
		var windows []window
		for _, member := range members {
			windows = append(windows, member.registers[k]...)
		}
		if len(windows) == 0 {
			continue
		}
		all, wires := envelope(windows), ir.Range(op.Work, call.NumWork())
		if k < len(call.Args) {
			wires = call.Args[k]
		}
		for _, span := range wires.Spans() {
			s.block = append(s.block, window{span, all.head, all.tail.plus(delay)})
		}
	}
}
