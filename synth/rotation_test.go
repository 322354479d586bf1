package synth

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"qcompile/gates"
)

var axes = []gates.Kind{gates.Rx, gates.Ry, gates.Rz}

// oracleNoise is far above the rounding of the oracle and far below MinEps.
const oracleNoise = 1e-70

func randomAngle(random *rand.Rand) gates.Angle {
	return gates.Radians((random.Float64() - 0.5) * 8 * math.Pi)
}

// checkedRotation synthesises a rotation and multiplies the word out.
func checkedRotation(t *testing.T, axis gates.Kind, angle gates.Angle, eps float64) Word {
	t.Helper()
	word, err := Rotation(axis, angle, eps)
	if err != nil {
		t.Fatal(err)
	}
	if got := distance(word, axis, angle); !(got <= eps+oracleNoise) {
		t.Fatalf("%v(%v) to %g: the word is off by %g", axis, angle, eps, got)
	}
	const cliffordsAtEnds = 6
	if len(word.Gates) > 2*word.TCount()+cliffordsAtEnds {
		t.Fatalf("%v(%v) to %g: %d gates for %d T", axis, angle, eps, len(word.Gates), word.TCount())
	}
	return word
}

func TestMeanTCount(t *testing.T) {
	const angles, target = 500, 100.5 // the best published implementations average 100.1
	random := rand.New(rand.NewPCG(1, 1))
	total := 0
	for i := range angles {
		total += checkedRotation(t, axes[i%3], randomAngle(random), 1e-10).TCount()
	}
	mean := float64(total) / angles
	t.Logf("mean T-count at 1e-10: %.2f", mean)
	if mean > target {
		t.Errorf("mean T-count %.2f, want at most %v", mean, target)
	}
}

func TestEveryPrecision(t *testing.T) {
	const excess = 14 // Ross and Selinger: 3·log2(1/eps) + O(log log(1/eps))
	random := rand.New(rand.NewPCG(2, 2))
	for digits := range 41 {
		eps := max(MinEps, math.Pow10(-digits))
		for _, axis := range axes {
			angle := randomAngle(random)
			if got := checkedRotation(t, axis, angle, eps).TCount(); float64(got) > -3*math.Log2(eps)+excess {
				t.Errorf("%v(%v) to %g: %d T", axis, angle, eps, got)
			}
		}
	}
}

func TestMultiplesOfQuarterPiAreExact(t *testing.T) {
	for _, axis := range axes {
		for n := int64(-9); n <= 9; n++ {
			want := int(n & 1)
			if got := checkedRotation(t, axis, gates.PiTimes(n, 4), 0).TCount(); got != want {
				t.Errorf("%v(%d·π/4): %d T, want %d", axis, n, got, want)
			}
			if got := checkedRotation(t, axis, gates.Radians(float64(n)*math.Pi/4), 1e-14).TCount(); got != want {
				t.Errorf("%v(%d·π/4 rounded): %d T, want %d", axis, n, got, want)
			}
		}
	}
}

func TestTinyAngleIsDroppedOnlyWithinError(t *testing.T) {
	if checkedRotation(t, gates.Rz, gates.Radians(1e-13), 1e-15).TCount() == 0 {
		t.Error("Rz(1e-13) was dropped at an error of 1e-15")
	}
	if word := checkedRotation(t, gates.Rz, gates.Radians(1e-13), 1e-12); len(word.Gates) != 0 {
		t.Errorf("Rz(1e-13) at an error of 1e-12 is %v, want no gates", word.Gates)
	}
}

// Where tan(θ/2) is near a simple element of Q(√2), the grid's points lie on
// very few, very full lines.
func TestAwkwardAngles(t *testing.T) {
	const excess = 14 // over the worst case of Ross and Selinger, 4·log2(1/eps)
	for _, eps := range []float64{0.19, 1e-2, 1e-5, 1e-10, 1e-18, MinEps} {
		angles := []gates.Angle{
			gates.Radians(math.MaxFloat64), gates.Radians(-1e22), gates.Radians(math.SmallestNonzeroFloat64),
			gates.Radians(math.Pi), gates.Radians(math.Pi / 4), gates.PiTimes(1, 3), gates.PiTimes(1, 8),
			gates.PiTimes(1, 1<<59), gates.Radians(2 * math.Atan(0.5)), gates.Radians(2 * math.Atan(math.Sqrt2/3)),
		}
		for _, offset := range []float64{2 * eps, 2.001 * eps, -5 * eps, 1000 * eps, math.Sqrt(eps)} {
			for _, n := range []int64{0, 1, 6} {
				angles = append(angles, gates.PiTimes(n, 4).Add(gates.Radians(offset)))
			}
		}
		for i, angle := range angles {
			if got := checkedRotation(t, axes[i%3], angle, eps).TCount(); float64(got) > -4*math.Log2(eps)+excess {
				t.Errorf("%v to %g: %d T", angle, eps, got)
			}
		}
	}
}

