package driver

import (
	"slices"
	"testing"

	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

func TestEveryGeneratorVerifies(t *testing.T) {
	for _, generator := range subroutines.Generators() {
		t.Run(generator.Name, func(t *testing.T) {
			t.Parallel()
			checks, err := VerifyGenerators(t.Context(), []spec.Generator{generator}, VerifyOptions{Quick: true}, nil)
			if err != nil || len(checks) == 0 {
				t.Fatalf("%d checks, %v", len(checks), err)
			}
			for _, check := range checks {
				if !check.OK {
					t.Errorf("%+v", check)
				}
			}
		})
	}
}

func TestEveryGeneratorIsDescribed(t *testing.T) {
	names := map[string]bool{}
	for _, g := range subroutines.Generators() {
		if names[g.Name] || slices.Contains([]string{g.Name, g.Summary, g.Map, g.Ancillas, g.Source}, "") {
			t.Errorf("%q is listed twice, or lacks a description", g.Name)
		}
		names[g.Name] = true
		for _, style := range g.Styles {
			if !slices.ContainsFunc(g.Checks, func(request spec.Request) bool { return request.Style == style }) {
				t.Errorf("%s has no check of the style %s", g.Name, style)
			}
		}
	}
}
