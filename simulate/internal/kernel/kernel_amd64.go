//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

func accelerated() []Set {
	if !cpu.X86.HasAVX2 || !cpu.X86.HasFMA {
		return nil
	}
	sets := []Set{{Name: "AVX2", LaneBits: 1, Across: acrossAVX2, Within: withinAVX2, Tile: tileAVX2}}
	if cpu.X86.HasAVX512F {
		// A tile gathers and scatters single amplitudes, and so keeps to AVX2.
		sets = append(sets, Set{Name: "AVX-512", LaneBits: 2, Across: acrossAVX512, Within: withinAVX512, Tile: tileAVX2})
	}
	return sets
}

//go:noescape
func acrossAVX2(amplitudes *complex128, free, stride int, c *Coefficients)

//go:noescape
func withinAVX2(amplitudes *complex128, free, stride int, c *Coefficients)

//go:noescape
func acrossAVX512(amplitudes *complex128, free, stride int, c *Coefficients)

//go:noescape
func withinAVX512(amplitudes *complex128, free, stride int, c *Coefficients)

//go:noescape
func tileAVX2(to, from, matrix *complex128, rows, columns, bases []int32)
