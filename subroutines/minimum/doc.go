// Package minimum finds the least value that a circuit can produce: the
// generalised minimum finding of van Apeldoorn et al. (arXiv:1705.01843), of
// which Dürr and Høyer's (quant-ph/9607014) is the case of a table.
//
// A [Source] prepares values in superposition: the words of a [Table], the
// [Eigenvalues] of a matrix, or the [Amplitudes] of many states. [Below] marks
// those under a threshold, for [amplitude.Amplify] to amplify. A [Schedule] is
// the classical loop that runs such circuits while the threshold falls.
package minimum
