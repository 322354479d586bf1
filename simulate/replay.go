package simulate

import (
	"math/rand/v2"

	"qcompile/ir"
)

// event names a measurement in a way that two routines share: by the bit of an
// output that it writes, or by the wire that it resets.
type event struct {
	reset bool
	place int
}

type outcome struct {
	one    bool
	chance float64
}

// outcomeLog carries the outcomes of one run over to a run of another routine.
type outcomeLog struct {
	random   *rand.Rand
	outcomes map[event][]outcome
	// likelihood is the second run's chance of the outcomes replayed, over the first's.
	likelihood float64
}

func eventOf(r *ir.Routine, op *ir.Op, wire, bit int) (e event, shared bool) {
	if op.Kind == ir.OpReset {
		return event{true, wire}, wire < r.NumPortQubits()
	}
	return event{false, bit}, bit < int(outputBits(r))
}

func (l *outcomeLog) recorder(r *ir.Routine) chooser {
	return func(op *ir.Op, wire, bit int, chances [2]float64) bool {
		one := l.random.Float64() < chances[1]
		if e, shared := eventOf(r, op, wire, bit); shared {
			l.outcomes[e] = append(l.outcomes[e], outcome{one, chanceOf(one, chances)})
		}
		return one
	}
}

// replayer gives each event its outcomes in turn. It draws any that has none.
func (l *outcomeLog) replayer(r *ir.Routine) chooser {
	return func(op *ir.Op, wire, bit int, chances [2]float64) bool {
		e, shared := eventOf(r, op, wire, bit)
		if !shared || len(l.outcomes[e]) == 0 {
			return l.random.Float64() < chances[1]
		}
		recorded := l.outcomes[e][0]
		l.outcomes[e] = l.outcomes[e][1:]
		l.likelihood *= chanceOf(recorded.one, chances) / recorded.chance
		return recorded.one
	}
}
