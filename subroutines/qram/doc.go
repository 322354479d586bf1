// Package qram generates circuits that read a classical table of words at an
// address in superposition.
//
// [Lookup] XORs the word into a register. [Load] writes it into one that is
// zero, and has a far cheaper adjoint, which measures the word away. Both take
// the name of a construction, which [Styles] lists. An address past the end of
// the table reads zero, and no junk is left in any other qubit.
package qram
