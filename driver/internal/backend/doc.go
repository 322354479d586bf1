// Package backend answers the quantum calls of the classical loops, and keeps
// the ledger of what they cost.
//
// The three back ends differ only in where a run's outcome probabilities come
// from: its lowered circuit gate by gate, the same circuit through fused
// routines, or linear algebra. Shots are drawn and charged alike on all three.
package backend
