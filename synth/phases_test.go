package synth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"qcompile/gates"
)

// signalProduct multiplies out R e^(iφ_(d−1)·Z) … e^(iφ_1·Z) R|0⟩ one factor at a time.
func signalProduct(x float64, degree int64, angle func(int64) gates.Angle) (inside, outside complex128) {
	cx, cy := complex(x, 0), complex(math.Sqrt(1-x*x), 0)
	inside = 1
	for k := range degree {
		if k > 0 {
			phase := angle(k).Exp()
			inside, outside = inside*phase, outside/phase
		}
		inside, outside = cx*inside+cy*outside, cy*inside-cx*outside
	}
	return inside, outside
}

func checkPhases(t *testing.T, p Chebyshev, tolerance float64) Phases {
	t.Helper()
	phases, err := FindPhases(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	if phases.Eps > tolerance {
		t.Errorf("degree %d: the phases claim an error of %g", phases.Degree, phases.Eps)
	}
	for _, x := range []float64{-1, -0.83, -0.2, 0, 1e-5, 3e-4, 0.01, 0.5, 0.999} {
		inside, _ := signalProduct(x, phases.Degree, phases.Angle)
		got, want := real(phases.Angle(0).Exp()*inside), phases.Scale*p.At(x)
		if math.Abs(got-want) > tolerance {
			t.Errorf("degree %d at %g: the phases give %.12g, the polynomial %.12g", phases.Degree, x, got, want)
		}
	}
	return phases
}

func TestPhasesOfRandomPolynomials(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, degree := range []int{0, 1, 2, 3, 4, 5, 6, 7, 30, 511, 512, 513, 1023, 1500} {
		p := make(Chebyshev, degree+1)
		for k := degree; k >= 0; k -= 2 {
			p[k] = random.NormFloat64() / math.Sqrt(float64(degree+1))
		}
		checkPhases(t, p, 1e-11)
	}
}

func TestPhasesScaleOnlyWhatNearsOne(t *testing.T) {
	if scale := checkPhases(t, Chebyshev{0, 0, 0, 0, 0, 1}, 1e-12).Scale; scale < 0.996 || scale >= 1 {
		t.Errorf("T_5 is scaled by %g", scale)
	}
	for _, p := range []Chebyshev{{0, 0.99}, {0, 0.5, 0}, {0}, {0, 0}} {
		if scale := checkPhases(t, p, 1e-12).Scale; scale != 1 {
			t.Errorf("%v is scaled by %g", p, scale)
		}
	}
}

// filterSeries returns an eigenstate filter of about the given degree as a series.
func filterSeries(degree int) Chebyshev {
	filter := Filter{Gap: 10 / float64(degree), Degree: int64(degree - 1)}
	series := Interpolate(filter.Projection, 1<<int(math.Ceil(math.Log2(float64(degree)))))[:degree+1]
	for k := 1; k < degree; k += 2 {
		series[k] = 0
	}
	return series
}

func TestPhasesAtDegreeOneHundredThousand(t *testing.T) {
	// A peak of 0.5 keeps this quick. The benchmark goes all the way to 1.
	series := filterSeries(100_000)
	floats.Scale(0.5, series)
	checkPhases(t, series, 1e-8)
}

func TestFindPhasesRefusesBadPolynomials(t *testing.T) {
	for want, p := range map[string]Chebyshev{
		"no coefficient":       nil,
		"neither even nor odd": {0.1, 0.1},
		"is NaN":               {math.NaN()},
		"above the limit":      make(Chebyshev, MaxPhaseDegree+2),
	} {
		if _, err := FindPhases(t.Context(), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := FindPhases(ctx, Chebyshev{0, 0.123}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search returned %v", err)
	}
}

func TestApproximateIsShortAndClose(t *testing.T) {
	const frequency = 200
	f := func(x float64) float64 { return math.Sin(frequency * x) }
	for _, eps := range []float64{1e-3, 1e-11} {
		p, err := Approximate(t.Context(), f, Odd, 1.0/frequency, eps)
		if err != nil {
			t.Fatal(err)
		}
		// The Bessel coefficients die off just past the frequency.
		if p.Degree()%2 != 1 || p.Degree() > 1.3*frequency {
			t.Errorf("eps %g: degree %d", eps, p.Degree())
		}
		for x := -1.0; x <= 1; x += 0.003 {
			if miss := math.Abs(p.At(x) - f(x)); miss > eps {
				t.Fatalf("eps %g: off by %g at %g", eps, miss, x)
			}
		}
	}
}

func TestFilterPhasesGiveTheClosedForm(t *testing.T) {
	for _, gap := range []float64{1, 0.6, 0.05, 1e-3} {
		const eps = 1e-4
		filter, err := NewFilter(gap, eps)
		if err != nil {
			t.Fatal(err)
		}
		shorter := Filter{filter.Gap, filter.Degree - 2}
		if filter.Leak() > eps || filter.Degree > 1 && shorter.Leak() <= eps {
			t.Errorf("gap %g: degree %d leaks %g", gap, filter.Degree, filter.Leak())
		}
		for _, x := range []float64{0, gap / 7, gap / 2, gap, (1 + gap) / 2, 1} {
			_, outside := signalProduct(x, filter.Degree, filter.Angle)
			if math.Hypot(real(outside)-filter.At(x), imag(outside)) > 1e-10 {
				t.Errorf("gap %g at %g: the phases give %v, the formula %g", gap, x, outside, filter.At(x))
			}
			if x >= gap && math.Abs(filter.At(x)) > eps {
				t.Errorf("gap %g: F(%g) = %g", gap, x, filter.At(x))
			}
		}
	}
}

func TestKernelReflectionMeetsItsError(t *testing.T) {
	const gap, eps = 1e-9, 1e-6
	filter, err := NewKernelReflection(gap, eps)
	if err != nil {
		t.Fatal(err)
	}
	if atKernel, atGap := filter.Reflection(0), filter.Reflection(gap); math.Abs(atKernel-1) > 1e-12 || atGap+1 > eps*1.000001 {
		t.Errorf("the reflection is %g at 0 and %g at the gap", atKernel, atGap)
	}
}

func BenchmarkFindPhases(b *testing.B) {
	for _, degree := range []int{1000, 100_000} {
		series := filterSeries(degree)
		b.Run(fmt.Sprint(degree), func(b *testing.B) {
			for b.Loop() {
				foundPhases.entries = nil
				phases, err := FindPhases(b.Context(), series)
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(phases.Eps*1e12, "1e-12-error")
			}
		})
	}
}
