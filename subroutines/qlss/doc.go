// Package qlss generates quantum linear-system solvers: circuits that turn a
// block-encoding of A and a preparation of b into the state of A⁻¹b.
//
// [Adiabatic] is the discrete adiabatic walk followed by eigenstate filtering.
// [KernelReflection] makes far fewer calls, given a guess at the solution's norm.
// Both need a bound κ on the encoding's Alpha over A's least singular value.
package qlss
