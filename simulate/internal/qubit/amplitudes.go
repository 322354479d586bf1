package qubit

// negligible is the size of an amplitude that is taken for rounding error.
const negligible = 1e-14

// IsNegligible reports whether an amplitude is to be dropped. Without that, gates
// that cancel would leave terms behind for ever.
func IsNegligible(amplitude complex128) bool { return Weight(amplitude) < negligible*negligible }

// Scale multiplies amplitudes by a factor.
func Scale(amplitudes []complex128, factor complex128) {
	for i := range amplitudes {
		amplitudes[i] *= factor
	}
}

// Weights returns the squared norms of the amplitudes whose index has a bit 0 and
// 1. They are an aligned part of a dense vector, from the index first on.
func Weights(amplitudes []complex128, first, bit int) (zero, one float64) {
	run := min(1<<bit, len(amplitudes))
	for start := 0; start < len(amplitudes); start += run {
		var reals, imaginaries float64
		for _, amplitude := range amplitudes[start : start+run] {
			reals += real(amplitude) * real(amplitude)
			imaginaries += imag(amplitude) * imag(amplitude)
		}
		if (first+start)>>bit&1 == 0 {
			zero += reals + imaginaries
		} else {
			one += reals + imaginaries
		}
	}
	return zero, one
}
