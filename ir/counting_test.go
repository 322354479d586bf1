package ir

import "testing"

func TestCountingOnlyReachesCallersAndVariants(t *testing.T) {
	inner := NewBuilder("inner")
	inner.H(inner.Port("data", 1).At(0))
	inner.Gradient(1)
	inner.MarkCountingOnly()
	outer := NewBuilder("outer")
	outer.Call(inner.Build(), outer.Port("data", 1))
	r := outer.Build()
	for name, variant := range map[string]*Routine{
		"caller": r, "adjoint": r.Adjoint(), "controlled": r.Controlled(), "inlined": Inline(r), "supplied": SupplyGradient(r, 0.1),
	} {
		if !variant.CountingOnly() {
			t.Errorf("the %s form has lost the mark", name)
		}
	}
	if NewBuilder("plain").Build().CountingOnly() {
		t.Error("a routine that was never marked is counting-only")
	}
}
