package qram

import (
	"cmp"
	"slices"

	"qcompile/gates"
	"qcompile/ir"
	"qcompile/subroutines/internal/entry"
	"qcompile/subroutines/spec"
)

const defaultWidth = 8

// Generators returns the package's entries in the registry.
func Generators() []spec.Generator {
	inputs := []spec.Input{
		{Name: "data", Kind: spec.WordsFile, Help: "the words, as whole numbers"},
		{Name: "bits", Kind: spec.Text, Help: "the width of a word (that of the largest, or 8 with --size)"},
	}
	narrow := func(width string, requests ...[]spec.Request) []spec.Request {
		all := slices.Concat(requests...)
		for i := range all {
			all[i].Values = map[string]string{"bits": width}
		}
		return all
	}
	return []spec.Generator{{
		Name: "qram", Summary: "a table of words, read at an address in superposition",
		Map:      "|a⟩|d⟩ to |a⟩|d ⊕ word a⟩, on addr and data. An address past the end reads zero.",
		Ancillas: "Work qubits end in zero, with no junk. The port borrowed, if there is one, takes any state and ends in it.",
		Source:   "Babbush et al., arXiv:1805.03662; Low, Kliuchnikov and Schaeffer, arXiv:1812.00954",
		Styles:   Styles(), Inputs: inputs, Build: buildLookup, CostSizes: []int{16, 1024},
		Checks: narrow("2", entry.CheckStyles(Styles(), 1, 2, 5, 8), entry.CheckStyles([]string{"select-swap", "borrowed"}, 27)),
	}, {
		Name: "unlookup", Summary: "a lookup into a work register, and its erasure by measurement",
		Map:      "That of qram: the word is loaded, copied to data, and measured away.",
		Ancillas: "The work register ends in zero, and every sign that its measurement leaves is put right.",
		Source:   "Berry et al., arXiv:1902.02134",
		Inputs:   inputs, Build: buildUnlookup, CostSizes: []int{16, 1024},
		Checks: narrow("2", entry.Checks("", spec.TCount, 1, 11, 16), entry.Checks("", spec.Qubits, 5)),
	}}
}

func readTable(request spec.Request) (Table, error) {
	r := entry.Read(request, MaxWords)
	words, given := r.Words["data"]
	t := Table{Words: words, Width: int(r.Integer("bits", 0, 1, 64))}
	if !given {
		t.Width = cmp.Or(t.Width, defaultWidth)
		random := r.Random("data")
		for range r.Size {
			t.Words = append(t.Words, random.Uint64()>>(64-t.Width))
		}
	}
	if r.Err != nil {
		return t, r.Err
	}
	return t.checked()
}

func buildLookup(request spec.Request) (spec.Circuit, error) {
	t, err := readTable(request)
	if err != nil {
		return spec.Circuit{}, err
	}
	routine, err := Lookup(t, request.Style, request.Minimize)
	if err != nil {
		return spec.Circuit{}, err
	}
	return t.claim(routine), nil
}

func buildUnlookup(request spec.Request) (spec.Circuit, error) {
	t, err := readTable(request)
	if err != nil {
		return spec.Circuit{}, err
	}
	style := "select-swap"
	if request.Minimize == spec.Qubits {
		style = "qrom"
	}
	load, err := Load(t, style, request.Minimize)
	if err != nil {
		return spec.Circuit{}, err
	}
	b := ir.NewBuilder("lookup and unlookup")
	ports := t.declarePorts(b)
	var word ir.Qubits
	b.Within(func() {
		word = b.Allocate(t.Width)
		b.Call(load, ports[0], word)
	}, func() { b.Each(gates.CX, word, ports[1]) })
	return t.claim(b.Build()), nil
}

func (t Table) claim(routine *ir.Routine) spec.Circuit {
	n := t.addressQubits()
	return entry.Permutation(routine, func(j uint64) uint64 {
		if address := int(j % (1 << n)); address < len(t.Words) {
			return j ^ t.Words[address]<<n
		}
		return j
	})
}
