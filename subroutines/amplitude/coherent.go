package amplitude

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
)

const (
	// ValuePort holds coherent estimates, one after another.
	ValuePort = "value"
	// SidePort holds a qubit for each estimate, which is left entangled with it.
	SidePort = "side"
	// MaxBits bounds the width of a coherent estimate.
	MaxBits = 52
)

// EstimateCoherently returns the circuit that prepares the state and writes
// copies estimates of its angle θ, each of the given number of bits, by phase
// estimation on the Grover step. It has the state's ports, then "value" and
// "side". An estimate y stands for [Angle](y, bits), and with probability 8/π² or
// more is one of the two nearest to θ. The copies are independent given θ.
//
// Each copy takes 2^(bits+1) − 1 steps. All the rotations of the Fourier
// transforms together make an error of at most eps. It panics unless bits is from
// 1 to [MaxBits].
func EstimateCoherently(s State, bits, copies int, eps float64) *ir.Routine {
	return EstimateRotation(s.Routine, Grover(s), bits, copies, eps)
}

// EstimateRotation is [EstimateCoherently] for any step with the ports of
// prepare, whose eigenvalues are e^(±2iθ) for θ from 0 to π/2.
func EstimateRotation(prepare, step *ir.Routine, bits, copies int, eps float64) *ir.Routine {
	if bits < 1 || bits > MaxBits {
		panic("amplitude: an estimate's width is out of range")
	}
	b := ir.NewBuilder("amplitude estimation")
	ports := b.PortsOf(prepare)
	values, sides := b.Port(ValuePort, bits*copies), b.Port(SidePort, copies)
	b.Call(prepare, ports...)
	// The system stays in the eigenstate that the first copy finds, so all share it.
	b.Repeat(int64(copies), phaseEstimation(step, bits, eps/float64(copies)), append(ports, values, sides)...)
	return b.Build()
}

// Angle returns the θ that a coherent estimate stands for.
func Angle(estimate uint64, bits int) float64 {
	return math.Ldexp(math.Pi*(float64(estimate)+0.5), -bits-1)
}

func phaseEstimation(step *ir.Routine, bits int, eps float64) *ir.Routine {
	b := ir.NewBuilder("phase estimation")
	ports := b.PortsOf(step)
	value, side := b.Port(ValuePort, bits), b.Port(SidePort, 1)
	counter := ir.Concat(value, side)
	b.Each(gates.H, counter)
	// The highest power goes on the lowest qubit, so that the transform needs no swaps.
	for i, q := range counter.All() {
		b.Repeat(1<<(bits-i), step.Controlled(), append([]ir.Qubits{ir.List(q)}, ports...)...)
	}
	b.Call(inverseFourier(counter.Len(), eps), counter)
	// The half-step offset makes the estimate of −θ the complement of that of θ.
	b.Fanout(gates.CX, value, nil, side.At(0))
	return b.Build()
}

// inverseFourier takes the state in which qubit i has the phase π(y+½)/2^i to |y⟩.
//
// Qubit i needs the phase −π/2^(i−j) under each lower qubit j. That is half of it
// on each of the two, less half on their sum. The halves on qubit i add up, with
// the offset, to −π/2, and those on qubit j wait until the end.
func inverseFourier(n int, eps float64) *ir.Routine {
	b := ir.NewBuilder("Fourier transform")
	counter := b.Port("counter", n)
	// There are at most n(n+1)/2 shifts, and under control each is two rotations.
	eps /= float64(n * (n + 1))
	shift := func(q ir.Qubit, num, den int64) {
		b.Rotate(gates.Rz, q, gates.PiTimes(num, den), eps)
		b.Phase(gates.PiTimes(num, 2*den), eps)
	}
	for i, target := range counter.All() {
		b.Gate(gates.Sdg, target)
		for j, control := range counter.Slice(0, i).All() {
			b.Within(func() { b.CX(control, target) }, func() { shift(target, 1, 2<<(i-j)) })
		}
		b.H(target)
	}
	for j, control := range counter.All() {
		higher := n - 1 - j
		shift(control, 1-1<<higher, 2<<higher)
	}
	return b.Build()
}
