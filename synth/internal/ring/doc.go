// Package ring is exact arithmetic in Z, Z[√2] and Z[ω], where ω = e^(iπ/4).
//
// All values are immutable. An integer lives in a machine word until it
// overflows, so one copy of each algorithm serves every precision.
//
// Both rings have a second embedding in the complex numbers, which sends √2
// to −√2 and ω to −ω. The image of x there, written x•, is called its twin.
package ring
