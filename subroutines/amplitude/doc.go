// Package amplitude amplifies and estimates the amplitude with which a circuit
// succeeds (Brassard, Høyer, Mosca and Tapp, quant-ph/0005055).
//
// A [State] succeeds with amplitude sin θ. After k Grover steps, [Amplify], it
// does so with amplitude sin (2k+1)θ. [Estimate] finds sin θ from shots of such
// circuits, and with it the norm of a block-encoded vector. [EstimateCoherently]
// writes θ into a register instead, for a circuit that must go on to use it.
package amplitude
