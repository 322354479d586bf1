package lookup

import "qcompile/ir"

// Enabled runs body with a new qubit that is 1, or that equals the control if
// the routine is controlled later. body must do nothing where that qubit is 0.
// It is then never controlled itself, and serves every variant as it is.
func Enabled(b *ir.Builder, body func(enable ir.Qubit)) {
	enable := b.Allocate(1)
	b.X(enable.At(0))
	b.Uncontrolled(func() { body(enable.At(0)) })
	b.X(enable.At(0))
	b.Release(enable)
}
