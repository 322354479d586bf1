// Package ir represents circuits as immutable routines that call one another,
// so that a circuit of 10^17 gates is a small object.
//
// # Wires
//
// A [Routine] numbers its qubits from 0: first its ports, in order, then its
// work qubits, which are zero on entry and on exit. Work qubits hold scoped
// ancillas and the work of the routines that it calls. They are placed when the
// routine is built, so [Routine.NumQubits] is the width of the emitted circuit.
// Qubit 0 of a port is its least significant bit.
//
// # Calls
//
// One construct, [Call], covers plain calls, repeats and operations that span
// registers. It runs Count instances. An argument as wide as its port goes to
// every instance; one that is Count times as wide is cut into a slice for each.
// If every argument is cut, the instances run side by side, each with its own
// work qubits. The routine may vary with the instance, as a family whose
// members are built on demand: that is how an angle follows a schedule.
//
// # Phase, adjoint and control
//
// Global phase is an operation, so it is exact and survives control.
// [Routine.Adjoint] and [Routine.Controlled] derive variants, and apply before
// lowering. A generator may declare a cheaper variant of its own.
//
// # Measurement
//
// An erasure has two equally likely outcomes, and the guarded gates after it
// leave the same state for both. A herald says whether the run succeeded.
//
// # The phase gradient
//
// Routines that rotate by adding into a phase-gradient state share one catalyst
// register. [Builder.Gradient] asks for it, callers pass it on by themselves,
// and [SupplyGradient] prepares it once around the whole circuit.
package ir
