// Package entry helps to write the entries of the registry. It reads a request,
// makes up from the seed the inputs that are absent, and states common contracts.
package entry

import (
	"fmt"
	"hash/fnv"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"

	"qcompile/subroutines/spec"
)

const defaultSize = 4

// Reader reads a request. After the first fault it returns harmless values, so
// a generator checks Err once, before it builds.
type Reader struct {
	spec.Request
	Err error
}

// Read starts on a request, and checks its options and size.
func Read(request spec.Request, maxSize int) *Reader {
	r := &Reader{request, request.Check()}
	if r.Size < 0 || r.Size > maxSize {
		r.Fail("the size %d is not from 1 to %d", r.Size, maxSize)
		r.Size = 0
	}
	if r.Size == 0 {
		r.Size = defaultSize
	}
	return r
}

// Fail records a fault, unless there is one already.
func (r *Reader) Fail(format string, args ...any) {
	if r.Err == nil {
		r.Err = fmt.Errorf(format, args...)
	}
}

// Random returns the stream from which the named input is made up.
func (r *Reader) Random(name string) *rand.Rand {
	hash := fnv.New64a()
	hash.Write([]byte(name))
	return rand.New(rand.NewPCG(r.Seed, hash.Sum64()))
}

// Vector returns the named vector, or else n normal deviates.
func (r *Reader) Vector(name string, n int) []float64 {
	if v := r.Vectors[name]; v != nil {
		return v
	}
	v, random := make([]float64, n), r.Random(name)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// Text returns the named value, or fallback if it is absent.
func (r *Reader) Text(name, fallback string) string {
	if text := r.Values[name]; text != "" {
		return text
	}
	return fallback
}

// Number returns the named finite number, or what fallback gives if it is absent.
func (r *Reader) Number(name string, fallback func() float64) float64 {
	text := r.Values[name]
	if text == "" {
		return fallback()
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(x) || math.IsInf(x, 0) {
		r.Fail("--%s is %q, which is not a finite number", name, text)
		return 1
	}
	return x
}

// Integer returns the named whole number, from low to high, or fallback if it is absent.
func (r *Reader) Integer(name string, fallback, low, high int64) int64 {
	text := r.Values[name]
	if text == "" {
		return fallback
	}
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < low || n > high {
		r.Fail("--%s is %q, which is not a whole number from %d to %d", name, text, low, high)
		return low
	}
	return n
}

// Integers returns the named list of whole numbers, parted by commas, or
// fallback if it is absent.
func (r *Reader) Integers(name string, fallback ...int) []int {
	text := r.Values[name]
	if text == "" {
		return fallback
	}
	var list []int
	for field := range strings.SplitSeq(text, ",") {
		n, err := strconv.Atoi(strings.TrimSpace(field))
		if err != nil {
			r.Fail("--%s is %q, which is not a list of whole numbers such as 1,4", name, text)
			return fallback
		}
		list = append(list, n)
	}
	return list
}

// Share returns the options with the given fraction of the error, or with the
// least error that a generator accepts.
func (r *Reader) Share(fraction float64) spec.Options {
	return r.WithEps(max(r.Eps*fraction, spec.MinEps))
}
