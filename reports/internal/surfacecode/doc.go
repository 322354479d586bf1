// Package surfacecode turns a circuit's logical counts into physical qubits and
// run time, by the model of Beverland et al. (arXiv:2211.07629). Counts are
// float64, so no size overflows.
package surfacecode
