// Package linalg holds the sparse matrices of the classical loops, and the
// factorisation with which the model back end stands in for a quantum solver.
package linalg
