package passes

import (
	"context"
	"errors"
	"sync"

	"qcompile/ir"
	"qcompile/synth"
)

// rotationName heads the row of synthesised rotations in a cost table.
const rotationName = "rotation"

// exactWordEps is the error asked of a multiple of π/4, whose word is exact.
const exactWordEps = 1e-18

// needsApproximation reports whether op is a rotation with no exact word.
func needsApproximation(op *ir.Op) bool {
	if op.Kind != ir.OpGate || op.Rotation == nil {
		return false
	}
	num, den, radians := op.Rotation.Angle.Parts()
	return radians != 0 || num != 0 && 4%den != 0
}

type rotationsWithoutErrorKey struct{}

// rotationsWithoutError counts the rotations of the flat circuit that leave their
// error to Options.Eps. A family's first member speaks for the rest.
func rotationsWithoutError(r *ir.Routine) float64 {
	return ir.Memo(r, rotationsWithoutErrorKey{}, func() float64 {
		n := 0.0
		for _, op := range r.Ops() {
			switch {
			case op.Kind == ir.OpCall:
				n += float64(op.Call.Count) * rotationsWithoutError(op.Call.Callee(0))
			case needsApproximation(&op) && op.Rotation.Eps == 0:
				n++
			}
		}
		return n
	})
}

// synthesize replaces each rotation by its Clifford+T word. Options.Eps is here
// the error of one rotation.
func synthesize(ctx context.Context, r *ir.Routine, options Options) (*ir.Routine, error) {
	requests, err := rotationRequests(r, options.Eps)
	if err != nil || len(requests) == 0 {
		return r, err
	}
	words, err := synth.Rotations(ctx, requests)
	if err != nil {
		return nil, err
	}
	ops := make([]ir.Op, 0, len(r.Ops()))
	for _, op := range r.Ops() {
		if op.Kind != ir.OpGate || op.Rotation == nil {
			ops = append(ops, op)
			continue
		}
		if options.InlineRotations || op.Guard != nil || !needsApproximation(&op) {
			ops = appendWord(ops, op, words[0])
		} else {
			ops = append(ops, ir.CallOp(wordRoutines.get(requests[0], words[0]), ir.List(op.Qubits[0])))
		}
		requests, words = requests[1:], words[1:]
	}
	return r.WithOps(ops), nil
}

func rotationRequests(r *ir.Routine, sharedEps float64) ([]synth.Request, error) {
	var requests []synth.Request
	for _, op := range r.Ops() {
		if op.Kind != ir.OpGate || op.Rotation == nil {
			continue
		}
		request := synth.Request{Axis: op.Gate, Angle: op.Rotation.Angle, Eps: op.Rotation.Eps}
		switch {
		case !needsApproximation(&op):
			request.Eps = exactWordEps
		case request.Eps == 0 && sharedEps == 0:
			return nil, errors.New("the circuit has rotations, and no error to synthesise them to")
		case request.Eps == 0:
			request.Eps = sharedEps
		}
		requests = append(requests, request)
	}
	return requests, nil
}

func appendWord(ops []ir.Op, rotation ir.Op, word synth.Word) []ir.Op {
	for _, gate := range word.Gates {
		op := ir.GateOp(gate, rotation.Qubits[0])
		op.If, op.Guard = rotation.If, rotation.Guard
		ops = append(ops, op)
	}
	// Under a guard the phase belongs to one classical branch, where nothing sees it.
	if rotation.Guard == nil && !word.Phase.IsZero() {
		ops = append(ops, ir.PhaseOp(word.Phase))
	}
	return ops
}

// wordCache gives equal rotations one routine, so that it is counted, fused and
// defined in QASM once. It forgets the older half when it is full.
type wordCache struct {
	mutex         sync.Mutex
	recent, older map[synth.Request]*ir.Routine
}

const wordsPerGeneration = 4096

var wordRoutines wordCache

var emptyWord = func() *ir.Routine {
	b := ir.NewBuilder(rotationName)
	b.Port("target", 1)
	return b.Build()
}()

func (c *wordCache) get(request synth.Request, word synth.Word) *ir.Routine {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if routine := c.recent[request]; routine != nil {
		return routine
	}
	routine := c.older[request]
	if routine == nil {
		routine = emptyWord.WithOps(appendWord(make([]ir.Op, 0, len(word.Gates)+1), ir.Op{}, word))
	}
	if c.recent == nil || len(c.recent) == wordsPerGeneration {
		c.recent, c.older = map[synth.Request]*ir.Routine{}, c.recent
	}
	c.recent[request] = routine
	return routine
}
