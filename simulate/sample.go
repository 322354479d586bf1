package simulate

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"qcompile/ir"
	"qcompile/simulate/internal/qubit"
)

// MaxShots bounds the shots of one call to Sample.
const MaxShots = 100_000_000

// Sample runs a routine many times, and counts how often each result comes up.
// A result lists the routine's outputs, or if it has none its ports, measured at
// the end: the last register first, each with its highest bit first, and a space
// between them. A herald that fails reads 1.
//
// Shots share a simulation for as long as their outcomes agree, so a circuit that
// measures only at the end is simulated once.
func Sample(ctx context.Context, r *ir.Routine, input Input, shots int64, options Options) (map[string]int64, error) {
	if shots < 1 || shots > MaxShots {
		return nil, fmt.Errorf("the number of shots, %d, is not between 1 and %d", shots, MaxShots)
	}
	if err := ir.Validate(r); err != nil {
		return nil, err
	}
	s := sampler{counts: map[string]int64{}, draws: *rand.NewPCG(options.Seed, 4), waiting: []branch{{shots: shots}}}
	s.routine, s.final = withoutFinalMeasurements(r)
	for len(s.waiting) > 0 {
		last := len(s.waiting) - 1
		s.current, s.waiting, s.depth = s.waiting[last], s.waiting[:last], 0
		m, err := execute(ctx, s.routine, input, options, s.choose)
		if err != nil {
			return nil, err
		}
		if err := s.drawFinal(m); err != nil {
			return nil, err
		}
	}
	return s.counts, nil
}

// branch is the shots whose first measurements gave these outcomes.
type branch struct {
	outcomes []bool
	shots    int64
}

type sampler struct {
	routine *ir.Routine
	// final holds the measurements that are drawn from the last state, in order.
	final  []ir.Op
	draws  rand.PCG
	counts map[string]int64

	current branch
	waiting []branch
	// depth is the number of measurements that the current run has made.
	depth int
}

// choose replays the current branch, and beyond its end splits its shots.
func (s *sampler) choose(_ *ir.Op, _, _ int, chances [2]float64) bool {
	b := &s.current
	if s.depth++; s.depth <= len(b.outcomes) {
		return b.outcomes[s.depth-1]
	}
	var ones int64
	switch {
	case chances[0] < impossible:
		ones = b.shots
	case chances[1] >= impossible:
		for range b.shots {
			if uniform(&s.draws) < chances[1] {
				ones++
			}
		}
	}
	outcome := ones == b.shots
	if ones > 0 && !outcome {
		s.waiting = append(s.waiting, branch{append(slices.Clone(b.outcomes), true), ones})
		b.shots -= ones
	}
	b.outcomes = append(b.outcomes, outcome)
	return outcome
}

// drawFinal shares the current branch's shots among the terms of its state. It
// draws their points in falling order, so one walk over the terms places them all.
func (s *sampler) drawFinal(m *machine) error {
	const stepsBetweenPolls = 1 << 16
	zero, one := m.vector.Weights(0)
	left, point, above := s.current.shots, zero+one, zero+one
	advance := func() { point *= math.Pow(1-uniform(&s.draws), 1/float64(max(left, 1))) }
	advance()
	var last ir.Mask
	for ones, amplitude := range m.vector.All() {
		above -= qubit.Weight(amplitude)
		before := left
		for ; left > 0 && point > above; advance() {
			if left--; left%stepsBetweenPolls == 0 && m.ctx.Err() != nil {
				return m.ctx.Err()
			}
		}
		if last = append(last[:0], ones...); left < before {
			s.counts[s.result(m.bits, last)] += before - left
		}
	}
	if left > 0 { // Rounding left the sum of the weights short of their total.
		s.counts[s.result(m.bits, last)] += left
	}
	return m.ctx.Err()
}

func (s *sampler) result(bits []bool, ones ir.Mask) string {
	for i := range s.final {
		bits[s.final[i].Bit] = ones.Has(int(s.final[i].Qubits[0]))
	}
	var registers []string
	spell := func(n int, isOne func(k int) bool) {
		digits := []byte(strings.Repeat("0", n))
		for k := range n {
			if isOne(k) {
				digits[n-1-k] = '1'
			}
		}
		if n > 0 {
			registers = append(registers, string(digits))
		}
	}
	for _, output := range s.routine.Outputs() {
		spell(output.Len, func(k int) bool { return bits[int(output.First)+k] })
	}
	if len(s.routine.Outputs()) == 0 {
		for _, port := range s.routine.Ports() {
			spell(port.Qubits.Len, func(k int) bool { return ones.Has(int(port.Qubits.First) + k) })
		}
	}
	slices.Reverse(registers)
	return strings.Join(registers, " ")
}

// withoutFinalMeasurements takes out of a routine the measurements whose qubit
// and bit nothing uses afterwards, and returns them in order.
func withoutFinalMeasurements(r *ir.Routine) (*ir.Routine, []ir.Op) {
	usedWires, usedBits := ir.NewMask(r.NumQubits()), ir.NewMask(r.NumOwnBits())
	var kept, final []ir.Op
	for _, op := range slices.Backward(r.Ops()) {
		if (op.Kind == ir.OpMeasure || op.Kind == ir.OpHerald) && op.Guard == nil && op.Bit < outputBits(r) &&
			!usedWires.Has(int(op.Qubits[0])) && !usedBits.Has(int(op.Bit)) {
			final = append(final, op)
			continue
		}
		kept = append(kept, op)
		for _, list := range wiresUsedBy(&op) {
			for _, q := range list.All() {
				usedWires.Set(int(q))
			}
		}
		if op.Measures() {
			usedBits.Set(int(op.Bit))
		}
		for k := 0; op.Guard != nil && k < op.Guard.Width; k++ {
			usedBits.Set(int(op.If) + k)
		}
	}
	if len(final) == 0 {
		return r, nil
	}
	slices.Reverse(kept)
	slices.Reverse(final)
	return r.WithOps(kept), final
}
