package kernel

import "unsafe"

// portable has vectors of one amplitude, and so no use for Within.
var portable = Set{Name: "portable", Across: across, Tile: tile}

func at(first *complex128, i int) *complex128 {
	return (*complex128)(unsafe.Add(unsafe.Pointer(first), i*int(unsafe.Sizeof(*first))))
}

func across(amplitudes *complex128, free, stride int, c *Coefficients) {
	var m [4]complex128
	for k := range m {
		m[k] = complex(c[k].real[0], c[k].imaginary[1])
	}
	for i := 0; ; {
		low, high := at(amplitudes, i), at(amplitudes, i+stride)
		a, b := *low, *high
		*low, *high = m[0]*a+m[1]*b, m[2]*a+m[3]*b
		if i = (i - free) & free; i == 0 {
			return
		}
	}
}

func tile(to, from, matrix *complex128, rows, columns, bases []int32) {
	entries := unsafe.Slice(matrix, len(rows)*len(columns))
	for _, base := range bases {
		for i := 0; i < len(rows); i += 2 {
			var upper, lower complex128
			for j, column := range columns {
				x := *at(from, int(base+column))
				upper += entries[j*len(rows)+i] * x
				lower += entries[j*len(rows)+i+1] * x
			}
			*at(to, int(base+rows[i])), *at(to, int(base+rows[i+1])) = upper, lower
		}
	}
}
