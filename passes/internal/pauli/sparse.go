package pauli

import "math/bits"

// BlockQubits is the number of qubits in one Block.
const BlockQubits = 64

// Block is the part of an operator on the qubits from BlockQubits·Index on.
type Block struct {
	X, Z  uint64
	Index int32
}

// Anticommutes reports whether two parts on the same qubits anticommute.
func (b Block) Anticommutes(other Block) bool {
	return bits.OnesCount64(b.X&other.Z^b.Z&other.X)&1 == 1
}

// Sparse is a Pauli operator that stores only the blocks that it acts on.
type Sparse struct {
	// Blocks is in rising order of Index, and holds no identity.
	Blocks []Block
	// Phase is the power of i, modulo 4.
	Phase uint8
}

// SetProduct makes p the operator i^phase·a·b. p must share no storage with a or b.
func (p *Sparse) SetProduct(phase uint8, a, b *Sparse) {
	left, right, out := a.Blocks, b.Blocks, p.Blocks[:0]
	var exchanges uint64
	for len(left) > 0 && len(right) > 0 {
		switch l, r := left[0], right[0]; {
		case l.Index < r.Index:
			out, left = append(out, l), left[1:]
		case l.Index > r.Index:
			out, right = append(out, r), right[1:]
		default:
			exchanges ^= l.Z & r.X
			if l != r {
				out = append(out, Block{l.X ^ r.X, l.Z ^ r.Z, l.Index})
			}
			left, right = left[1:], right[1:]
		}
	}
	p.Blocks = append(append(out, left...), right...)
	p.Phase = (phase + a.Phase + b.Phase + 2*uint8(bits.OnesCount64(exchanges))) & 3
}

// Anticommutes reports whether two operators anticommute.
func (p *Sparse) Anticommutes(other *Sparse) bool {
	left, right, odd := p.Blocks, other.Blocks, false
	for len(left) > 0 && len(right) > 0 {
		switch {
		case left[0].Index < right[0].Index:
			left = left[1:]
		case left[0].Index > right[0].Index:
			right = right[1:]
		default:
			odd = odd != left[0].Anticommutes(right[0])
			left, right = left[1:], right[1:]
		}
	}
	return odd
}

// Hash returns a digest of the operator that ignores its phase.
func (p *Sparse) Hash() uint64 {
	var hash uint64
	for _, block := range p.Blocks {
		hash = mix(mix(mix(hash^uint64(block.Index))^block.X) ^ block.Z)
	}
	return hash
}

// mix is one step of the SplitMix64 generator.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
