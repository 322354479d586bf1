// Package pathsum proves Clifford+T circuits equal, global phase included, at
// widths that no simulator reaches. It shares no code with the optimiser.
//
// One circuit followed by the inverse of the other is written as a sum over
// paths, with a variable for each Hadamard gate (Amy, arXiv:1805.06908). Wherever
// the phase is that of a Clifford circuit along some direction in those variables,
// the sum along it has a closed form. If that removes every variable and leaves
// the identity, the circuits are equal. The method is exact but incomplete: a
// failure to prove is no disproof.
package pathsum