// The slow, obvious search: every Clifford+T operator, in Matsumoto and
// Amano's normal form (T|1)(HT|SHT)*C, by rising T-count.
func TestTCountIsTheLeastPossible(t *testing.T) {
	const eps, maxT = 0.06, 11
	levels := [][][]gates.Kind{{nil}, {{gates.T}, {gates.T, gates.H}, {gates.T, gates.H, gates.S}}}
	for len(levels) <= maxT {
		var next [][]gates.Kind
		for _, word := range levels[len(levels)-1] {
			next = append(next, slices.Concat([]gates.Kind{gates.T, gates.H}, word),
				slices.Concat([]gates.Kind{gates.T, gates.H, gates.S}, word))
		}
		levels = append(levels, next)
	}
	var nearDiagonal [maxT + 1][]matrix
	for count, words := range levels {
		for _, word := range words {
			for _, c := range cliffords {
				if m := product(slices.Concat(c.shortest, word)); math.Hypot(real(m[1]), imag(m[1])) <= eps {
					nearDiagonal[count] = append(nearDiagonal[count], m)
				}
			}
		}
	}
	for angle := 0.0; angle < 2*math.Pi; angle += 0.013 {
		target := matrix(gates.Rz.Matrix(gates.Radians(angle)))
		least := slices.IndexFunc(nearDiagonal[:], func(operators []matrix) bool {
			return slices.ContainsFunc(operators, func(m matrix) bool {
				overlap := m.overlap(target)
				return math.Hypot(real(overlap), imag(overlap)) >= 1-eps*eps/2
			})
		})
		got := checkedRotation(t, gates.Rz, gates.Radians(angle), eps).TCount()
		if got != least && (least >= 0 || got <= maxT) {
			t.Errorf("Rz(%v): %d T, but exhaustive search needs %d", angle, got, least)
		}
	}
}

func TestNegatedAngleGivesInverseWord(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for n := int64(-8); n <= 8; n++ {
		for _, axis := range axes {
			for _, angle := range []gates.Angle{gates.PiTimes(n, 4), gates.PiTimes(n, 4).Add(randomAngle(random))} {
				word, negated := checkedRotation(t, axis, angle, 1e-4), checkedRotation(t, axis, angle.Neg(), 1e-4)
				if !slices.Equal(word.inverse().Gates, negated.Gates) {
					t.Errorf("%v(±%v): %v does not undo %v", axis, angle, negated.Gates, word.Gates)
				}
			}
		}
	}
}

func TestBadRequests(t *testing.T) {
	for _, c := range []struct {
		request Request
		want    string
	}{
		{Request{gates.H, gates.Radians(1), 1e-3}, "axis"},
		{Request{200, gates.Radians(1), 1e-3}, "axis"},
		{Request{gates.Rz, gates.Radians(math.NaN()), 1e-3}, "not finite"},
		{Request{gates.Rz, gates.Radians(math.Inf(-1)), 1e-3}, "not finite"},
		{Request{gates.Rz, gates.Radians(1), 0}, "at least 1e-40"},
		{Request{gates.Rz, gates.Radians(1), math.NaN()}, "at least 1e-40"},
		{Request{gates.Rz, gates.PiTimes(1, 4), -1}, "at least 1e-40"},
	} {
		_, single := Rotation(c.request.Axis, c.request.Angle, c.request.Eps)
		_, batch := Rotations(t.Context(), []Request{c.request})
		for _, err := range []error{single, batch} {
			if err == nil || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got error %v, want one with %q", err, c.want)
			}
		}
	}
}

func TestRotationsMatchUncachedSynthesis(t *testing.T) {
	requests := make([]Request, 200)
	for i := range requests {
		requests[i] = Request{axes[i%3], gates.Radians(float64(1+i%50) / 7), 1e-7}
	}
	words, err := Rotations(t.Context(), requests)
	if err != nil {
		t.Fatal(err)
	}
	for i, request := range requests {
		if want, _ := synthesise(request); !reflect.DeepEqual(words[i], want) {
			t.Errorf("request %d: got %v, want %v", i, words[i], want)
		}
		clear(words[i].Gates) // must reach neither the cache nor a repeated request
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Rotations(ctx, requests); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancellation: got error %v", err)
	}
}

func TestCacheIsBoundedAndKeepsWhatIsUsed(t *testing.T) {
	cache := wordCache{generationSize: 4}
	favourite := Request{Eps: -1}
	cache.put(favourite, Word{})
	for i := range 100 {
		cache.put(Request{Eps: float64(i)}, Word{})
		if _, ok := cache.get(favourite); !ok || len(cache.young)+len(cache.old) > 8 {
			t.Fatalf("after %d words: favourite kept %v, %d held", i, ok, len(cache.young)+len(cache.old))
		}
	}
}

func BenchmarkRotationUncached(b *testing.B) {
	for _, eps := range []float64{1e-4, 1e-7, 1e-10, 1e-14, 1e-18, 1e-25, MinEps} {
		b.Run(fmt.Sprint(eps), func(b *testing.B) {
			random := rand.New(rand.NewPCG(4, 4))
			total := 0
			for b.Loop() {
				word, err := synthesise(Request{gates.Rz, randomAngle(random), eps})
				if err != nil {
					b.Fatal(err)
				}
				total += word.TCount()
			}
			b.ReportMetric(float64(total)/float64(b.N), "T/op")
		})
	}
}

// Angles a little above the error are the costliest, in T gates and in time.
func BenchmarkTinyRotationUncached(b *testing.B) {
	for _, eps := range []float64{1e-4, 1e-7, 1e-10, 1e-18} {
		b.Run(fmt.Sprint(eps), func(b *testing.B) {
			random := rand.New(rand.NewPCG(5, 5))
			for b.Loop() {
				angle := gates.Radians(eps * (2 + 100*random.Float64()))
				if _, err := synthesise(Request{gates.Rz, angle, eps}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
