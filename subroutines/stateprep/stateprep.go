package stateprep

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/floats"

	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// MaxDim is the length of the longest vector that New takes.
const MaxDim = 1 << 22

// routineName heads a preparation's row in cost tables.
const routineName = "state preparation"

// style is a construction. build gets a finite vector that is not zero, and
// returns a routine with the ports of a [spec.StatePrep].
type style struct {
	name  string
	build func(v []float64, opts spec.Options) (*ir.Routine, error)
}

var styles = []style{
	{"multiplexed", multiplexed},
	{"lookup", lookup},
	{"min-depth", minimumDepth},
}

// Styles returns the names of the constructions.
func Styles() []string {
	names := make([]string, len(styles))
	for i, s := range styles {
		names[i] = s.name
	}
	return names
}

// New returns a circuit that prepares v, normalised, in the named style. The
// angles are doubles, so the result's Eps is at least 1e-14 whatever is asked.
func New(v []float64, style string, opts spec.Options) (spec.StatePrep, error) {
	chosen, err := findStyle(style)
	if err != nil {
		return spec.StatePrep{}, err
	}
	if err := opts.Check(); err != nil {
		return spec.StatePrep{}, err
	}
	if err := prepare.CheckVector(v, MaxDim); err != nil {
		return spec.StatePrep{}, err
	}
	routine, err := chosen.build(v, opts.WithEps(prepare.Budget(opts.Eps)))
	if err != nil {
		return spec.StatePrep{}, err
	}
	return spec.StatePrep{Routine: routine, Dim: len(v), Norm: floats.Norm(v, 2), Eps: prepare.Achieved(opts.Eps)}, nil
}

func findStyle(name string) (style, error) {
	for _, s := range styles {
		if s.name == name {
			return s, nil
		}
	}
	return style{}, fmt.Errorf("no state preparation has the style %q: choose from %s", name, strings.Join(Styles(), ", "))
}

// single describes the preparation of one vector, with no index.
func single(v []float64) prepare.States {
	return prepare.States{Vectors: [][]float64{v}, DataQubits: spec.IndexQubits(len(v))}
}

// withPorts gives a preparation with no index the ports of a [spec.StatePrep].
func withPorts(preparation *ir.Routine) *ir.Routine {
	b := ir.NewBuilder(routineName)
	data := b.Port(spec.DataPort, preparation.Port("data").Len)
	b.Port(spec.BlockPort, 0)
	b.Call(preparation, ir.Qubits{}, data)
	return b.Build()
}

// multiplexed synthesises a rotation for each entry, and needs no ancilla.
func multiplexed(v []float64, opts spec.Options) (*ir.Routine, error) {
	return withPorts(prepare.Multiplexed(single(v), opts)), nil
}

// lookup reads the angles from tables, at a T-count that grows as the square
// root of the length.
func lookup(v []float64, opts spec.Options) (*ir.Routine, error) {
	if err := prepare.CheckLookup(int64(len(v)), opts.Minimize); err != nil {
		return nil, err
	}
	return withPorts(prepare.Lookup(single(v), opts)), nil
}
