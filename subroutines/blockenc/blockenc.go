package blockenc

import (
	"fmt"
	"strings"

	"gonum.org/v1/gonum/mat"

	"qcompile/ir"
	"qcompile/subroutines/internal/prepare"
	"qcompile/subroutines/spec"
)

// routineName heads an encoding's row in cost tables.
const routineName = "block-encoding"

// style is a construction. build returns a routine with the ports of a
// [spec.BlockEncoding], whose block is a/alpha(a).
type style struct {
	name  string
	alpha func(a *matrix) float64
	build func(a *matrix, opts spec.Options) (*ir.Routine, error)
}

var styles = []style{
	{"multiplexed", (*matrix).frobenius, multiplexed},
	{"lookup", (*matrix).frobenius, byLookup},
	{"sparse", (*matrix).twoSidedAlpha, sparse},
	{"min-depth", (*matrix).frobenius, minimumDepth},
}

// Styles returns the names of the constructions.
func Styles() []string {
	names := make([]string, len(styles))
	for i, s := range styles {
		names[i] = s.name
	}
	return names
}

// New returns a block-encoding of a in the named style. A sparse matrix
// should be a [mat.NonZeroDoer]. The angles are doubles, so the result's Eps is
// at least 1e-14 whatever is asked.
func New(a mat.Matrix, style string, opts spec.Options) (spec.BlockEncoding, error) {
	chosen, err := findStyle(style)
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	if err := opts.Check(); err != nil {
		return spec.BlockEncoding{}, err
	}
	m, err := newMatrix(a)
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	routine, err := chosen.build(m, opts.WithEps(prepare.Budget(opts.Eps)))
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	return spec.BlockEncoding{
		Routine: routine, Rows: m.rows, Cols: m.cols, Alpha: chosen.alpha(m), Eps: prepare.Achieved(opts.Eps),
	}, nil
}

// Alpha returns the normalisation that New gives a in the named style, whatever
// the options, without building the circuit.
func Alpha(a mat.Matrix, style string) (float64, error) {
	chosen, err := findStyle(style)
	if err != nil {
		return 0, err
	}
	m, err := newMatrix(a)
	if err != nil {
		return 0, err
	}
	return chosen.alpha(m), nil
}

func findStyle(name string) (style, error) {
	for _, s := range styles {
		if s.name == name {
			return s, nil
		}
	}
	return style{}, fmt.Errorf("no block-encoding has the style %q: choose from %s", name, strings.Join(Styles(), ", "))
}
