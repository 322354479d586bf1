package qubit

// Scale multiplies amplitudes by a factor.
func Scale(amplitudes []complex128, factor complex128) {
	for i := range amplitudes {
		amplitudes[i] *= factor
	}
}

// Weights returns the squared norms of the amplitudes whose index has a bit 0 and
// 1. They are part of a dense vector, from the index first on.
func Weights(amplitudes []complex128, first, bit int) (zero, one float64) {
	for i, amplitude := range amplitudes {
		if (first+i)>>bit&1 == 0 {
			zero += Weight(amplitude)
		} else {
			one += Weight(amplitude)
		}
	}
	return zero, one
}

// Project scales the amplitudes whose index has a bit at the given value, and
// clears the others. They are part of a dense vector, from the index first on.
func Project(amplitudes []complex128, first, bit int, one bool, scale float64) {
	factors := [2]float64{scale, 0}
	if one {
		factors = [2]float64{0, scale}
	}
	for i, amplitude := range amplitudes {
		factor := factors[(first+i)>>bit&1]
		amplitudes[i] = complex(factor*real(amplitude), factor*imag(amplitude))
	}
}
