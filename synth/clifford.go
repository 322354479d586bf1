package synth

import (
	"slices"

	"qcompile/gates"
)

// clifford is one of the 24 one-qubit Clifford operators, up to phase.
type clifford struct {
	shortest []gates.Kind
	matrix   matrix
}

// cliffords lists the group by breadth-first search, so each word is a shortest one.
var cliffords = func() []clifford {
	group := []clifford{{nil, product(nil)}}
	for i := 0; i < len(group); i++ {
		for _, gate := range []gates.Kind{gates.H, gates.S, gates.Sdg, gates.X, gates.Y, gates.Z} {
			word := append(slices.Clone(group[i].shortest), gate)
			if m := product(word); findClifford(group, m) < 0 {
				group = append(group, clifford{word, m})
			}
		}
	}
	return group
}()

func findClifford(group []clifford, m matrix) int {
	const same = 0.75 // the squared overlap of different Cliffords is at most 1/2
	return slices.IndexFunc(group, func(c clifford) bool {
		overlap := c.matrix.overlap(m)
		return real(overlap)*real(overlap)+imag(overlap)*imag(overlap) > same
	})
}

func shortestClifford(list []gates.Kind) []gates.Kind {
	return cliffords[findClifford(cliffords, product(list))].shortest
}

// shortenEnds rewrites the Clifford gates before the first T gate and after
// the last as briefly as possible, up to phase.
func shortenEnds(list []gates.Kind) []gates.Kind {
	start := slices.IndexFunc(list, gates.Kind.IsT)
	if start < 0 {
		return shortestClifford(list)
	}
	end := len(list)
	for !list[end-1].IsT() {
		end--
	}
	return slices.Concat(shortestClifford(list[:start]), list[start:end], shortestClifford(list[end:]))
}

// powersOfT holds T^n for n from 0 to 7.
var powersOfT = [8][]gates.Kind{
	{}, {gates.T}, {gates.S}, {gates.T, gates.S}, {gates.Z}, {gates.T, gates.Z}, {gates.Sdg}, {gates.Tdg},
}

// aboutAxis turns the gates of a rotation about z into those of the same
// rotation about the given axis, up to phase.
func aboutAxis(axis gates.Kind, list []gates.Kind) []gates.Kind {
	switch axis {
	case gates.Rx:
		list = slices.Concat([]gates.Kind{gates.H}, list, []gates.Kind{gates.H})
	case gates.Ry:
		list = slices.Concat([]gates.Kind{gates.Sdg, gates.H}, list, []gates.Kind{gates.H, gates.S})
	}
	return shortenEnds(list)
}
