// Package arithmetic generates adders and comparators on unsigned registers,
// least significant qubit first, and rotations by an angle held in a register.
//
// Carries are ANDs that are uncomputed by measurement (Gidney,
// arXiv:1709.06648), so each costs 4 T gates and one work qubit.
package arithmetic
