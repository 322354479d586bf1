package minimum

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// The ports in which sources leave their workspace.
const (
	// SystemPort is the port "data" of the state that [Amplitudes] estimates.
	SystemPort = "system"
	// InnerPort is the port "block" of a source's state or encoding.
	InnerPort = "inner"
	// CopyPort purifies the eigenvectors that [Eigenvalues] leaves on "data".
	CopyPort = "copy"
)

// Source is a unitary that takes zero to a superposition of candidates, each
// with a value. Its first port, "data", holds the candidate. The second, "value",
// holds one or more estimates of the value, whose median counts. Any others are
// workspace that stays entangled with them.
type Source struct {
	Routine *ir.Routine
	Precision
	Eps float64
}

// Precision is the width of an estimate, and the odd number of them.
type Precision struct{ Bits, Copies int }

// NewPrecision returns the least precision at which the median of coherent
// estimates is within tolerance of an angle, except with the given chance.
func NewPrecision(tolerance, failure float64) (Precision, error) {
	bits := max(math.Ceil(math.Log2(math.Pi/tolerance))-1, 1)
	if !(bits <= amplitude.MaxBits && failure > 0) {
		return Precision{}, fmt.Errorf("cannot estimate an angle to %g with failure chance %g", tolerance, failure)
	}
	near := distuv.Binomial{N: 1, P: 8 / (math.Pi * math.Pi)}
	for near.CDF(math.Floor(near.N/2)) > failure {
		near.N += 2
	}
	return Precision{int(bits), int(near.N)}, nil
}

func (p Precision) check() error {
	if p.Bits < 1 || p.Bits > amplitude.MaxBits || p.Copies < 1 || p.Copies%2 == 0 {
		return fmt.Errorf("cannot make %d estimates of %d bits: their number must be odd, and the width from 1 to %d",
			p.Copies, p.Bits, amplitude.MaxBits)
	}
	return nil
}

// Calls returns how often [Amplitudes] calls its state, or its adjoint, and bounds
// how often [Eigenvalues] calls its encoding.
func (p Precision) Calls() float64 { return 1 + 2*float64(p.Copies)*(math.Ldexp(2, p.Bits)-1) }

// Table returns the source whose candidates are the table's addresses, equally
// weighted, and whose values are its words. The width must be set, and below 64.
func Table(table qram.Table, opts spec.Options) (Source, error) {
	if table.Width < 1 || table.Width > 63 {
		return Source{}, fmt.Errorf("the words have %d bits, and must have 1 to 63", table.Width)
	}
	lookup, err := qram.Lookup(table, "qrom", opts.Minimize)
	if err != nil {
		return Source{}, err
	}
	uniform, err := logic.Uniform(len(table.Words), opts)
	if err != nil {
		return Source{}, err
	}
	b := ir.NewBuilder("table")
	data, value := b.Port(spec.DataPort, uniform.DataQubits()), b.Port(amplitude.ValuePort, table.Width)
	b.Call(uniform.Routine, data, ir.Qubits{})
	b.Call(lookup, data, value)
	return Source{b.Build(), Precision{table.Width, 1}, uniform.Eps}, nil
}

// Amplitudes returns the source whose candidates are the first n indices of a
// state, equally weighted. A value stands for the [amplitude.Angle] with which
// that index succeeds. The state's error, for each call, adds to opts.Eps.
func Amplitudes(s amplitude.State, n int, precision Precision, opts spec.Options) (Source, error) {
	if err := precision.check(); err != nil {
		return Source{}, err
	}
	uniform, err := logic.Uniform(n, opts.WithEps(max(opts.Eps/2, spec.MinEps)))
	if err != nil {
		return Source{}, err
	}
	if width := s.Routine.Port(amplitude.IndexPort).Len; width < uniform.DataQubits() {
		return Source{}, fmt.Errorf("an index of %d qubits cannot choose among %d states", width, n)
	}
	estimation := amplitude.EstimateCoherently(s, precision.Bits, precision.Copies, opts.Eps/2)
	b, data, args := startSource("amplitudes", estimation, amplitude.IndexPort)
	b.Call(uniform.Routine, data.Slice(0, uniform.DataQubits()), ir.Qubits{})
	b.Call(estimation, args...)
	return Source{b.Build(), precision, opts.Eps/2 + uniform.Eps + precision.Calls()*s.Eps}, nil
}

// Eigenvalues returns the source whose candidates are the eigenvectors of a
// positive semidefinite matrix, equally weighted. A value with the
// [amplitude.Angle] θ stands for the eigenvalue h.Alpha·sin θ. The encoding's
// error, for each call, adds to opts.Eps.
func Eigenvalues(h spec.BlockEncoding, precision Precision, opts spec.Options) (Source, error) {
	if err := precision.check(); err != nil {
		return Source{}, err
	}
	uniform, err := logic.Uniform(h.Cols, opts.WithEps(max(opts.Eps/2, spec.MinEps)))
	if err != nil {
		return Source{}, err
	}
	// The two reflections turn the plane of each eigenvector by 2·arcsin(λ/α).
	step := ir.NewBuilder("walk step")
	ports := step.PortsOf(h.Routine)
	reflect := func() { logic.ReflectAboutZero(step, ports[1]) }
	reflect()
	step.Within(func() { step.Call(h.Routine, ports...) }, reflect)
	step.Phase(gates.PiTimes(1, 1), 0)
	idle := ir.NewBuilder("")
	idle.PortsOf(h.Routine)

	estimation := amplitude.EstimateRotation(idle.Build(), step.Build(), precision.Bits, precision.Copies, opts.Eps/2)
	b, data, args := startSource("eigenvalues", estimation, spec.DataPort)
	copies := b.Port(CopyPort, data.Len())
	b.Call(uniform.Routine, data.Slice(0, uniform.DataQubits()), ir.Qubits{})
	b.Each(gates.CX, data, copies)
	b.Call(estimation, args...)
	return Source{b.Build(), precision, opts.Eps/2 + uniform.Eps + precision.Calls()*h.Eps}, nil
}

// startSource declares the ports of a source around an estimation, whose port
// named candidate becomes "data". args are the arguments for the call to it.
func startSource(name string, estimation *ir.Routine, candidate string) (b *ir.Builder, data ir.Qubits, args []ir.Qubits) {
	b = ir.NewBuilder(name)
	data = b.Port(spec.DataPort, estimation.Port(candidate).Len)
	value := b.Port(amplitude.ValuePort, estimation.Port(amplitude.ValuePort).Len)
	for _, port := range estimation.Ports() {
		switch {
		case port.Role == ir.Catalyst:
		case port.Name == candidate:
			args = append(args, data)
		case port.Name == amplitude.ValuePort:
			args = append(args, value)
		case port.Name == spec.DataPort:
			args = append(args, b.Port(SystemPort, port.Qubits.Len))
		case port.Name == spec.BlockPort:
			args = append(args, b.Port(InnerPort, port.Qubits.Len))
		default:
			args = append(args, b.Port(port.Name, port.Qubits.Len))
		}
	}
	return b, data, args
}
