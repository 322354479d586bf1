package qasm

import (
	"fmt"
	"strings"
)

// keywords lists the words that each version keeps for itself, besides the
// names of gates, constants and functions.
var keywords = map[int]string{
	2: "barrier creg gate if include measure opaque qreg reset",
	3: `OPENQASM angle array barrier bit bool box break cal case complex const continue creg ctrl def default
		defcal defcalgrammar delay duration durationof else end extern false float for gate if im in include input
		int inv let measure mutable negctrl nop output pow pragma qreg qubit readonly reset return sizeof stretch
		switch true uint void while dt ns us ms`,
}

// namespace hands out identifiers. Gates and registers share one.
type namespace struct {
	version int
	taken   map[string]bool
	// repeats counts the clashes of each name, so that numbering them takes linear time.
	repeats map[string]int
}

func newNamespace(version int) *namespace {
	n := &namespace{version, map[string]bool{}, map[string]int{}}
	for word := range strings.FieldsSeq(keywords[version]) {
		n.taken[word] = true
	}
	return n
}

// isFree reports whether name can be declared as it stands.
func (n *namespace) isFree(name string) bool {
	_, constant := constants[name]
	if name == "" || n.taken[name] || constant || functions[name] != nil || standardGates()[name] != nil {
		return false
	}
	for i := range len(name) {
		if !isNameByte(name[i]) {
			return false
		}
	}
	return 'a' <= name[0] && name[0] <= 'z' || n.version == 3 && !isDigit(name[0])
}

// claim returns a new identifier: the prefix, which must start with a small
// letter, then the text in small ASCII letters, then a number if one is needed.
func (n *namespace) claim(prefix, text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return r > 'z' || !isNameByte(byte(r)) })
	base := strings.Join(append([]string{prefix}, words...), "_")
	name := base
	for !n.isFree(name) {
		n.repeats[base]++
		name = fmt.Sprint(base, "_", n.repeats[base]+1)
	}
	n.taken[name] = true
	return name
}

// keep claims name as it stands, if it is free.
func (n *namespace) keep(name string) bool {
	free := n.isFree(name)
	if free {
		n.taken[name] = true
	}
	return free
}
