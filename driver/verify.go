package driver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/passes"
	"qcompile/simulate"
	"qcompile/subroutines/spec"
)

// Check is one measurement of a circuit, beside the bound that it must meet.
type Check struct {
	// Circuit and Form say what was checked, when several circuits are.
	Circuit string `json:"circuit,omitempty"`
	Form    string `json:"form,omitempty"`
	Name    string `json:"name"`
	// Error is a distance in operator norm, or a difference of counts. It is 1
	// for a fault that has no size.
	Error float64 `json:"error"`
	Bound float64 `json:"bound"`
	OK    bool    `json:"ok"`
	// Detail says what was sampled, or what went wrong.
	Detail string `json:"detail,omitempty"`
}

// The names of the checks of a circuit against its contract.
const (
	CheckBeforeLowering = "contract before lowering"
	CheckAfterLowering  = "contract after lowering"
)

// faulted returns a check that failed with an error.
func faulted(name string, err error) Check { return Check{Name: name, Error: 1, Detail: err.Error()} }

// VerifyOptions control a verification. The zero value is ready for use.
type VerifyOptions struct {
	Seed uint64
	// Quick simulates two columns on two branches of measurement outcomes, where
	// the default is up to 4096 columns on four.
	Quick bool
}

// The sample that VerifyOptions.Quick takes.
const (
	quickColumns  = 2
	quickBranches = 2
)

// MaxVerifiedGates is the longest circuit that Verify takes.
const MaxVerifiedGates = 20_000_000

// Verify checks that a circuit is valid IR; that it meets its contract before
// and after lowering, with clean ancillas on every kind of measurement branch;
// that its adjoint undoes it; and that its count is that of its gates and of its
// QASM, which reads back as the same circuit. A check that does not hold is in
// the result. The error is for a circuit that is too large, or cannot be simulated.
func Verify(ctx context.Context, circuit *Circuit, options VerifyOptions) ([]Check, error) {
	if circuit.Routine.CountingOnly() {
		return nil, ir.ErrCountingOnly
	}
	source := cmp.Or(circuit.Source, circuit.Routine)
	v := verifier{ctx: ctx, options: options}
	if !v.holds("valid IR", cmp.Or(ir.Validate(source), ir.Validate(circuit.Routine))) {
		return v.checks, nil
	}
	quick, err := passes.QuickCount(ctx, circuit.Routine)
	if err != nil {
		return nil, err
	}
	if err := checkLength(quick, MaxVerifiedGates, "verified"); err != nil {
		return nil, err
	}
	if circuit.Contract.Column == nil {
		// The proof starts from the lowered circuit, so only simulation can check lowering.
		check, err := compareBySimulation(ctx, source, circuit.Routine, circuit.Contract.Eps, options.Seed)
		v.checks, v.refusal = append(v.checks, check), err
	} else {
		v.contract(CheckBeforeLowering, spec.Circuit{Routine: source, Contract: circuit.Contract})
		v.contract(CheckAfterLowering, circuit.Circuit)
		v.adjoint(circuit)
	}
	v.counts(circuit, quick)
	if err := cmp.Or(ctx.Err(), v.refusal); err != nil {
		return nil, err
	}
	return v.checks, nil
}

// checkLength refuses a circuit of more than limit gates, which cannot be treated as the participle says.
func checkLength(cost passes.Resources, limit int64, participle string) error {
	length := new(big.Int).Add(cost.TCount, cost.Cliffords)
	if length.Add(length, cost.Measurements).Cmp(big.NewInt(limit)) <= 0 {
		return nil
	}
	return fmt.Errorf("the circuit has about %.3g gates in Clifford+T, and at most %.3g can be %s", new(big.Float).SetInt(length), float64(limit), participle)
}

type verifier struct {
	ctx     context.Context
	options VerifyOptions
	checks  []Check
	// refusal is why the circuit cannot be verified at all.
	refusal error
}

// holds records a check that either passes or gives an error.
func (v *verifier) holds(name string, err error) bool {
	switch {
	case err == nil:
		v.checks = append(v.checks, Check{Name: name, OK: true})
	case errors.Is(err, simulate.ErrTooLarge):
		v.refusal = err
	default:
		v.checks = append(v.checks, faulted(name, err))
	}
	return err == nil
}

func (v *verifier) contract(name string, circuit spec.Circuit) {
	if v.refusal != nil {
		return
	}
	options := contract.Options{Seed: v.options.Seed}
	if v.options.Quick {
		options.MaxColumns, options.Branches = quickColumns, quickBranches
	}
	result, err := contract.Check(v.ctx, circuit, options)
	if err != nil {
		v.holds(name, err)
		return
	}
	detail := fmt.Sprintf("columns %d of %d, branches %d", result.Columns, result.Inputs, result.Branches)
	if result.MinSuccess > 0 {
		detail += fmt.Sprintf(", success %.4g for at least %.4g", result.Success, result.MinSuccess)
	}
	v.checks = append(v.checks, Check{
		Name: name, Error: result.Error, Bound: result.Bound + contract.Roundoff, OK: result.OK(), Detail: detail,
	})
}

// adjoint checks that the circuit and then its adjoint leave every input as it
// was. Each half may make the contract's error once it is lowered.
func (v *verifier) adjoint(circuit *Circuit) {
	r, claim := circuit.generated.Routine, circuit.generated.Contract
	if r == nil || !r.Invertible() {
		return
	}
	b := ir.NewBuilder(r.Name())
	args := b.PortsOf(r)
	b.Call(r, args...)
	b.Call(r.Adjoint(), args...)
	roundTrip := spec.Circuit{
		Routine:  b.Build(),
		Contract: spec.Contract{Ports: claim.Ports, Inputs: claim.Inputs, Column: unchanged, Eps: 2 * claim.Eps},
	}
	const name = "adjoint undoes it"
	compiled, err := compileWith(v.ctx, roundTrip, circuit.gradientEps, circuit.Passes)
	if err != nil {
		v.holds(name, err)
		return
	}
	v.contract(name, compiled.Circuit)
}
