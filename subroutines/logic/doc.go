// Package logic generates the small reversible circuits that the other
// generators are made of: gates with many controls, reflections, unary
// iteration and uniform superpositions.
//
// A gate on k qubits is a balanced tree of ANDs, which is uncomputed by
// measurement. It takes about 4k T gates, log k layers and k work qubits, and
// its description grows as log k, so k may be in the millions.
package logic
