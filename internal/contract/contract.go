// Package contract checks a circuit against its contract, by simulation.
package contract

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"qcompile/internal/opnorm"
	"qcompile/ir"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// Roundoff is the error that simulating in float64 may add by itself. A bound
// below it cannot be confirmed.
const Roundoff = 1e-12

// The defaults of Options.
const (
	defaultBranches   = 4
	defaultMaxColumns = 4096
)

// Options control a check. The zero value is ready for use.
type Options struct {
	Seed uint64
	// Branches is the number of runs of each column, if the circuit erases, borrows
	// or has a gradient. Erasures and borrowed qubits are all 1 in the first, random in the
	// second, all 0 in the third, and random in the rest. The default is 4.
	Branches int
	// MaxColumns bounds the columns that are simulated; of more, a sample is
	// taken. The default is 4096.
	MaxColumns int
	// Method chooses the simulator.
	Method simulate.Method
}

// Result sets what was measured beside what was claimed.
type Result struct {
	// Error is the distance from the claim in operator norm, on the worst branch.
	// It includes the error of a phase gradient that the circuit prepares.
	Error, Bound float64
	// Success is the least probability, over the columns, that the other
	// registers end in zero. MinSuccess is the claim for it, or 0.
	Success, MinSuccess float64
	// Columns of the Inputs that the claim covers were run on Branches branches.
	Columns, Inputs, Branches int
}

// OK reports whether the circuit meets its contract.
func (r Result) OK() bool {
	return r.Error <= r.Bound+Roundoff && r.Success >= r.MinSuccess-Roundoff
}

// String returns the error beside its bound.
func (r Result) String() string {
	text := fmt.Sprintf("error %.3g, bound %.3g", r.Error, r.Bound)
	if r.MinSuccess > 0 {
		text += fmt.Sprintf("; success %.4g, at least %.4g", r.Success, r.MinSuccess)
	}
	return text + fmt.Sprintf(" (%d of %d columns, %d branches)", r.Columns, r.Inputs, r.Branches)
}

// Check simulates a circuit on the columns of its contract. A missed bound is a
// Result that is not OK. The error is for a circuit that cannot be simulated,
// or that fails one of the simulator's checks, such as for clean ancillas.
func Check(ctx context.Context, circuit spec.Circuit, options Options) (Result, error) {
	c := checker{Circuit: circuit}
	if err := c.findWires(); err != nil {
		return Result{}, err
	}
	random := rand.New(rand.NewPCG(options.Seed, 0))
	columns := chooseColumns(c.Contract.Inputs, positiveOr(options.MaxColumns, defaultMaxColumns), random)
	result := Result{
		Bound: c.Contract.Eps, Success: 1, MinSuccess: c.Contract.MinSuccess,
		Columns: len(columns), Inputs: c.Contract.Inputs, Branches: 1,
	}
	_, _, supplied := ir.SplitGradient(c.Routine)
	if c.Routine.NumBits() > 0 || len(c.borrowed) > 0 || supplied || c.Routine.NeedsGradient() {
		result.Branches = positiveOr(options.Branches, defaultBranches)
	}
	for branch := range result.Branches {
		run := simulate.Options{Seed: options.Seed + uint64(branch), Method: options.Method}
		if branch == 0 || branch == 2 {
			run.Erasures = []bool{branch == 0}
		}
		c.background = ir.NewMask(c.Routine.NumQubits())
		for _, wire := range c.borrowed {
			if branch == 0 || branch != 2 && random.IntN(2) == 1 {
				c.background.Set(wire)
			}
		}
		if err := c.branch(ctx, columns, run, &result); err != nil {
			return Result{}, err
		}
	}
	return result, nil
}

type checker struct {
	spec.Circuit
	// index lists the wires that index the matrix, least significant first.
	index, borrowed []int
	// background is what the borrowed wires hold on this branch.
	background ir.Mask
}

