// Package lookup holds the two ways in which circuits read a classical table.
//
// A [Table] is walked address by address, on few qubits. A [Grid] is read at
// once from the [OneHot] codes of the two halves of its address, on about as
// many qubits as ANDs: the square root of twice the table's size in bits.
//
// Either can erase a word that it wrote by measuring it, and then putting right
// the signs that the measurement leaves on the addresses.
package lookup
