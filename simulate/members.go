package simulate

import (
	"iter"

	"qcompile/ir"
)

// membersAhead is how far a family's members are built ahead of their turn.
const membersAhead = 64

// membersOf yields the routine of each instance of a call. Those of a long family
// are built on another core, since lowering one can cost as much as running it.
func membersOf(call *ir.Call) iter.Seq2[int64, *ir.Routine] {
	return func(yield func(int64, *ir.Routine) bool) {
		next := call.Callee
		if call.IsFamily() && call.Count > membersAhead {
			done := make(chan struct{})
			defer close(done)
			next = buildAhead(call, done)
		}
		for i := range call.Count {
			if !yield(i, next(i)) {
				return
			}
		}
	}
}

// buildAhead returns a stand-in for call.Callee, to be asked for each member in turn.
func buildAhead(call *ir.Call, done <-chan struct{}) func(int64) *ir.Routine {
	built := make(chan *ir.Routine, membersAhead)
	go func() {
		defer close(built)
		// A member that panics is built again below, where the caller can recover.
		defer func() { _ = recover() }()
		for i := range call.Count {
			select {
			case built <- call.Callee(i):
			case <-done:
				return
			}
		}
	}()
	return func(i int64) *ir.Routine {
		if member, ok := <-built; ok {
			return member
		}
		return call.Callee(i)
	}
}
