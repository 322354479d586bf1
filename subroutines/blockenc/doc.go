// Package blockenc generates block-encodings: unitaries that hold a real matrix,
// divided by a normalisation α, as a block.
//
// [New] takes the name of a construction; [Styles] lists them, and [Alpha] gives
// a style's normalisation without building its circuit.
package blockenc
