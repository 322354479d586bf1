package qram

import (
	"qcompile/ir"
	"qcompile/subroutines/internal/lookup"
	"qcompile/subroutines/spec"
)

// Load is [Lookup] into data that is zero. Its adjoint, the unlookup, measures
// the word and puts right the signs that this leaves on the addresses (Berry et
// al., arXiv:1902.02134): about 2√N ANDs for N words of any width, or with the
// objective Qubits up to N of them on log N work qubits.
func Load(table Table, style string, minimize spec.Objective) (*ir.Routine, error) {
	read, err := Lookup(table, style, minimize)
	if err != nil {
		return nil, err
	}
	if table, err = table.checked(); err != nil {
		return nil, err
	}
	if err := table.checkWalk(); err != nil && minimize == spec.Qubits {
		return nil, err
	}
	return loading(read, table, minimize, false), nil
}

// loading wraps a lookup, or a controlled one, with its measured inverse.
func loading(read *ir.Routine, t Table, minimize spec.Objective, controlled bool) *ir.Routine {
	start := func(name string, dataRole ir.Role) (*ir.Builder, []ir.Qubits) {
		b := ir.NewBuilder(name)
		var ports []ir.Qubits
		for _, port := range read.Ports() {
			if port.Name == spec.DataPort {
				port.Role = dataRole
			}
			ports = append(ports, b.PortAs(port.Name, port.Qubits.Len, port.Role))
		}
		return b, ports
	}
	b, ports := start("", ir.Fresh)
	b.Call(read, ports...)
	b.DeclareInverse(func() *ir.Routine {
		b, ports := start("unlookup", ir.Spent)
		if controlled {
			t.eraser(minimize)(b, ports[1:], ports[0].At(0))
		} else {
			t.eraser(minimize)(b, ports)
		}
		return b.Build()
	})
	if !controlled {
		b.DeclareControlled(func() *ir.Routine { return loading(read.Controlled(), t, minimize, true) })
	}
	return b.Build()
}

func (t Table) eraser(minimize spec.Objective) reader {
	if minimize == spec.Qubits {
		return func(b *ir.Builder, ports []ir.Qubits, control ...ir.Qubit) {
			lookup.Padded(t.Words, t.addressQubits()).Erase(b, ports[0], ports[1], 0, control...)
		}
	}
	low := t.cheapestSplit(func(rows, cols int) int { return rows + cols })
	return t.onGrid(low, t.grid(low).Erase(""))
}
