// Package gibbs prepares Gibbs states, ρ = e^(−H)/Tr e^(−H), and measures them
// (van Apeldoorn, Gilyén, Gribling and de Wolf, arXiv:1705.01843).
//
// [Exponential] turns a block-encoding of H into one of e^(−H/2). [Purified]
// applies that to half of a maximally entangled state, and [Diagonal] does both
// more cheaply for a diagonal H. Either succeeds with a probability in
// proportion to Tr e^(−H), so H should be shifted until its least eigenvalue is
// little above [MinEnergy]. [Trace] adds a Hadamard test, after which two
// amplitude estimates give Tr(Aρ).
package gibbs
