// Package kernel holds the inner loops of the simulators, in assembly for the
// processors that have vector units and in Go for all.
package kernel

// MaxLanes is the most amplitudes that a vector register holds.
const MaxLanes = 4

// Set is the kernels of one instruction set. They check no bounds.
type Set struct {
	Name string
	// LaneBits is the number of low index bits that lie within one vector.
	LaneBits int

	// Across applies a 2×2 matrix to the vectors at i and i+stride, for each i
	// whose bits are among those of free. c holds the entries row by row.
	Across func(amplitudes *complex128, free, stride int, c *Coefficients)
	// Within does the same to pairs of lanes that differ in the bit stride. Each
	// lane becomes c[0] times itself plus c[1] times its partner.
	Within func(amplitudes *complex128, free, stride int, c *Coefficients)
	// Tile sets to[b+rows[i]] to Σ_j matrix[j·len(rows)+i]·from[b+columns[j]] for
	// each b in bases. There are 2, 4 or 8 rows, and no list is empty.
	Tile func(to, from, matrix *complex128, rows, columns, bases []int32)
}

// Coefficients are four complex numbers for each lane. Each is held as (re, re)
// and (−im, im), the factors of an amplitude and of its parts exchanged.
type Coefficients [4]struct{ real, imaginary [2 * MaxLanes]float64 }

// put sets one number of one lane.
func (c *Coefficients) put(entry, lane int, z complex128) {
	e := &c[entry]
	e.real[2*lane], e.real[2*lane+1] = real(z), real(z)
	e.imaginary[2*lane], e.imaginary[2*lane+1] = -imag(z), imag(z)
}

// Available lists the sets that this processor runs, from the portable to the fastest.
var Available = append([]Set{portable}, accelerated()...)

// Fastest is the set that the simulators use.
var Fastest = Available[len(Available)-1]
