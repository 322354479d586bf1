// Package synth turns numbers into gates: Clifford+T words for rotations, and
// phase factors for quantum signal processing.
//
// [Rotation] follows Ross and Selinger, "Optimal ancilla-free Clifford+T
// approximation of z-rotations" (arXiv:1403.2975). A typical angle costs about
// 3·log2(1/eps) T gates, and the worst about 4·log2(1/eps).
package synth
