package qram

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"qcompile/ir"
	"qcompile/subroutines/spec"
)

// MaxWords is the length of the longest table.
const MaxWords = 1 << 22

const (
	// lookupName heads a lookup's row in cost tables.
	lookupName = "lookup"
	// borrowedPort lends the style "borrowed" its workspace.
	borrowedPort = "borrowed"
)

// Table is the data of a lookup.
type Table struct {
	Words []uint64
	// Width is the number of bits in a word, up to 64. If it is 0, it is that of
	// the largest word.
	Width int
}

func (t Table) addressQubits() int { return spec.IndexQubits(len(t.Words)) }

// checked returns a copy of the table, with its width filled in.
func (t Table) checked() (Table, error) {
	if len(t.Words) == 0 || len(t.Words) > MaxWords {
		return t, fmt.Errorf("the table has %d words, and must have 1 to %d", len(t.Words), MaxWords)
	}
	largest := slices.Max(t.Words)
	if t.Width == 0 {
		t.Width = max(1, bits.Len64(largest))
	}
	if t.Width < 1 || t.Width > 64 {
		return t, fmt.Errorf("a word must have 1 to 64 bits, not %d", t.Width)
	}
	if bits.Len64(largest) > t.Width {
		return t, fmt.Errorf("the word %d does not fit in %d bits", largest, t.Width)
	}
	return Table{slices.Clone(t.Words), t.Width}, nil
}

// style is a construction. build gets a checked table, and returns the routine
// that [Lookup] describes.
type style struct {
	name  string
	build func(t Table, minimize spec.Objective) (*ir.Routine, error)
}

var styles = []style{
	{"qrom", qrom},
	{"select-swap", selectSwap},
	{"borrowed", borrowed},
	{"bucket-brigade", bucketBrigade},
}

// Styles returns the names of the constructions.
func Styles() []string {
	names := make([]string, len(styles))
	for i, s := range styles {
		names[i] = s.name
	}
	return names
}

// Lookup returns the routine that takes |a⟩|d⟩ to |a⟩|d ⊕ word a⟩, exactly, on
// the ports "addr" and "data". The style "borrowed" has a third port of that
// name, which takes any qubits and leaves them as they were.
func Lookup(table Table, style string, minimize spec.Objective) (*ir.Routine, error) {
	if err := (spec.Options{Eps: spec.MaxEps, Minimize: minimize}).Check(); err != nil {
		return nil, err
	}
	table, err := table.checked()
	if err != nil {
		return nil, err
	}
	for _, s := range styles {
		if s.name == style {
			return s.build(table, minimize)
		}
	}
	return nil, fmt.Errorf("no lookup has the style %q: choose from %s", style, strings.Join(Styles(), ", "))
}

// reader adds gates that act on the ports of a lookup. Given a control, they do
// nothing where it is 0.
type reader func(b *ir.Builder, ports []ir.Qubits, control ...ir.Qubit)

// routine makes a routine of a reader, with a controlled form that costs one
// more AND.
func (read reader) routine(declarePorts func(*ir.Builder) []ir.Qubits) *ir.Routine {
	b := ir.NewBuilder(lookupName)
	read(b, declarePorts(b))
	b.DeclareControlled(func() *ir.Routine {
		b := ir.NewBuilder(lookupName)
		control := b.Port("control", 1).At(0)
		read(b, declarePorts(b), control)
		return b.Build()
	})
	return b.Build()
}

func (t Table) declarePorts(b *ir.Builder) []ir.Qubits {
	return []ir.Qubits{b.Port(spec.AddressPort, t.addressQubits()), b.Port(spec.DataPort, t.Width)}
}

// cheapestSplit returns the number of low address bits with the least cost.
func (t Table) cheapestSplit(cost func(rows, cols int) int) int {
	best := 0
	for low := 1; low <= t.addressQubits(); low++ {
		if cost(t.blocks(low), 1<<low) < cost(t.blocks(best), 1<<best) {
			best = low
		}
	}
	return best
}

// blocks returns how many values of the high address bits hold words.
func (t Table) blocks(lowBits int) int { return (len(t.Words)-1)>>lowBits + 1 }
