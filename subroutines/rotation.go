package subroutines

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/spec"
)

func rotationGenerator() spec.Generator {
	check := func(axis, angle string, eps float64) spec.Request {
		return spec.Request{Options: spec.Options{Eps: eps}, Values: map[string]string{"axis": axis, "angle": angle}}
	}
	return spec.Generator{
		Name:     "rotation",
		Summary:  "a rotation of one qubit",
		Map:      "exp(−iθP/2) on data, for the Pauli matrix P of the axis. Multiples of π/4 are exact.",
		Ancillas: "None.",
		Source:   "Ross and Selinger, arXiv:1403.2975",
		Inputs: []spec.Input{
			{Name: "angle", Kind: spec.Text, Help: "the angle θ: radians, or a multiple of π such as 3*pi/128"},
			{Name: "axis", Kind: spec.Text, Help: "x, y or z (default z)"},
		},
		Build:  buildRotation,
		Checks: []spec.Request{check("z", "pi/128", 1e-10), check("x", "-0.3", 1e-4), check("y", "3*pi/4", 1e-6)},
	}
}

func buildRotation(request spec.Request) (spec.Circuit, error) {
	if err := request.Check(); err != nil {
		return spec.Circuit{}, err
	}
	axisName := cmp.Or(request.Values["axis"], "z")
	axis, ok := map[string]gates.Kind{"x": gates.Rx, "y": gates.Ry, "z": gates.Rz}[strings.ToLower(axisName)]
	if !ok {
		return spec.Circuit{}, fmt.Errorf("the axis %q is not x, y or z", axisName)
	}
	angle, err := parseAngle(request.Values["angle"])
	if err != nil {
		return spec.Circuit{}, err
	}
	b := ir.NewBuilder(axis.String())
	b.Rotate(axis, b.Port(spec.DataPort, 1).At(0), angle, request.Eps)

	matrix := axis.Matrix(angle)
	column := func(j int) []spec.Amplitude {
		return []spec.Amplitude{{Index: 0, Value: matrix[j]}, {Index: 1, Value: matrix[2+j]}}
	}
	claim := spec.Contract{Ports: []string{spec.DataPort}, Inputs: 2, Column: column, Eps: request.Eps}
	return spec.Circuit{Routine: b.Build(), Contract: claim}, nil
}

// piMultiple matches a sign, a factor before or after π, and a divisor.
var piMultiple = regexp.MustCompile(`^([-+]?)(?:([0-9.]+)\*?)?(?:pi|π)(?:\*([0-9.]+))?(?:/([0-9.]+))?$`)

// parseAngle reads radians, or a multiple of π, which it keeps exact.
func parseAngle(text string) (gates.Angle, error) {
	if text == "" {
		return gates.Angle{}, errors.New("a rotation needs --angle")
	}
	if radians, err := strconv.ParseFloat(text, 64); err == nil && !math.IsNaN(radians) && !math.IsInf(radians, 0) {
		return gates.Radians(radians), nil
	}
	malformed := fmt.Errorf("the angle %q is neither a finite number nor a multiple of π such as 3*pi/128", text)
	parts := piMultiple.FindStringSubmatch(strings.ToLower(strings.ReplaceAll(text, " ", "")))
	if parts == nil {
		return gates.Angle{}, malformed
	}
	before, beforeOK := new(big.Rat).SetString(parts[1] + cmp.Or(parts[2], "1"))
	after, afterOK := new(big.Rat).SetString(cmp.Or(parts[3], "1"))
	divisor, divisorOK := new(big.Rat).SetString(cmp.Or(parts[4], "1"))
	if !beforeOK || !afterOK || !divisorOK || divisor.Sign() == 0 {
		return gates.Angle{}, malformed
	}
	turns := before.Quo(before.Mul(before, after), divisor)
	if !turns.Num().IsInt64() || !turns.Denom().IsInt64() {
		return gates.Angle{}, fmt.Errorf("the angle %q has too many digits", text)
	}
	return gates.PiTimes(turns.Num().Int64(), turns.Denom().Int64()), nil
}
