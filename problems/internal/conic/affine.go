package conic

import (
	"cmp"
	"math"
	"slices"
)

// cancellation is the relative size below which a sum is taken for the
// rounding error of an exact zero.
const cancellation = 1e-13

// Term is a coefficient of one variable.
type Term struct {
	Index int
	Value float64
}

// Affine is a sparse affine function. Its terms are nonzero, in order of
// index, and never changed in place.
type Affine struct {
	Terms    []Term
	Constant float64
}

// NewAffine returns the sum of a constant and terms in any order.
func NewAffine(constant float64, terms ...Term) Affine {
	sorted := slices.Clone(terms)
	slices.SortStableFunc(sorted, func(a, b Term) int { return cmp.Compare(a.Index, b.Index) })
	merged := sorted[:0]
	for _, term := range sorted {
		if last := len(merged) - 1; last >= 0 && merged[last].Index == term.Index {
			merged[last].Value += term.Value
		} else {
			merged = append(merged, term)
		}
	}
	return Affine{slices.DeleteFunc(merged, func(t Term) bool { return t.Value == 0 }), constant}
}

// Dense returns constant + coefficients·x.
func Dense(constant float64, coefficients []float64) Affine {
	f := Affine{Constant: constant}
	for index, value := range coefficients {
		if value != 0 {
			f.Terms = append(f.Terms, Term{index, value})
		}
	}
	return f
}

// Variable returns the function x[index].
func Variable(index int) Affine { return Affine{Terms: []Term{{index, 1}}} }

// At returns f(x).
func (f Affine) At(x []float64) float64 { return f.Along(x) + f.Constant }

// Along returns the change of f along a direction.
func (f Affine) Along(direction []float64) float64 {
	sum := 0.0
	for _, term := range f.Terms {
		sum += term.Value * direction[term.Index]
	}
	return sum
}

// Shifted returns f + constant.
func (f Affine) Shifted(constant float64) Affine { return Affine{f.Terms, f.Constant + constant} }

// Scaled returns factor·f.
func (f Affine) Scaled(factor float64) Affine { return Affine{}.Plus(factor, f) }

// Plus returns f + factor·g.
func (f Affine) Plus(factor float64, g Affine) Affine {
	terms := make([]Term, 0, len(f.Terms)+len(g.Terms))
	rest := f.Terms
	for _, term := range g.Terms {
		for len(rest) > 0 && rest[0].Index < term.Index {
			terms, rest = append(terms, rest[0]), rest[1:]
		}
		value := factor * term.Value
		if len(rest) > 0 && rest[0].Index == term.Index {
			value, rest = cancellingSum(rest[0].Value, value), rest[1:]
		}
		if value != 0 {
			terms = append(terms, Term{term.Index, value})
		}
	}
	return Affine{append(terms, rest...), cancellingSum(f.Constant, factor*g.Constant)}
}

func cancellingSum(a, b float64) float64 {
	if math.Abs(a+b) < cancellation*math.Abs(a) {
		return 0
	}
	return a + b
}

// search returns the position of the first term at or after a variable.
func (f Affine) search(index int) (position int, found bool) {
	return slices.BinarySearchFunc(f.Terms, index, func(t Term, index int) int { return t.Index - index })
}

func (f Affine) coefficient(index int) float64 {
	if position, found := f.search(index); found {
		return f.Terms[position].Value
	}
	return 0
}

// before returns f without the variables from index on.
func (f Affine) before(index int) Affine {
	position, _ := f.search(index)
	return Affine{f.Terms[:position], f.Constant}
}

func (f Affine) largestCoefficient() float64 {
	largest := 0.0
	for _, term := range f.Terms {
		largest = max(largest, math.Abs(term.Value))
	}
	return largest
}

// magnitudeAt is f(x) without cancellation: the scale of its errors.
func (f Affine) magnitudeAt(x []float64) float64 {
	sum := math.Abs(f.Constant)
	for _, term := range f.Terms {
		sum += math.Abs(term.Value * x[term.Index])
	}
	return sum
}
