package driver

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"math/big"
	"math/cmplx"
	"strings"

	"qcompile/gates"
	"qcompile/internal/contract"
	"qcompile/ir"
	"qcompile/ir/qasm"
	"qcompile/passes"
)

// maxDepthExcess is how far a T-depth scheduled call by call may be above the
// flat circuit's, as a fraction of it.
const maxDepthExcess = 0.1

// counts sets the count by subroutine beside the flat circuit and the QASM.
func (v *verifier) counts(circuit *Circuit, quick passes.Resources) {
	if v.refusal != nil {
		return
	}
	r := circuit.Routine
	counted, err := passes.Count(v.ctx, r)
	if err != nil {
		v.refusal = err
		return
	}
	flat := walkFlat(r)
	if circuit.Passes.Unitary && len(r.Outputs()) == 0 {
		v.equal("no erasure", big.NewInt(flat.erasures), 0)
	}
	lines := &tLineCounter{}
	if err := qasm.Write(v.ctx, lines, qasm.Program{Routine: r}, qasm.Options{Version: 3, Flat: true}); err != nil {
		v.holds("QASM is written", err)
		return
	}
	v.equal("T lines of the QASM are the flat T-count", big.NewInt(lines.count), flat.tCount)
	v.equal("qubits are the QASM's", big.NewInt(int64(counted.Qubits)), v.readBack(r, flat))
	if !counted.Exact {
		v.sampledCount(counted, flat)
		return
	}
	v.equal("T-count is the flat circuit's", counted.TCount, flat.tCount)
	v.equal("T-depth is the flat circuit's", counted.TDepth, flat.tDepth)
	// A file's gate definitions need not be cut where a schedule is tight.
	if quick.Exact && circuit.Contract.Column != nil {
		excess := float64(quick.TDepth.Int64()-flat.tDepth) / float64(max(flat.tDepth, 1))
		v.checks = append(v.checks, Check{
			Name: "T-depth by calls is just above the flat circuit's", Error: math.Abs(excess), Bound: maxDepthExcess,
			OK: 0 <= excess && excess <= maxDepthExcess, Detail: fmt.Sprint(quick.TDepth, " and ", flat.tDepth),
		})
	}
}

func (v *verifier) equal(name string, counted *big.Int, flat int64) {
	difference, _ := new(big.Int).Sub(counted, big.NewInt(flat)).Float64()
	v.checks = append(v.checks, Check{
		Name: name, Error: math.Abs(difference), OK: difference == 0, Detail: fmt.Sprint(counted, " and ", flat),
	})
}

// maxStandardErrors is how far a sampled count may be from the true one.
const maxStandardErrors = 5

func (v *verifier) sampledCount(counted passes.Resources, flat flatCircuit) {
	difference, bound := math.Abs(float64(counted.TCount.Int64()-flat.tCount)), maxStandardErrors*counted.StdErr
	v.checks = append(v.checks, Check{
		Name: "sampled T-count is near the flat circuit's", Error: difference, Bound: bound, OK: difference <= bound,
		Detail: fmt.Sprint(counted.TCount, " and ", flat.tCount),
	})
}

// readBack checks that each version of QASM gives the same gates in the same
// order, with the same phase. It returns the number of qubits declared.
func (v *verifier) readBack(r *ir.Routine, flat flatCircuit) (qubits int64) {
	for _, version := range []int{2, 3} {
		name := fmt.Sprintf("QASM %d reads back the same", version)
		var text strings.Builder
		err := qasm.Write(v.ctx, &text, qasm.Program{Routine: r}, qasm.Options{Version: version})
		if errors.Is(err, qasm.ErrUnwritable) && version == 2 {
			// Only OpenQASM 3 can test a register both whole and bit by bit.
			continue
		}
		program, parseErr := qasm.Parse(v.ctx, "emitted.qasm", text.String())
		if err = cmp.Or(err, parseErr); err == nil && walkFlat(program.Routine).digest != flat.digest {
			err = errors.New("the gates differ")
		}
		if err != nil {
			v.holds(name, err)
			continue
		}
		drift := cmplx.Abs(program.Routine.GlobalPhase().Exp() - flat.phase.Exp())
		v.checks = append(v.checks, Check{Name: name, Error: drift, Bound: contract.Roundoff, OK: drift <= contract.Roundoff})
		qubits = int64(program.Routine.NumQubits())
	}
	return qubits
}

// flatCircuit is what a walk over every gate finds, with no help from the passes.
type flatCircuit struct {
	tCount, tDepth, erasures int64
	phase                    gates.Angle
	// digest tells sequences of operations apart, however their bits are numbered.
	digest uint64
}

var digestSeed = maphash.MakeSeed()

func walkFlat(r *ir.Routine) flatCircuit {
	var flat flatCircuit
	type bitState struct {
		depth int64
		// digest is that of the circuit up to the measurement that wrote the bit.
		digest uint64
	}
	depths, bits := make([]int64, r.NumQubits()), make([]bitState, r.NumBits())
	mix := func(a, b uint64) { flat.digest = maphash.Comparable(digestSeed, [3]uint64{flat.digest, a, b}) }
	for op := range ir.Flatten(r) {
		if op.Kind == ir.OpPhase {
			flat.phase = flat.phase.Add(op.Rotation.Angle)
			continue
		}
		var depth int64
		for _, q := range op.Operands() {
			depth = max(depth, depths[q])
			mix(action(op), uint64(q))
		}
		for i := 0; op.Guard != nil && i < op.Guard.Width; i++ {
			bit := bits[int(op.If)+i]
			depth = max(depth, bit.depth)
			mix(bit.digest, op.Guard.Pattern[min(i/64, len(op.Guard.Pattern)-1)])
		}
		switch {
		case op.Kind == ir.OpGate && op.Gate.IsT():
			flat.tCount++
			depth++
		case op.Kind == ir.OpErase:
			flat.erasures++
		}
		if op.Measures() {
			bits[op.Bit] = bitState{depth, flat.digest}
		}
		for _, q := range op.Operands() {
			depths[q] = depth
		}
		flat.tDepth = max(flat.tDepth, depth)
	}
	return flat
}

// action numbers what an operation does. QASM has one kind of measurement.
func action(op *ir.Op) uint64 {
	switch {
	case op.Measures():
		return uint64(ir.OpMeasure) << 8
	case op.Kind == ir.OpGate:
		return uint64(op.Gate)
	}
	return uint64(op.Kind) << 8
}

// tLineCounter counts the lines of flat QASM that apply T or T†.
type tLineCounter struct {
	count   int64
	partial []byte
}

func (c *tLineCounter) Write(text []byte) (int, error) {
	for line := range bytes.Lines(text) {
		if c.partial = append(c.partial, line...); line[len(line)-1] != '\n' {
			break
		}
		statement := c.partial
		if bytes.HasPrefix(statement, []byte("if(")) {
			_, statement, _ = bytes.Cut(statement, []byte(") "))
		}
		if bytes.HasPrefix(statement, []byte("t ")) || bytes.HasPrefix(statement, []byte("tdg ")) {
			c.count++
		}
		c.partial = c.partial[:0]
	}
	return len(text), nil
}
