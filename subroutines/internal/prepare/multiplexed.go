package prepare

import (
	"math"
	"math/bits"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// Multiplexed is the [Method] of one multiplexed rotation for each data qubit
// (Möttönen et al., arXiv:quant-ph/0407010). It takes a rotation for each node
// of each tree of angles, as if every vector were as long as the longest, and
// no ancilla. An index past the last vector gets some other state.
func Multiplexed(states States, opts spec.Options) *ir.Routine {
	longest := 0
	for _, v := range states.Vectors {
		longest = max(longest, len(v))
	}
	trees, padded := make([][][]float64, len(states.Vectors)), make([]float64, longest)
	for i, v := range states.Vectors {
		clear(padded[copy(padded, v):])
		trees[i] = Angles(padded, states.DataQubits)
	}
	levels := make([]multiplexor, states.DataQubits)
	rotations := 0
	for s := range levels {
		angles := make([][]float64, len(trees))
		for i, tree := range trees {
			angles[i] = tree[s]
		}
		levels[s] = newMultiplexor(angles, s, states.IndexQubits)
		// The constant term is a rotation, and control adds one.
		rotations += len(levels[s].terms) + 2
	}

	b := ir.NewBuilder(states.Name)
	index, data := b.Port("index", states.IndexQubits), b.Port("data", states.DataQubits)
	for s, level := range levels {
		target := data.Len() - 1 - s
		address := ir.Concat(data.Slice(target+1, data.Len()), index)
		b.Call(level.routine(opts.Eps/float64(rotations)), address, data.Slice(target, target+1))
	}
	return b.Build()
}

// multiplexor is a rotation whose angle depends on an address, written as a sum
// of angles whose signs are parities of the address. Angles are in units of π,
// which keeps those of Clifford+T gates exact.
type multiplexor struct {
	addressQubits int
	// atZero is the whole angle at address 0, and constant the term with no parity.
	atZero, constant float64
	terms            []term
}

type term struct {
	parity uint64
	angle  float64
}

// newMultiplexor takes angles[i][p] for the address whose low bits are p and
// whose high bits are i. It needs no more terms than there are angles.
func newMultiplexor(angles [][]float64, lowBits, highBits int) multiplexor {
	m := multiplexor{addressQubits: lowBits + highBits, atZero: angles[0][0] / math.Pi}
	for _, row := range angles {
		for p := range row {
			row[p] /= math.Pi
		}
		toParities(row)
	}
	column := make([]float64, len(angles))
	for p := range angles[0] {
		for i, row := range angles {
			column[i] = row[p]
		}
		toParities(column)
		for i, row := range angles {
			row[p] = column[i]
		}
	}
	m.constant = angles[0][0]
	// In Gray-code order one CNOT leads from each parity to the next.
	for k := 1; k < 1<<m.addressQubits; k++ {
		gray := k ^ k>>1
		if i, p := gray>>lowBits, gray&(1<<lowBits-1); i < len(angles) && p < len(angles[i]) && angles[i][p] != 0 {
			m.terms = append(m.terms, term{uint64(gray), angles[i][p]})
		}
	}
	return m
}

// toParities replaces the values f(x), x < n, by the n coefficients c for which
// f(x) = Σ c(k)·(−1)^(k·x). For a power of two this is the Walsh transform.
func toParities(f []float64) {
	if len(f) < 2 {
		return
	}
	half := 1 << (bits.Len(uint(len(f)-1)) - 1)
	low, high := f[:half], f[half:]
	if len(high) == half {
		for x := range low {
			low[x], high[x] = (low[x]+high[x])/2, (low[x]-high[x])/2
		}
		toParities(low)
		toParities(high)
		return
	}
	for x := range high {
		high[x] = (low[x] - high[x]) / 2
	}
	toParities(low)
	toParities(high)
	for k := range high {
		low[k] -= high[k]
	}
}

// routine returns the multiplexor on the ports "addr" and "target", with each
// rotation good to eps.
func (m multiplexor) routine(eps float64) *ir.Routine {
	const name = "multiplexed rotation"
	varying := m.varyingPart(eps)
	b := ir.NewBuilder(name)
	address, target := b.Port("addr", m.addressQubits), b.Port("target", 1)
	b.Rotate(gates.Ry, target.At(0), halfTurns(m.constant), eps)
	b.Call(varying, address, target)

	// With the control off the address reads as 0, and one more term takes that
	// address's angle back: far cheaper than controlling every rotation.
	b.DeclareControlled(func() *ir.Routine {
		b := ir.NewBuilder(name)
		control := b.Port("control", 1).At(0)
		address, target := b.Port("addr", m.addressQubits), b.Port("target", 1)
		b.Rotate(gates.Ry, target.At(0), halfTurns(m.constant-m.atZero/2), eps)
		b.Within(
			func() { b.CX(control, target.At(0)) },
			func() { b.Rotate(gates.Ry, target.At(0), halfTurns(-m.atZero/2), eps) },
		)
		if len(m.terms) > 0 {
			var gated []ir.Qubit
			b.Within(func() {
				for _, bit := range address.All() {
					gated = append(gated, b.And(control, bit))
				}
			}, func() { b.Call(varying, ir.List(gated...), target) })
		}
		return b.Build()
	})
	return b.Build()
}

const (
	// maxListedTerms is the longest multiplexor that is held gate by gate.
	maxListedTerms = 1024
	// termsPerMember is the length of the pieces of a longer one.
	termsPerMember = 16
)

func (m multiplexor) varyingPart(eps float64) *ir.Routine {
	if len(m.terms) <= maxListedTerms {
		return m.piece(m.terms, eps)
	}
	b := ir.NewBuilder("")
	address, target := b.Port("addr", m.addressQubits), b.Port("target", 1)
	members := len(m.terms) / termsPerMember
	b.Family(int64(members), func(i int64) *ir.Routine {
		return m.piece(m.terms[i*termsPerMember:][:termsPerMember], eps)
	}, address, target)
	b.Call(m.piece(m.terms[members*termsPerMember:], eps), address, target)
	return b.Build()
}

func (m multiplexor) piece(terms []term, eps float64) *ir.Routine {
	b := ir.NewBuilder("")
	address, target := b.Port("addr", m.addressQubits), b.Port("target", 1).At(0)
	var parity uint64
	moveTo := func(next uint64) {
		for bit := range (ir.Mask{parity ^ next}).All() {
			b.CX(address.At(bit), target)
		}
		parity = next
	}
	for _, t := range terms {
		moveTo(t.parity)
		b.Rotate(gates.Ry, target, halfTurns(t.angle), eps)
	}
	moveTo(0)
	return b.Build()
}

// halfTurns returns the angle π·x, exactly if it is a multiple of π/4.
func halfTurns(x float64) gates.Angle {
	if quarters := 4 * x; quarters == math.Round(quarters) {
		return gates.PiTimes(int64(quarters), 4)
	}
	return gates.Radians(math.Pi * x)
}
