package simulate

import (
	"context"
	"encoding/binary"
	"math/cmplx"
	"slices"
	"sync"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/simulate/internal/fused"
	"qcompile/simulate/internal/qubit"
)

// A solver's steps differ in one rotation, inside a scope that is otherwise the
// same. The scope's operator is linear in that rotation's matrix, and so are the
// conditions that fusing checks. So the scope is fused once for each Pauli matrix
// in the rotation's place, and each step's operator is a sum of those four.

// paulis holds words for I, X, Y and Z.
var paulis = func() (words [4]*ir.Routine) {
	for i, word := range [][]gates.Kind{nil, {gates.X}, {gates.Y}, {gates.Z}} {
		b := ir.NewBuilder("")
		q := b.Port("target", 1).At(0)
		for _, gate := range word {
			b.Gate(gate, q)
		}
		words[i] = b.Build()
	}
	return words
}()

// templates holds the scopes met so far, by their operations. A nil template is
// a scope that cannot be fused for every word.
var templates = struct {
	sync.Mutex
	byKey map[string]*fused.Span
}{byKey: map[string]*fused.Span{}}

// These bound the memory that the templates keep.
const maxTemplates, maxTemplateWires = 64, 12

// fuseFromTemplate returns the operator of a scope whose only call is one word,
// or nil for any other.
func fuseFromTemplate(ctx context.Context, r *ir.Routine, s *segment) (*fused.Operator, error) {
	key, hole := templateKey(r, s)
	if hole < 0 {
		return nil, nil
	}
	call := r.Ops()[hole].Call
	templates.Lock()
	span, known := templates.byKey[key]
	templates.Unlock()
	if !known {
		var operators []*fused.Operator
		for _, pauli := range paulis {
			ops := slices.Clone(r.Ops())
			ops[hole] = ir.CallOp(pauli, call.Args...)
			// A fault here may be the Pauli's doing. Fusing the real scope will tell.
			if operator, _ := fuse(ctx, r.WithOps(ops), s); operator != nil {
				operators = append(operators, operator)
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(operators) == len(paulis) {
			span = fused.NewSpan(operators)
		}
		templates.Lock()
		if len(templates.byKey) >= maxTemplates {
			clear(templates.byKey)
		}
		templates.byKey[key] = span
		templates.Unlock()
	}
	if span == nil {
		return nil, nil
	}
	return span.Combine(pauliWeights(wordOf(call.Callee(0)))), nil
}

// pauliWeights returns tr(P·m)/2 for each Pauli matrix P.
func pauliWeights(m *qubit.Matrix) []complex128 {
	weights := make([]complex128, len(paulis))
	for i, word := range paulis {
		for k, entry := range wordOf(word) {
			weights[i] += cmplx.Conj(entry) * m[k] / 2
		}
	}
	return weights
}

// templateKey spells out all that fusing a scope depends on, except the word
// that operation hole calls. The hole is −1 if the scope is not of that kind.
func templateKey(r *ir.Routine, s *segment) (key string, hole int) {
	if s.kind != scope || s.gradient || len(s.wires) > maxTemplateWires {
		return "", -1
	}
	text, hole := make([]byte, 0, 16*(s.to-s.from)), -1
	put := func(numbers ...int) {
		for _, n := range numbers {
			text = binary.AppendVarint(text, int64(n))
		}
	}
	put(len(s.wires))
	put(s.wires...)
	for i := s.from; i < s.to; i++ {
		op := &r.Ops()[i]
		put(int(op.Kind), int(op.Gate), int(op.Qubits[0]), int(op.Qubits[1]), int(op.Qubits[2]), int(op.Bit), int(op.If))
		switch {
		case op.Kind == ir.OpCall && hole < 0 && isPlain(op):
			hole = i
			for _, arg := range op.Call.Args {
				for _, q := range arg.All() {
					put(int(q))
				}
			}
		case op.Kind == ir.OpPhase:
			text = append(text, op.Rotation.Angle.String()...)
		case op.Kind == ir.OpCall || op.Rotation != nil:
			return "", -1
		case op.Wide != nil:
			for q := range op.Wide.All() {
				put(int(q))
			}
		case op.Guard != nil && (op.Guard.Width > 1 || !op.Guard.Pattern.Has(0)):
			return "", -1
		case op.Guard != nil:
			put(1)
		}
		put(-1)
	}
	return string(text), hole
}
