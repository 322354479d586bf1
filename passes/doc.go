// Package passes turns circuits into Clifford+T circuits, optimises them, and
// counts what they cost.
//
// [Compile] runs one ordered table of passes over each distinct routine, callees
// first, so the call tree survives and the work is in proportion to the
// circuit's description. [Count] reads every figure off the gates that result.
package passes
