// Package gates declares the gate set, as one table, and the angles that
// rotations and global phases take.
//
// In a gate's matrix, operand 0 is the least significant bit of the row and
// column index. Controls come first among the operands. S is diag(1, i), T is
// diag(1, e^(iπ/4)), and a rotation by θ about the Pauli P is e^(−iθP/2).
package gates
