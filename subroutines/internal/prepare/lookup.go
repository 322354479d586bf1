package prepare

import (
	"math"
	"math/bits"

	"qcompile/ir"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/spec"
)

// The names of rows in cost tables.
const (
	angleLookup   = "angle lookup"
	angleUnlookup = "angle unlookup"
	labelLookup   = "index lookup"
)

// Lookup is the [Method] that, for each data qubit, looks up an angle, turns the
// qubit by adding that into the phase gradient, and erases it (Low, Kliuchnikov
// and Schaeffer, arXiv:1812.00954). Its cost follows the total length of the
// vectors. An index past the last vector gets some other state.
func Lookup(states States, opts spec.Options) *ir.Routine {
	return Labelled(states, Labels{}, opts)
}

// Labels are a word of so many bits for each entry of each vector.
type Labels struct {
	Words [][]uint64
	Width int
}

// Labelled is Lookup, which then XORs each entry's label into one more port.
func Labelled(states States, labels Labels, opts spec.Options) *ir.Routine {
	if opts.Minimize == spec.Qubits {
		return build(states, labels, opts, (*preparation).byWalking)
	}
	return build(states, labels, opts, func(p *preparation) {
		p.byDecoding(cheapestLayout(p.levels, p.index.Len(), p.data.Len()))
	})
}

// build rounds the angles to tables, and has read add the gates that use them.
func build(states States, labels Labels, opts spec.Options, read func(*preparation)) *ir.Routine {
	declarePorts := func(b *ir.Builder) []ir.Qubits {
		ports := []ir.Qubits{b.Port("index", states.IndexQubits), b.Port("data", states.DataQubits)}
		if labels.Width > 0 {
			ports = append(ports, b.Port("label", labels.Width))
		}
		return ports
	}
	p := &preparation{b: ir.NewBuilder(""), levels: angleTables(states, opts.Eps), minimize: opts.Minimize}
	p.enable = p.b.Port("enable", 1).At(0)
	ports := declarePorts(p.b)
	p.index, p.data = ports[0], ports[1]
	if labels.Width > 0 {
		p.levels, p.label = append(p.levels, level{labels.Words, labels.Width}), ports[2]
	}
	read(p)
	body := p.b.Build()

	b := ir.NewBuilder(states.Name)
	ports = declarePorts(b)
	// Control touches only the gates that set the enable qubit, so the body
	// serves every variant as it is.
	enable := b.Allocate(1)
	b.X(enable.At(0))
	b.Uncontrolled(func() { b.Call(body, append([]ir.Qubits{enable}, ports...)...) })
	b.X(enable.At(0))
	b.Release(enable)
	return b.Build()
}

// level is one table of a preparation. Level s has words[i][p] for the index i
// and the value p of the top s data qubits. After the angles come the labels.
type level struct {
	words [][]uint64
	// width is 0 if there is nothing to look up.
	width int
}

// angleTables rounds each angle to a whole number of steps of 4π/2^width.
func angleTables(states States, eps float64) []level {
	// A rounded angle moves a state by π/2^width at most, and the moves that
	// different levels make are orthogonal.
	width := int(math.Ceil(math.Log2(math.Pi * math.Sqrt(float64(states.DataQubits)) / eps)))
	width = min(width, ir.MaxGradient)
	stepsPerTurn := math.Ldexp(1, width-1)

	levels := make([]level, states.DataQubits)
	used := make([]uint64, len(levels))
	for _, v := range states.Vectors {
		for s, angles := range Angles(v, states.DataQubits) {
			words := make([]uint64, len(angles))
			for p, angle := range angles {
				words[p] = uint64(int64(math.Round(angle/(2*math.Pi)*stepsPerTurn))) & (1<<width - 1)
				used[s] |= words[p]
			}
			levels[s].words = append(levels[s].words, words)
		}
	}
	// A level of round angles makes do with coarser steps.
	for s := range levels {
		unused := min(bits.TrailingZeros64(used[s]), width)
		levels[s].width = width - unused
		for _, words := range levels[s].words {
			for p := range words {
				words[p] >>= unused
			}
		}
	}
	return levels
}

// preparation is a routine in the making, which does nothing where enable is 0.
type preparation struct {
	b                  *ir.Builder
	enable             ir.Qubit
	index, data, label ir.Qubits
	levels             []level
	minimize           spec.Objective
}

// target returns the qubit that level s turns.
func (p *preparation) target(s int) ir.Qubit { return p.data.At(p.data.Len() - 1 - s) }

// rotate turns the qubit of level s by the angle that load writes into its last port.
func (p *preparation) rotate(s int, load *ir.Routine, address ...ir.Qubits) {
	var angle ir.Qubits
	p.b.Within(func() {
		angle = p.b.Allocate(p.levels[s].width)
		p.b.Call(load, append(address, angle)...)
	}, func() { arithmetic.RotateY(p.b, angle, p.target(s), p.minimize) })
}
