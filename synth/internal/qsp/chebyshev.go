package qsp

import "math"

// Interpolate returns the Chebyshev coefficients, n+1 of them, of the polynomial
// that agrees with f at the points cos(πj/n). It is fastest when n is a power of two.
func Interpolate(f func(float64) float64, n int) []float64 {
	samples := make([]float64, 2*n)
	for j := range n + 1 {
		// The sine keeps the points near 0 accurate, and exactly symmetric.
		samples[j] = f(math.Sin(math.Pi * float64(n-2*j) / float64(2*n)))
		samples[(2*n-j)%(2*n)] = samples[j]
	}
	coefficients := make([]float64, n+1)
	for k, value := range (plans{}).values(samples, 2*n) {
		coefficients[k] = real(value) / float64(n)
	}
	coefficients[0] /= 2
	coefficients[n] /= 2
	return coefficients
}

// Evaluate sums a Chebyshev series by Clenshaw's recurrence.
func Evaluate(coefficients []float64, x float64) float64 {
	if len(coefficients) == 0 {
		return 0
	}
	var next, afterNext float64
	for k := len(coefficients) - 1; k > 0; k-- {
		next, afterNext = 2*x*next-afterNext+coefficients[k], next
	}
	return x*next - afterNext + coefficients[0]
}

// peakOversampling makes Peak at most 0.13% too high.
const peakOversampling = 32

// Peak bounds a Chebyshev series of definite parity on [−1, 1] from above.
func Peak(coefficients []float64) float64 {
	return plans{}.peak(onCircle(coefficients), peakOversampling)
}

// onCircle returns the b for which the series at cos θ is Σ b_k·e^(i(2k−d)θ).
func onCircle(coefficients []float64) []float64 {
	d := len(coefficients) - 1
	b := make([]float64, d+1)
	for k := range b {
		b[k] = coefficients[max(2*k-d, d-2*k)] / 2
	}
	if d%2 == 0 {
		b[d/2] = coefficients[0]
	}
	return b
}
