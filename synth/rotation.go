package synth

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"sync"
	"sync/atomic"

	"qcompile/gates"
	"qcompile/synth/internal/fixed"
	"qcompile/synth/internal/grid"
	"qcompile/synth/internal/normeq"
	"qcompile/synth/internal/ring"
)

// MinEps is the smallest error to which a rotation can be synthesised.
const MinEps = 1e-40

// Request asks for the rotation by Angle about Axis (gates.Rx, Ry or Rz), to
// within Eps in operator norm.
type Request struct {
	Axis  gates.Kind
	Angle gates.Angle
	Eps   float64
}

// Rotation returns a word within eps of the rotation in operator norm, global
// phase included. The axis is gates.Rx, Ry or Rz, and eps is at least [MinEps].
// An exact multiple of π/4 gives an exact word with at most one T gate, and
// for it eps may be 0.
//
// The same arguments always give the same word, and the word for −angle is
// the inverse of the word for angle, gate by gate. Recent words are cached.
// Rotation is safe for concurrent use, and the caller owns the result.
func Rotation(axis gates.Kind, angle gates.Angle, eps float64) (Word, error) {
	request := Request{axis, angle, eps}
	if err := request.validate(); err != nil {
		return Word{}, err
	}
	negative := isNegative(angle)
	if negative {
		request.Angle = angle.Neg()
	}
	word, ok := recentWords.get(request)
	if !ok {
		var err error
		if word, err = synthesise(request); err != nil {
			return Word{}, err
		}
		recentWords.put(request, word)
	}
	if negative {
		return word.inverse(), nil
	}
	return word.clone(), nil
}

// Rotations answers each request as [Rotation] does, on all cores.
func Rotations(ctx context.Context, requests []Request) ([]Word, error) {
	for _, request := range requests {
		if err := request.validate(); err != nil {
			return nil, err
		}
	}
	words := make([]Word, len(requests))
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var taken atomic.Int64
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), len(requests)) {
		workers.Go(func() {
			for i := taken.Add(1) - 1; i < int64(len(requests)) && ctx.Err() == nil; i = taken.Add(1) - 1 {
				var err error
				if words[i], err = Rotation(requests[i].Axis, requests[i].Angle, requests[i].Eps); err != nil {
					cancel(err)
				}
			}
		})
	}
	workers.Wait()
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	return words, nil
}

func (r Request) validate() error {
	_, _, radians := r.Angle.Parts()
	_, exact := eighthTurns(r.Angle)
	switch {
	case !r.Axis.Valid() || !r.Axis.IsRotation():
		return fmt.Errorf("cannot synthesise gate number %d: the axis must be rx, ry or rz", r.Axis)
	case math.IsNaN(radians) || math.IsInf(radians, 0):
		return fmt.Errorf("cannot synthesise %v(%v): the angle is not finite", r.Axis, r.Angle)
	case r.Eps >= MinEps, exact && r.Eps >= 0:
		return nil
	}
	return fmt.Errorf("cannot synthesise %v(%v) to error %g: the error must be at least %g", r.Axis, r.Angle, r.Eps, MinEps)
}

// isNegative is true for exactly one of angle and −angle, if they differ.
func isNegative(angle gates.Angle) bool {
	num, den, radians := angle.Parts()
	if num == 0 || num == 2*den {
		return radians < 0
	}
	return num < 0
}

// eighthTurns returns n and true if the angle is exactly n·π/4.
func eighthTurns(angle gates.Angle) (int, bool) {
	num, den, radians := angle.Parts()
	return int(num * (4 / den)), radians == 0 && 4%den == 0
}

// synthesise answers a valid request without the cache.
func synthesise(r Request) (Word, error) {
	finish := func(aboutZ []gates.Kind, angle float64) Word {
		return withPhase(aboutAxis(r.Axis, aboutZ), matrix(r.Axis.Matrix(gates.Radians(angle))))
	}
	if n, exact := eighthTurns(r.Angle); exact {
		return finish(powersOfT[n&7], r.Angle.Float()), nil
	}
	precision := grid.Precision(r.Eps)
	quarterTurns, rest := reduce(r.Angle, precision)
	angle := float64(quarterTurns)*math.Pi/2 + ring.BigFloat(rest, precision)
	if n, ok := nearEighthTurn(rest, precision, r.Eps); ok {
		return finish(powersOfT[(2*quarterTurns+n)&7], angle), nil
	}
	// The top left entry of Rz(θ) is e^(−iθ/2).
	direction := rest.Neg(rest.Rsh(rest, 1))
	for candidate := range grid.Candidates(direction, r.Eps) {
		if t, ok := normeq.Solve(candidate.Rest); ok {
			return finish(exactGates(candidate.U, t, quarterTurns), angle), nil
		}
	}
	return Word{}, fmt.Errorf("found no Clifford+T word for %v(%v) to error %g", r.Axis, r.Angle, r.Eps)
}

// reduce writes the angle, modulo 4π, as quarterTurns·π/2 + rest, with rest in
// fixed point and at most π/4 in size.
func reduce(angle gates.Angle, precision uint) (quarterTurns int, rest *big.Int) {
	const guardBits = 8
	num, den, radians := angle.Parts()
	_, exponent := math.Frexp(radians)
	extra := uint(max(0, exponent)) + guardBits
	halfPi := fixed.Pi(precision + extra - 1)
	quarterPi := new(big.Int).Rsh(halfPi, 1)

	total := new(big.Int).Mul(halfPi, big.NewInt(2*num))
	total.Quo(total, big.NewInt(den)).Add(total, fixed.FromFloat(radians, precision+extra))
	turns, rest := new(big.Int).DivMod(total.Add(total, quarterPi), halfPi, new(big.Int))
	return int(ring.FromBig(turns).Low() % 8), rest.Rsh(rest.Sub(rest, quarterPi), extra)
}

// nearEighthTurn returns an n in {0, ±1} for which Rz(n·π/4) is within eps of
// Rz(rest), if there is one. It prefers 0, which needs no T gate.
func nearEighthTurn(rest *big.Int, precision uint, eps float64) (int, bool) {
	const margin = 1e-12 // covers the rounding of the distance
	within := func(difference *big.Int) bool {
		return 2*math.Sin(math.Abs(ring.BigFloat(difference, precision))/4) <= eps*(1-margin)
	}
	if within(rest) {
		return 0, true
	}
	size := new(big.Int).Abs(rest)
	return rest.Sign(), within(size.Sub(size, fixed.Pi(precision-2)))
}
