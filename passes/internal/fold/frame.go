package fold

import (
	"qcompile/gates"
	"qcompile/passes/internal/pauli"
)

// maxBlocks bounds the length of an operator, and so the cost of a gate. A wire
// whose operators outgrow it is cut. It takes over 1,024 entangled qubits.
const maxBlocks = 16

// frame follows the Clifford gates so far, C, and gives C†·P·C for an axis P on
// any wire. Rotations with the same image turn about the same axis.
//
// A cut hands the wire a qubit that was never used. No later image can then
// equal that of an earlier rotation that had spread to the wire, so a cut stands
// for any operation at all.
type frame struct {
	// known says which wires have been used since their last cut.
	known   []bool
	images  []images
	qubits  int
	scratch pauli.Sparse
}

type images struct{ x, z pauli.Sparse }

func newFrame(wires int) frame {
	return frame{known: make([]bool, wires), images: make([]images, wires)}
}

func (f *frame) cut(from, to int) { clear(f.known[from:to]) }

func (f *frame) wire(w int) *images {
	of := &f.images[w]
	if !f.known[w] {
		f.known[w] = true
		index, bit := int32(f.qubits/pauli.BlockQubits), uint64(1)<<(f.qubits%pauli.BlockQubits)
		f.qubits++
		of.x = pauli.Sparse{Blocks: append(of.x.Blocks[:0], pauli.Block{X: bit, Index: index})}
		of.z = pauli.Sparse{Blocks: append(of.z.Blocks[:0], pauli.Block{Z: bit, Index: index})}
	}
	return of
}

// image returns the image of an axis, which is valid until the frame is next used.
func (f *frame) image(along axis, w int) *pauli.Sparse {
	of := f.wire(w)
	switch along {
	case axisX:
		return &of.x
	case axisZ:
		return &of.z
	default:
		f.scratch.SetProduct(1, &of.x, &of.z)
		return &f.scratch
	}
}

// multiply sets p to i^phase·p·factor.
func (f *frame) multiply(phase uint8, p, factor *pauli.Sparse) {
	f.scratch.SetProduct(phase, p, factor)
	*p, f.scratch = f.scratch, *p
}

// turn applies a rotation by quarters·π/2.
func (f *frame) turn(along axis, w, quarters int) {
	of := f.wire(w)
	for range quarters & 3 {
		switch along {
		case axisX:
			f.multiply(3, &of.z, &of.x)
		case axisZ:
			f.multiply(3, &of.x, &of.z)
		default:
			of.x, of.z = of.z, of.x
			of.z.Phase ^= 2
		}
	}
	f.trim(w)
}

// single applies a Clifford gate on one qubit.
func (f *frame) single(gate gates.Kind, w int) {
	switch of := f.wire(w); gate {
	case gates.H:
		of.x, of.z = of.z, of.x
	case gates.X:
		of.z.Phase ^= 2
	case gates.Z:
		of.x.Phase ^= 2
	case gates.Y:
		of.x.Phase ^= 2
		of.z.Phase ^= 2
	default:
		f.turn(axisZ, w, phaseEighths[gate]/2)
	}
}

// pair applies a Clifford gate on two qubits.
func (f *frame) pair(gate gates.Kind, v, w int) {
	switch a, b := f.wire(v), f.wire(w); gate {
	case gates.CX:
		f.multiply(0, &a.x, &b.x)
		f.multiply(0, &b.z, &a.z)
	case gates.CZ:
		f.multiply(0, &a.x, &b.z)
		f.multiply(0, &b.x, &a.z)
	default:
		*a, *b = *b, *a
	}
	f.trim(v)
	f.trim(w)
}

func (f *frame) trim(w int) {
	if of := &f.images[w]; max(len(of.x.Blocks), len(of.z.Blocks)) > maxBlocks {
		f.known[w] = false
	}
}
