// Package mindepth prepares states in T-depth O(log L + log 1/ε), after Clader
// et al., arXiv:2206.03505, as Dalzell et al. cost it in arXiv:2211.12489.
//
// Every node of the tree of angles has a qubit, and all are rotated at once.
// Swap networks then move the qubits on one path of the tree into the data
// register, and the others are rotated back.
//
// The result is not a unitary on the data alone: its inverse takes every data
// state to zero, and leaves the difference in the angle qubits. Whatever
// reflects about the state, or post-selects on it, must cover them too.
package mindepth
