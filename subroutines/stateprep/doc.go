// Package stateprep generates circuits that prepare a real, signed vector of
// any length as the amplitudes of a state.
//
// [New] takes the name of a construction; [Styles] lists them. Every one is a
// tree of rotations, and they differ in how a level's angles reach its qubit.
package stateprep
