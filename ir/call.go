package ir

import (
	"fmt"
	"slices"
	"sync/atomic"
)

// Call runs Count instances of a routine, or of a family of routines.
type Call struct {
	// Args has a list of wires for each port: as wide as the port, or Count
	// times as wide to give each instance a slice.
	Args  []Qubits
	Count int64

	first  *Routine
	family *family
}

// family builds the routine of each instance on demand.
type family struct {
	member func(int64) *Routine
	// kept holds the members of a small family. Those of a large one are
	// rebuilt, so that walking a circuit takes constant memory.
	kept []atomic.Pointer[Routine]
}

const maxKeptMembers = 64

// CallOp returns the operation that calls a routine once, with an argument for
// every port.
func CallOp(callee *Routine, args ...Qubits) Op {
	return Op{Kind: OpCall, Call: &Call{Args: args, Count: 1, first: callee}}
}

func newFamilyCall(count int64, member func(int64) *Routine, args []Qubits) *Call {
	call := &Call{Args: args, Count: count, first: member(0)}
	if count > 1 {
		call.family = &family{member: member}
		if count <= maxKeptMembers {
			call.family.kept = make([]atomic.Pointer[Routine], count)
		}
	}
	return call
}

// IsFamily reports whether the routine varies with the instance.
func (c *Call) IsFamily() bool { return c.family != nil }

// Callee returns the routine of instance i. It is safe for concurrent use.
func (c *Call) Callee(i int64) *Routine {
	if c.family == nil || i == 0 {
		return c.first
	}
	if c.family.kept != nil {
		if kept := c.family.kept[i].Load(); kept != nil {
			return kept
		}
	}
	member := c.family.member(i)
	if !member.hasShapeOf(c.first) {
		panic(fmt.Sprintf("ir: member %d of the family %q differs in shape from the first", i, c.first.name))
	}
	if c.family.kept != nil && !c.family.kept[i].CompareAndSwap(nil, member) {
		return c.family.kept[i].Load()
	}
	return member
}

// Sliced reports whether each instance gets its own slice of argument k.
func (c *Call) Sliced(k int) bool { return c.Args[k].Len() != c.first.ports[k].Qubits.Len }

// Parallel reports whether there are several instances and they share no
// qubit. Each then has work qubits of its own.
func (c *Call) Parallel() bool {
	for k, arg := range c.Args {
		if arg.Len() > 0 && !c.Sliced(k) {
			return false
		}
	}
	return c.Count > 1 && c.first.portQubits > 0
}

// NumWork returns the number of work qubits that all instances use together.
func (c *Call) NumWork() int {
	if c.Parallel() {
		return int(c.Count) * c.first.numWork()
	}
	return c.first.numWork()
}

// Arg returns what instance i gets of argument k.
func (c *Call) Arg(i int64, k int) Qubits {
	if !c.Sliced(k) {
		return c.Args[k]
	}
	width := c.first.ports[k].Qubits.Len
	return c.Args[k].Slice(int(i)*width, int(i+1)*width)
}

// WorkOffset returns where the work qubits of instance i start, counted from
// the operation's Work.
func (c *Call) WorkOffset(i int64) Qubit {
	if i > 0 && c.Parallel() {
		return Qubit(int(i) * c.first.numWork())
	}
	return 0
}

// Map returns the call with each routine replaced by f of it. It applies f to a
// family's members only when they are asked for.
func (c *Call) Map(f func(*Routine) *Routine) *Call {
	if c.family == nil {
		return &Call{Args: c.Args, Count: c.Count, first: f(c.first)}
	}
	return newFamilyCall(c.Count, func(i int64) *Routine { return f(c.Callee(i)) }, c.Args)
}

func (c *Call) adjoint() *Call {
	if c.Count == 1 || c.Parallel() {
		return c.Map((*Routine).Adjoint)
	}
	args := slices.Clone(c.Args)
	for k := range args {
		if c.Sliced(k) {
			args[k] = Qubits{}
			for i := c.Count - 1; i >= 0; i-- {
				for _, span := range c.Arg(i, k).spans {
					args[k].push(span)
				}
			}
		}
	}
	if c.family == nil {
		return &Call{Args: args, Count: c.Count, first: c.first.Adjoint()}
	}
	return newFamilyCall(c.Count, func(i int64) *Routine { return c.Callee(c.Count - 1 - i).Adjoint() }, args)
}

// checkWidths reports an argument that fits its port in neither way.
func (c *Call) checkWidths() error {
	if len(c.Args) != len(c.first.ports) {
		return fmt.Errorf("%q takes %d arguments, not %d", c.first.name, len(c.first.ports), len(c.Args))
	}
	for k, port := range c.first.ports {
		got, want := int64(c.Args[k].Len()), int64(port.Qubits.Len)
		if got != want && (want == 0 || got%want != 0 || got/want != c.Count) {
			return fmt.Errorf("port %q of %q takes %d qubits, not %d", port.Name, c.first.name, want, got)
		}
	}
	return nil
}
