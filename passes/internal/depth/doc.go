// Package depth schedules lowered circuits, and returns how many layers they take.
//
// A routine is scheduled once, every gate as early as it can go. Its [Profile]
// says how late each wire may arrive, and when it is free again. A caller slides
// that outline as a whole against its own wires, so calls on different qubits
// overlap and the result is always a schedule that exists.
package depth

// Time is a moment in two schedules at once: one in which only T gates take
// time, and one in which every gate and measurement does.
type Time struct{ T, All int64 }

// never is earlier than any moment, and safe to add a length to.
var never = Time{-1 << 62, -1 << 62}

func (a Time) plus(b Time) Time    { return Time{a.T + b.T, a.All + b.All} }
func (a Time) minus(b Time) Time   { return Time{a.T - b.T, a.All - b.All} }
func (a Time) negated() Time       { return Time{-a.T, -a.All} }
func (a Time) times(n int64) Time  { return Time{a.T * n, a.All * n} }
func (a Time) later(b Time) Time   { return Time{max(a.T, b.T), max(a.All, b.All)} }
func (a Time) earlier(b Time) Time { return Time{min(a.T, b.T), min(a.All, b.All)} }
