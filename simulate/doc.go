// Package simulate runs circuits, lowered or not, with exact global phase.
//
// [Run] takes an [Input] through a routine and returns a [State], which is read
// by port name. [Sample] draws shots, and [Compare] measures the distance between
// two routines. Each takes a [Method]: sparse, dense or fused.
//
// # Checks
//
// A run fails if an ancilla is not zero when it is released, if the target of an
// And is not zero before it or that of an Unand after it, or if an erasure's
// outcomes are not equally likely. The error names the routine and operation.
//
// # The phase gradient
//
// A gradient of b qubits has 2^b terms, so it is not stored, and its port reads
// zero. A routine whose gates touch it runs on one of its basis states |k⟩; a
// term that ends in |k+a⟩ then takes the phase e^(2πia/2^b). That is exact if
// the result does not depend on k, so each such call is run on two k that differ
// in every bit, and fails if they disagree. The preparation that [ir.SupplyGradient] adds is
// simulated by itself: see [State.GradientError].
package simulate
