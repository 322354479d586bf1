// Package pauli is the algebra of Pauli operators, in two layouts: [Sparse], on
// any number of qubits, and [Dense], on at most 128. Both write an operator as
// i^k·∏ X^x·Z^z, so that Y is i·X·Z. A [Tableau] carries dense operators through
// Clifford gates.
package pauli
