package passes

import (
	"qcompile/gates"
	"qcompile/ir"
)

// origin is what a compiled routine's own gates stood for, which the gates no
// longer show.
type origin struct {
	toffolis, rotations int64
}

type originKey struct{}

func originOf(r *ir.Routine) origin {
	return ir.Memo(r, originKey{}, func() origin { return origin{} })
}

// withOrigin records the origin of a routine that the passes have just made.
func withOrigin(r *ir.Routine, source origin) *ir.Routine {
	ir.Memo(r, originKey{}, func() origin { return source })
	return r
}

// countToffolis counts the routine's own Toffoli gates and ANDs.
func countToffolis(r *ir.Routine) int64 {
	var n int64
	for _, op := range r.Ops() {
		if op.Kind != ir.OpGate {
			continue
		}
		switch op.Gate {
		case gates.And, gates.CCX, gates.CCZ, gates.CSwap:
			n++
		}
	}
	return n
}

// countSynthesized counts the routine's own rotations that have no exact word.
func countSynthesized(r *ir.Routine) int64 {
	var n int64
	for _, op := range r.Ops() {
		if needsApproximation(&op) {
			n++
		}
	}
	return n
}
