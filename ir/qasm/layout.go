package qasm

import (
	"sort"
	"strconv"

	"qcompile/ir"
)

// layout is the registers that a routine's wires and outputs are written as.
type layout struct {
	qubits, bits []register
	outputBits   int
}

func newLayout(r *ir.Routine, names *namespace, keepNames bool) layout {
	// The user's names are claimed first, so that no made-up name displaces one.
	keptPorts, keptOutputs := map[string]bool{}, map[string]bool{}
	for _, port := range r.Ports() {
		keptPorts[port.Name] = keepNames && names.keep(port.Name)
	}
	for _, output := range r.Outputs() {
		keptOutputs[output.Name] = keepNames && names.keep(output.Name)
	}

	var l layout
	for _, port := range r.Ports() {
		name := port.Name
		if !keptPorts[name] {
			name = names.claim("q", name)
		}
		l.qubits = appendRegister(l.qubits, name, port.Qubits.Len)
	}
	l.qubits = appendRegister(l.qubits, names.claim("q", "work"), r.NumQubits()-r.NumPortQubits())

	tested := singlyTestedBits(r)
	for _, output := range r.Outputs() {
		name, split := output.Name, false
		if !keptOutputs[name] {
			name = names.claim("c", name)
		}
		for i := range output.Len {
			split = split || tested[output.First+ir.Bit(i)]
		}
		// OpenQASM 2 can test only a whole register.
		if l.outputBits += output.Len; !split || names.version == 3 || output.Len == 1 {
			l.bits = appendRegister(l.bits, name, output.Len)
			continue
		}
		for i := range output.Len {
			l.bits = appendRegister(l.bits, names.claim(name, strconv.Itoa(i)), 1)
		}
	}
	return l
}

// singlyTestedBits returns the bits that the routine's own guards read one at a time.
func singlyTestedBits(r *ir.Routine) map[ir.Bit]bool {
	tested := map[ir.Bit]bool{}
	for _, op := range r.Ops() {
		switch {
		case op.Guard == nil:
		case op.Guard.Parity:
			for i := range op.Guard.Pattern.All() {
				tested[op.If+ir.Bit(i)] = true
			}
		case op.Guard.Width == 1:
			tested[op.If] = true
		}
	}
	return tested
}

func appendRegister(list []register, name string, size int) []register {
	if size == 0 {
		return list
	}
	first := 0
	if last := len(list) - 1; last >= 0 {
		first = list[last].first + list[last].size
	}
	return append(list, register{name: name, first: first, size: size})
}

// holder returns the register that holds a wire.
func holder(list []register, wire int) register {
	return list[sort.Search(len(list), func(i int) bool { return list[i].first > wire })-1]
}

// appendIndexed writes a wire as "name[index]".
func appendIndexed(text []byte, r register, wire int) []byte {
	text = append(append(text, r.name...), '[')
	return append(strconv.AppendInt(text, int64(wire-r.first), 10), ']')
}
