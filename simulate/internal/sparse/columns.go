package sparse

import (
	"math"

	"qcompile/simulate/internal/qubit"
)

// Columns stands in for a vector whose terms have few distinct values on some
// qubits. Gates on those qubits can run on one term for each value, and what
// they make of it is then spread over all the terms.
type Columns struct {
	// Vector has a term for each value, tagged with its number in one more word.
	*Vector
	source *Vector
	mask   []uint64
	count  int
	// tags holds the tag of each of the source's terms.
	tags []int32
}

// Columns returns the distinct values that v has on the qubits in mask.
func (v *Vector) Columns(mask []uint64) *Columns {
	c := &Columns{Vector: &Vector{words: make([][]uint64, len(mask)+1)}, source: v, mask: mask}
	masked := &Vector{words: make([][]uint64, len(mask)), amplitudes: v.amplitudes}
	for w, keep := range mask {
		masked.words[w] = make([]uint64, v.Len())
		for i, word := range v.words[w] {
			masked.words[w][i] = word & keep
		}
	}
	c.tags = masked.match(0, 0)
	ones := make([]uint64, len(mask)+1)
	for i, first := range c.tags {
		if first >= 0 {
			c.tags[i] = c.tags[first]
			continue
		}
		for w := range mask {
			ones[w] = masked.words[w][i]
		}
		c.tags[i], ones[len(mask)] = int32(c.count), uint64(c.count)
		c.Add(ones, 1)
		c.count++
	}
	return c
}

// Spread updates the source. It does nothing, and returns false, if the squared
// norm of a column is further than tolerance from 1, or the result would have
// more than maxTerms terms.
func (c *Columns) Spread(tolerance float64, maxTerms int) bool {
	images, weights := make([][]int32, c.count), make([]float64, c.count)
	for i, tag := range c.words[len(c.mask)] {
		images[tag] = append(images[tag], int32(i))
		weights[tag] += qubit.Weight(c.amplitudes[i])
	}
	v, terms := c.source, 0
	for _, tag := range c.tags {
		if terms += len(images[tag]); !(math.Abs(weights[tag]-1) <= tolerance) || terms > maxTerms {
			return false
		}
	}
	for w, words := range v.words {
		spread := make([]uint64, 0, terms)
		for i, word := range words {
			for _, image := range images[c.tags[i]] {
				if w < len(c.mask) {
					word = word&^c.mask[w] | c.words[w][image]
				}
				spread = append(spread, word)
			}
		}
		v.words[w] = spread
	}
	amplitudes := make([]complex128, 0, terms)
	for i, amplitude := range v.amplitudes {
		for _, image := range images[c.tags[i]] {
			amplitudes = append(amplitudes, amplitude*c.amplitudes[image])
		}
	}
	v.amplitudes = amplitudes
	v.Merge()
	return true
}
