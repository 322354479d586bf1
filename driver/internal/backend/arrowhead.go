package backend

import (
	"math"

	"qcompile/driver/internal/linalg"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

// partStyles are the styles of the parts of ArrowheadEncoding.
type partStyles struct{ arrowhead, remainder string }

// The cheapest parts have the fewest gates at scale. The narrowest need few block
// qubits and no work qubits, and so are the quickest to simulate.
var (
	cheapestParts  = partStyles{"lookup", "sparse"}
	narrowestParts = partStyles{"multiplexed", "multiplexed"}
)

// cancelled is the share of an entry below which what an arrowhead leaves of it
// is only rounding.
const cancelled = 1e-14

// remainder returns the matrix less its arrowheads.
func (s *System) remainder() *linalg.Sparse {
	arrows := make([]map[int]float64, s.Dim)
	put := func(i, j int, value float64) {
		if arrows[i] == nil {
			arrows[i] = map[int]float64{}
		}
		arrows[i][j] += value
	}
	for _, arrow := range s.matrix.Arrowheads {
		head := 0
		for _, size := range arrow.Cones {
			put(arrow.Row+head, arrow.Col+head, arrow.Vector[head])
			for k := head + 1; k < head+size; k++ {
				put(arrow.Row+k, arrow.Col+k, arrow.Vector[head])
				put(arrow.Row+head, arrow.Col+k, arrow.Vector[k])
				put(arrow.Row+k, arrow.Col+head, arrow.Vector[k])
			}
			head += size
		}
	}
	rest := linalg.NewBuilder(s.Dim)
	for i := range s.Dim {
		cols, values := s.entries.Row(i)
		for k, j := range cols {
			if left := values[k] - arrows[i][j]; math.Abs(left) > cancelled*math.Abs(values[k]) {
				rest.Add(j, left)
			}
		}
		rest.EndRow()
	}
	return rest.Matrix()
}

// placeBlocks returns the parts of ArrowheadEncoding, each made by arrow or rest.
// Rows that hold only arrowheads are left out of the remainder's block, so that
// their normalisations do not add up.
func (s *System) placeBlocks(
	arrow func(Arrowhead) (spec.BlockEncoding, error), rest func(*linalg.Sparse) (spec.BlockEncoding, error),
) ([]blockenc.Placed, error) {
	var blocks []blockenc.Placed
	for _, a := range s.matrix.Arrowheads {
		encoding, err := arrow(a)
		if err != nil {
			return nil, err
		}
		blocks = append(blocks, blockenc.Placed{Row: a.Row, Col: a.Col, Encoding: encoding})
	}
	remainder := s.remainder()
	for first := 0; first < s.Dim; first++ {
		band, end := linalg.NewBuilder(s.Dim), first
		for ; end < s.Dim && !rowIsEmpty(remainder, end); end++ {
			band.AddRow(0, 1, remainder, end)
			band.EndRow()
		}
		if end > first {
			encoding, err := rest(band.Matrix())
			if err != nil {
				return nil, err
			}
			blocks, first = append(blocks, blockenc.Placed{Row: first, Encoding: encoding}), end
		}
	}
	return blocks, nil
}

func rowIsEmpty(m *linalg.Sparse, row int) bool {
	cols, _ := m.Row(row)
	return len(cols) == 0
}

func (s *System) assembledAlpha() (float64, error) {
	blocks, err := s.placeBlocks(func(a Arrowhead) (spec.BlockEncoding, error) {
		alpha, err := blockenc.ArrowheadAlpha(a.Vector, a.Cones)
		return spec.BlockEncoding{Rows: len(a.Vector), Cols: len(a.Vector), Alpha: alpha}, err
	}, func(band *linalg.Sparse) (spec.BlockEncoding, error) {
		alpha, err := blockenc.Alpha(band, s.backend.parts.remainder)
		rows, cols := band.Dims()
		return spec.BlockEncoding{Rows: rows, Cols: cols, Alpha: alpha}, err
	})
	return blockenc.AssembledAlpha(blocks), err
}

func (s *System) assembledEncoding(eps float64) (spec.BlockEncoding, error) {
	half := s.backend.options(eps / 2)
	blocks, err := s.placeBlocks(
		func(a Arrowhead) (spec.BlockEncoding, error) {
			return blockenc.Arrowhead(a.Vector, a.Cones, s.backend.parts.arrowhead, half)
		},
		func(band *linalg.Sparse) (spec.BlockEncoding, error) {
			return blockenc.New(band, s.backend.parts.remainder, half)
		},
	)
	if err != nil {
		return spec.BlockEncoding{}, err
	}
	return blockenc.Assemble(s.Dim, s.Dim, blocks, half)
}
