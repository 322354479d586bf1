// Package blockenc generates block-encodings: unitaries that hold a real matrix,
// divided by a normalisation α, as a block.
//
// [New] takes the name of a construction; [Styles] lists them, and [Alpha] gives
// a style's normalisation without building its circuit. [Arrowhead] encodes the
// arrowhead matrices of second-order cones from their O(N) numbers.
//
// [Transpose], [Scale], [Sum], [Product], [Kronecker], [DirectSum] and [Assemble]
// make new encodings from old ones of any style and shape.
package blockenc
