// Package qasm reads and writes OpenQASM 2 and 3.
//
// [Parse] and [ReadFile] take all of OpenQASM 2, and the part of OpenQASM 3 that
// describes a fixed circuit. Each quantum register becomes a port of the routine
// and each classical register an output. The standard gates have Qiskit's
// matrices, global phase included.
//
// [Write] streams a routine in a form that Qiskit's strict loaders accept.
//
// A comment "// global_phase: RADIANS" multiplies the whole circuit by that
// phase, which OpenQASM 2 has no other way to say.
package qasm
