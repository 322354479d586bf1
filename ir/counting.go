package ir

import "errors"

// ErrCountingOnly is why a routine with stand-in angles is not emitted or simulated.
var ErrCountingOnly = errors.New("the circuit has stand-in angles, and can only be counted")

// MarkCountingOnly declares that the routine has the shape of a real circuit,
// but stand-ins for angles that are too costly to find. The mark passes to its
// variants, to its callers and through the passes.
func (b *Builder) MarkCountingOnly() { b.countingOnly = true }

// CountingOnly reports whether the routine, or one that it calls, has stand-in
// angles. Its count must be reported as such, and nothing else may use it.
func (r *Routine) CountingOnly() bool { return r.countingOnly }
