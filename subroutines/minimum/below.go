package minimum

import (
	"fmt"
	"math/bits"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// Below returns the state that runs the source, and succeeds where the value is
// less than a threshold. There is one threshold for all candidates, or one for
// each, from 0 to 2^Bits. The state has the source's ports, with a block of one
// qubit after the first.
//
// A threshold for each candidate lets a search minimise any score that rises
// with the value, and depends on the candidate in any way, with no arithmetic.
func Below(s Source, thresholds []uint64, minimize spec.Objective) (amplitude.State, error) {
	comparison, err := compare(s, thresholds, minimize)
	if err != nil {
		return amplitude.State{}, err
	}
	b := ir.NewBuilder("search")
	args := []ir.Qubits{b.Port(spec.DataPort, s.Routine.Port(spec.DataPort).Len)}
	failed := b.Port(spec.BlockPort, 1)
	for _, port := range s.Routine.Ports()[1:] {
		if port.Role != ir.Catalyst {
			args = append(args, b.Port(port.Name, port.Qubits.Len))
		}
	}
	b.Call(s.Routine, args...)
	b.X(failed.At(0))
	b.Call(comparison, args[0], args[1], failed)
	return amplitude.State{Routine: b.Build(), Alpha: 1, Eps: s.Eps}, nil
}

// compare returns the routine that flips a qubit where the median estimate is
// below the threshold, which is where most of the estimates are.
func compare(s Source, thresholds []uint64, minimize spec.Objective) (*ir.Routine, error) {
	width := s.Routine.Port(spec.DataPort).Len
	if len(thresholds) == 0 || spec.IndexQubits(len(thresholds)) > width || slices.Max(thresholds) > 1<<s.Bits {
		return nil, fmt.Errorf("there must be 1 to 2^%d thresholds, none above 2^%d", width, s.Bits)
	}
	b := ir.NewBuilder("comparison")
	data, values := b.Port(spec.DataPort, width), b.Port(amplitude.ValuePort, s.Bits*s.Copies)
	target := b.Port("target", 1).At(0)
	if len(thresholds) == 1 {
		flipIfMost(b, s.Precision, values, target, func(value ir.Qubits, vote ir.Qubit) {
			arithmetic.FlipIfBelow(b, value, thresholds[0], vote)
		})
		return b.Build(), nil
	}
	load, err := qram.Load(qram.Table{Words: thresholds, Width: s.Bits + 1}, "qrom", minimize)
	if err != nil {
		return nil, err
	}
	var threshold, topBit ir.Qubits
	b.Within(func() {
		threshold, topBit = b.Allocate(s.Bits+1), b.Allocate(1)
		b.Call(load, data.Slice(0, spec.IndexQubits(len(thresholds))), threshold)
	}, func() {
		flipIfMost(b, s.Precision, values, target, func(value ir.Qubits, vote ir.Qubit) {
			arithmetic.FlipIfLess(b, ir.Concat(value, topBit), threshold, vote)
		})
	})
	return b.Build(), nil
}

// flipIfMost flips target where test flips its qubit for most of the values.
func flipIfMost(b *ir.Builder, p Precision, values ir.Qubits, target ir.Qubit, test func(ir.Qubits, ir.Qubit)) {
	if p.Copies == 1 {
		test(values, target)
		return
	}
	// The count starts so far below its top bit that a majority just reaches it.
	majority := uint64(p.Copies+1) / 2
	top := bits.Len64(majority - 1)
	var count ir.Qubits
	b.Within(func() {
		count = b.Allocate(top + 1)
		b.Fanout(gates.X, count, ir.Mask{1<<top - majority})
		for i, vote := range b.Allocate(p.Copies).All() {
			test(values.Slice(i*p.Bits, (i+1)*p.Bits), vote)
			arithmetic.AddConstant(b, 1, count, vote)
		}
	}, func() { b.CX(count.At(top), target) })
}
