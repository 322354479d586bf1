package linalg

import "gonum.org/v1/gonum/floats"

// Scaled returns factor·v.
func Scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}

// Plus returns u + factor·v.
func Plus(u []float64, factor float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(u)), u, factor, v)
}
