// Package problems turns users' files and data into the instances that the
// solvers take, and the solvers' results back into the users' terms.
//
// A [Problem] is a [ConeProgram] (a linear or second-order cone program), an
// [SDP] or a [LinearSystem]. The exported fields of the first two are a
// standard form. Their Recover, PrimalRay and DualRay methods map a point of
// that form back, and check it against the problem as it was first stated, so
// that a fault in a reduction cannot pass for an answer.
//
// Errors that bad input causes name the file and the line.
package problems
