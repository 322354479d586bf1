package qlss

import (
	"math"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/spec"
)

// sectorQubits is the number of qubits that the Hamiltonian adds to the system.
const sectorQubits = 2

// hamiltonian builds block-encodings of H[s], eqs 53 to 60 of Dalzell et al.
// Their data port is the system and then a1 and a4; their block port is a2, a3
// and the ancillas of the encoding and the preparation.
type hamiltonian struct {
	a spec.BlockEncoding
	b spec.StatePrep
	// These are the parts that do not depend on s.
	project, apply, reflect *ir.Routine
}

// registers carries the paper's names for the single qubits.
type registers struct {
	data, block                 ir.Qubits
	system, encoding, workspace ir.Qubits
	a1, a2, a3, a4              ir.Qubit
	// spare is for the caller's own use.
	spare ir.Qubits
}

func newHamiltonian(a spec.BlockEncoding, b spec.StatePrep) *hamiltonian {
	h := &hamiltonian{a: a, b: b}
	h.project, h.apply, h.reflect = h.buildProject(), h.buildApply(), h.buildReflect()
	return h
}

func (h *hamiltonian) blockQubits() int { return 2 + h.a.BlockQubits() + h.b.BlockQubits() }

func (h *hamiltonian) registers(data, block ir.Qubits) registers {
	fromData, fromBlock := carve(data), carve(block)
	return registers{
		data: data, block: block,
		system: fromData(h.a.DataQubits()), a1: fromData(1).At(0), a4: fromData(1).At(0),
		a2: fromBlock(1).At(0), a3: fromBlock(1).At(0),
		encoding: fromBlock(h.a.BlockQubits()), workspace: fromBlock(h.b.BlockQubits()),
	}
}

func (h *hamiltonian) start(name string) (*ir.Builder, registers) {
	c := ir.NewBuilder(name)
	data := c.Port(spec.DataPort, h.a.DataQubits()+sectorQubits)
	return c, h.registers(data, c.Port(spec.BlockPort, h.blockQubits()))
}

// startOnSystem starts a routine whose data port is the system alone.
func (h *hamiltonian) startOnSystem(name string, spare int) (*ir.Builder, registers) {
	c := ir.NewBuilder(name)
	system := c.Port(spec.DataPort, h.a.DataQubits())
	take := carve(c.Port(spec.BlockPort, sectorQubits+h.blockQubits()+spare))
	r := h.registers(ir.Concat(system, take(sectorQubits)), take(h.blockQubits()))
	r.spare = take(spare)
	return c, r
}

// buildProject reflects about b where a3 = 1, a1 = 0 and a4 = 1. Averaged over
// a3, that projects b out. The paper's Fig. 4 has a1 = 1, against its eq 53.
func (h *hamiltonian) buildProject() *ir.Routine {
	c, r := h.start("projector")
	c.H(r.a3)
	c.Within(func() {
		prepare(c, h.b, h.b.Routine.Adjoint(), r.system, r.workspace)
		c.X(r.a3)
		c.X(r.a4)
	}, func() { logic.ReflectAboutZero(c, ir.Concat(r.system, r.workspace, ir.List(r.a1, r.a3, r.a4))) })
	return c.Build()
}

// buildApply is V_G of eq 57, and the flip of a4.
func (h *hamiltonian) buildApply() *ir.Routine {
	c, r := h.start("")
	c.Z(r.a1)
	c.CZ(r.a2, r.a1)
	for _, direction := range []*ir.Routine{h.a.Routine, h.a.Routine.Adjoint()} {
		// The AND is left out of Within so that control reaches it, and not the encoding.
		active := c.And(r.a2, r.a1)
		c.Uncontrolled(func() { c.Call(direction.Controlled(), ir.List(active), r.system, r.encoding) })
		c.Unand(r.a2, r.a1, active)
		c.Uncontrolled(func() { c.X(r.a1) })
	}
	c.CX(r.a2, r.a1)
	c.X(r.a4)
	return c.Build()
}

// buildReflect is the walk's W, but for a sign that cancels over two steps.
func (h *hamiltonian) buildReflect() *ir.Routine {
	c, r := h.start("reflection")
	logic.ReflectAboutZero(c, r.block)
	return c.Build()
}

// encode adds U[s] for the schedule value f, with four rotations of error eps.
// Its second half is the adjoint of its first, so it stays its own inverse after
// synthesis.
func (h *hamiltonian) encode(c *ir.Builder, r registers, f, eps float64) {
	// The paper's R(s) is Z and then Ry(2·tilt), and H is the same at tilt = π/4.
	tilt := gates.Radians(math.Atan2(f, 1-f))
	if f == 1 {
		tilt = gates.PiTimes(1, 2)
	}
	c.Within(func() {
		c.Call(h.project, r.data, r.block)
		c.Z(r.a2)
		c.Rotate(gates.Ry, r.a2, tilt.Add(gates.PiTimes(1, 4)), eps)
		c.CX(r.a4, r.a2)
		c.Rotate(gates.Ry, r.a2, tilt.Add(gates.PiTimes(-1, 4)), eps)
		c.CX(r.a4, r.a2)
	}, func() { c.Call(h.apply, r.data, r.block) })
}

// final encodes H[1]/√2, which needs no synthesised rotation.
func (h *hamiltonian) final() spec.BlockEncoding {
	c, r := h.start("")
	h.encode(c, r, 1, 0)
	size := 1 << r.data.Len()
	return spec.BlockEncoding{Routine: c.Build(), Rows: size, Cols: size, Alpha: 1, Eps: 2*h.a.Eps + 4*h.b.Eps}
}

// walk takes b, in the sector a1 = a4 = 0, toward the solution in the sector a1 = 1.
func (h *hamiltonian) walk(kappa float64, steps int64, eps float64) *ir.Routine {
	c, r := h.start("adiabatic walk")
	c.Family(steps, func(j int64) *ir.Routine {
		step, r := h.start("")
		h.encode(step, r, schedule(kappa, j+1, steps), eps/float64(4*steps))
		step.Call(h.reflect, r.data, r.block)
		return step.Build()
	}, r.data, r.block)
	return c.Build()
}

// schedule is f(s) of eq 59 at s = step/steps.
func schedule(kappa float64, step, steps int64) float64 {
	stretch := 1 + float64(step)/float64(steps)*(math.Sqrt(kappa)-1)
	return kappa / (kappa - 1) * (1 - 1/(stretch*stretch))
}
