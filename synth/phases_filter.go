package synth

import (
	"fmt"
	"math"

	"qcompile/gates"
)

// maxFilterDegree keeps a filter's indices exact in a float64.
const maxFilterDegree = 1 << 52

// Filter is the function F(x) = T_m(y/γ)/T_m(1/γ), for y = √(1−x²),
// γ = √(1−Gap²) and the odd degree m. It is 1 at 0, and as small as its degree
// allows from Gap on. Its phases, from the fixed-point search of Yoder, Low and
// Chuang (arXiv:1409.3305), have a closed form, so any degree is cheap and
// nothing is lost to scaling.
type Filter struct {
	Gap    float64
	Degree int64
}

// NewFilter returns the shortest filter with |F| ≤ eps from gap on.
func NewFilter(gap, eps float64) (Filter, error) {
	if !(gap > 0 && gap <= 1) {
		return Filter{}, fmt.Errorf("the gap %g is not above 0 and at most 1", gap)
	}
	if !(eps > 0 && eps < 1) {
		return Filter{}, fmt.Errorf("the filter's error %g is not between 0 and 1", eps)
	}
	// A gap of 1 would make γ zero.
	gap = min(gap, math.Nextafter(1, 0))
	degree := math.Ceil(math.Acosh(1/eps) / math.Atanh(gap))
	if !(degree < maxFilterDegree) {
		return Filter{}, fmt.Errorf("a gap of %g needs a filter of degree above 2^52", gap)
	}
	return Filter{gap, int64(degree) | 1}, nil
}

// NewKernelReflection returns the shortest filter whose [Filter.Reflection] is
// within eps of −1 from gap on.
func NewKernelReflection(gap, eps float64) (Filter, error) {
	if !(eps > 0 && eps < 1) {
		return Filter{}, fmt.Errorf("the reflection's error %g is not between 0 and 1", eps)
	}
	return NewFilter(gap, math.Sqrt(eps/2))
}

// Leak returns the largest |F| from the gap on.
func (f Filter) Leak() float64 { return 1 / math.Cosh(float64(f.Degree)*math.Atanh(f.Gap)) }

// At returns F(x).
func (f Filter) At(x float64) float64 {
	m, excess := float64(f.Degree), (x-f.Gap)*(x+f.Gap)
	if excess >= 0 {
		return math.Cos(m*math.Atan2(math.Sqrt(excess), complementOf(x))) * f.Leak()
	}
	// This is cosh(inside)/cosh(centre), kept from overflowing.
	inside, centre := m*math.Asinh(math.Sqrt(-excess)/complementOf(f.Gap)), m*math.Atanh(f.Gap)
	return math.Exp(inside-centre) * (1 + math.Exp(-2*inside)) / (1 + math.Exp(-2*centre))
}

// Projection returns √(1−x²)·F(x), the even polynomial of degree m+1 that the
// eigenstate filter applies.
func (f Filter) Projection(x float64) float64 { return complementOf(x) * f.At(x) }

// Reflection returns 2F(x)² − 1, the even polynomial of degree 2m that reflects
// about the kernel (Dalzell, arXiv:2406.12086).
func (f Filter) Reflection(x float64) float64 {
	value := f.At(x)
	return 2*value*value - 1
}

// Angle returns φ_k, for 0 < k < m. With R as for [Phases],
//
//	F(x) = ⟨1|R e^(iφ_(m−1)·Z) R … e^(iφ_1·Z) R|0⟩.
func (f Filter) Angle(k int64) gates.Angle {
	// Taking tan(kπ/m) from the nearer end, and as a ratio of sines, keeps it
	// accurate near its pole, and makes φ_k and φ_(m−k) the same number.
	k = min(k, f.Degree-k)
	m := float64(f.Degree)
	sin, cos := math.Sin(math.Pi*float64(k)/m), math.Sin(math.Pi*float64(f.Degree-2*k)/(2*m))
	offset := math.Atan2(f.Gap*sin, cos)
	if k%2 == 1 {
		offset = -offset
	}
	return gates.PiTimes(1, 2).Add(gates.Radians(offset))
}

// complementOf returns √(1−x²), or 0 where rounding has pushed x beyond ±1.
func complementOf(x float64) float64 { return math.Sqrt(max((1-x)*(1+x), 0)) }