func (c *checker) findWires() error {
	ports := c.Routine.Ports()
	for _, name := range c.Contract.Ports {
		if !slices.ContainsFunc(ports, func(port ir.Port) bool { return port.Name == name }) {
			return fmt.Errorf("the contract names the port %q, which routine %q lacks", name, c.Routine.Name())
		}
		c.index = appendWires(c.index, c.Routine.Port(name))
	}
	for _, port := range ports {
		if port.Role == ir.Borrowed && !slices.Contains(c.Contract.Ports, port.Name) {
			c.borrowed = appendWires(c.borrowed, port.Qubits)
		}
	}
	if c.Contract.Inputs < 1 || c.Contract.Column == nil {
		return errors.New("the contract claims nothing")
	}
	if bits.Len(uint(c.Contract.Inputs-1)) > len(c.index) {
		return fmt.Errorf("the contract has %d inputs on %d qubits", c.Contract.Inputs, len(c.index))
	}
	return nil
}

// branch runs every column with the same erasure outcomes, and updates result.
func (c *checker) branch(ctx context.Context, columns []int, run simulate.Options, result *Result) error {
	var difference opnorm.Matrix
	var gradientError float64
	for k, j := range columns {
		state, err := simulate.Run(ctx, c.Routine, simulate.Terms{{Ones: c.basis(uint64(j)), Amplitude: 1}}, run)
		if err != nil {
			return fmt.Errorf("input %d: %w", j, err)
		}
		var inBlock float64
		for term := range state.Terms() {
			if c.inBlock(term.Ones) {
				inBlock += real(term.Amplitude * cmplx.Conj(term.Amplitude))
			}
		}
		success := inBlock * state.Success()
		result.Success = min(result.Success, success)
		scale, amplification := math.Sqrt(state.Success()), 1.0
		if c.Contract.MinSuccess > 0 && success > 0 {
			scale, amplification = 1/math.Sqrt(inBlock), 2/math.Sqrt(success)
		}
		gradientError = max(gradientError, amplification*state.GradientError())

		for term := range state.Terms() {
			if c.inBlock(term.Ones) || !c.Contract.Heralded && c.Contract.MinSuccess == 0 {
				difference.Add(term.Ones, k, term.Amplitude*complex(scale, 0))
			}
		}
		for _, claimed := range c.Contract.Column(j) {
			if bits.Len64(claimed.Index) > len(c.index) {
				return fmt.Errorf("the contract takes input %d to %d, beyond its %d qubits", j, claimed.Index, len(c.index))
			}
			difference.Add(c.basis(claimed.Index), k, -claimed.Value)
		}
	}
	result.Error = max(result.Error, difference.Norm(len(columns))+gradientError)
	return nil
}

// basis returns the basis state with a given index, on this branch's background.
func (c *checker) basis(index uint64) ir.Mask {
	ones := slices.Clone(c.background)
	for ; index != 0; index &= index - 1 {
		ones.Set(c.index[bits.TrailingZeros64(index)])
	}
	return ones
}

// inBlock reports whether a basis state equals the background outside the index.
func (c *checker) inBlock(ones ir.Mask) bool {
	others := ones.Count()
	for _, wire := range c.index {
		if ones.Has(wire) {
			others--
		}
	}
	for wire := range c.background.All() {
		if others--; !ones.Has(wire) {
			return false
		}
	}
	return others == 0
}

// chooseColumns returns every column, or the first, the last and a sample.
func chooseColumns(inputs, limit int, random *rand.Rand) []int {
	if inputs <= limit {
		return random.Perm(inputs)
	}
	columns, chosen := []int{0, inputs - 1}, map[int]bool{0: true, inputs - 1: true}
	for len(columns) < limit {
		if j := random.IntN(inputs); !chosen[j] {
			columns, chosen[j] = append(columns, j), true
		}
	}
	return columns
}

func appendWires(wires []int, span ir.Span) []int {
	for q := span.First; q < span.End(); q++ {
		wires = append(wires, int(q))
	}
	return wires
}

func positiveOr(value, fallback int) int {
	if value > 0 {
		return value
	}
	return fallback
}
