// Package network rewrites Clifford+T circuits of up to 128 qubits by seeing
// them as their Clifford gates and a sequence of π/4 rotations about Pauli
// operators.
//
// The Clifford gates stay as they are. Rotations that change are taken out, and
// return as a block V·D·V†, where V is a Clifford circuit with the fewest
// Hadamard gates that makes them diagonal, and D has CNOT and phase gates only.
// So the global phase is known exactly, and most of a circuit is left alone.
package network
