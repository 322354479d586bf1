package qasm

import (
	"context"
	_ "embed"
	"maps"
	"strings"
	"sync"

	"qcompile/gates"
)

//go:embed library.inc
var libraryText string

// synonyms maps other spellings of the standard gates to those of library.inc.
var synonyms = map[string]string{
	"CX": "cx", "u": "U", "u3": "U", "u1": "p", "phase": "p", "cu1": "cp", "cphase": "cp",
}

// withControl names the standard gate that is another with one more control.
var withControl = map[string]string{
	"x": "cx", "cx": "ccx", "ccx": "c3x", "c3x": "c4x", "y": "cy", "z": "cz", "cz": "ccz", "h": "ch",
	"s": "cs", "sdg": "csdg", "sx": "csx", "swap": "cswap", "rx": "crx", "ry": "cry", "rz": "crz",
	"p": "cp", "U": "cu3", "gphase": "p",
}

// standardGates holds the gates that every program may use, or define afresh.
var standardGates = sync.OnceValue(func() map[string]*definition {
	library := map[string]*definition{"gphase": {name: "gphase", form: phaseForm, parameters: 1, standard: true}}
	for gate := range gates.All() {
		if gate == gates.And || gate == gates.Unand {
			continue
		}
		primitive := &definition{name: gate.String(), form: primitiveForm, gate: gate, qubits: gate.Arity(), standard: true}
		if gate.IsRotation() {
			primitive.parameters = 1
		}
		library[primitive.name] = primitive
	}
	p := newParser(context.Background(), library)
	p.inLibrary = true
	p.read("library.inc", libraryText)
	maps.Copy(library, p.gates)
	for synonym, name := range synonyms {
		library[synonym] = library[name]
	}
	maps.DeleteFunc(library, func(name string, _ *definition) bool { return strings.HasPrefix(name, "_") })
	return library
})
