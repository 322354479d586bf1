package toffoli

import (
	"encoding/binary"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/passes/internal/wires"
)

// maxAtoms bounds the length of a sum; a longer one becomes an atom itself.
const maxAtoms = 64

// sum is what a wire holds on each path through the circuit: the exclusive or of
// some atoms, in rising order. An atom is the constant 1, an unknown bit, or the
// product of two sums. Nil stands for an unknown bit that has no number yet.
type sum []uint32

const atomOne = 0

// values numbers what the wires hold, so that equal numbers mean equal bits.
type values struct {
	index    wires.Index
	sums     []sum
	products map[string]uint32
	atoms    uint32
}

func (v *values) newAtom() uint32 {
	v.atoms++
	return v.atoms
}

func (v *values) of(q ir.Qubit) sum {
	held := &v.sums[v.index.Of(q)]
	if *held == nil {
		*held = sum{v.newAtom()}
	}
	return *held
}

func (v *values) add(q ir.Qubit, addend sum) {
	total := sum{}
	for _, atom := range slices.Sorted(slices.Values(slices.Concat(v.of(q), addend))) {
		if last := len(total) - 1; last >= 0 && total[last] == atom {
			total = total[:last]
		} else {
			total = append(total, atom)
		}
	}
	if len(total) > maxAtoms {
		total = nil
	}
	v.sums[v.index.Of(q)] = total
}

// product returns the atom for the AND of two wires.
func (v *values) product(p, q ir.Qubit) uint32 {
	factors := []sum{v.of(p), v.of(q)}
	slices.SortFunc(factors, slices.Compare)
	var key []byte
	for _, atom := range slices.Concat(sum{uint32(len(factors[0]))}, factors[0], factors[1]) {
		key = binary.LittleEndian.AppendUint32(key, atom)
	}
	atom, known := v.products[string(key)]
	if !known {
		atom = v.newAtom()
		v.products[string(key)] = atom
	}
	return atom
}

// follow applies an operation, and returns the product that it computes if it is a Toffoli gate.
func (v *values) follow(op *ir.Op) (product uint32) {
	q := op.Qubits
	if op.Kind == ir.OpCall {
		// An ancilla held across a call would push the call's work qubits up.
		v.products = map[string]uint32{}
	}
	if op.Kind != ir.OpGate || op.Guard != nil {
		v.index.All(op, v.forget)
		return 0
	}
	switch op.Gate {
	case gates.X, gates.Y:
		v.add(q[0], sum{atomOne})
	case gates.CX:
		v.add(q[1], v.of(q[0]))
	case gates.Swap:
		v.sums[v.index.Of(q[0])], v.sums[v.index.Of(q[1])] = v.of(q[1]), v.of(q[0])
	case gates.CCX:
		product = v.product(q[0], q[1])
		v.add(q[2], sum{product})
	case gates.CCZ:
		product = v.product(q[0], q[1])
	case gates.Z, gates.S, gates.Sdg, gates.T, gates.Tdg, gates.CZ, gates.CS, gates.CSdg:
	default:
		// A rotation that is to be synthesised is only nearly diagonal.
		v.index.All(op, v.forget)
	}
	return product
}

func (v *values) forget(from, to int) { clear(v.sums[from:to]) }
