package driver

import (
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"qcompile/subroutines/spec"
)

// VerifyGenerators runs [Verify] on every check of each generator, in plain,
// controlled and unitary form, on all cores. A circuit that cannot be built or
// simulated is a check that fails. If progress is not nil, it is called after
// each request, perhaps from several goroutines at once.
func VerifyGenerators(ctx context.Context, generators []spec.Generator, options VerifyOptions, progress func()) ([]Check, error) {
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	var results []*[]Check
	for _, generator := range generators {
		for i, request := range generator.Checks {
			result := new([]Check)
			results = append(results, result)
			group.Go(func() error {
				*result = verifyForms(ctx, generator, request, options)
				for k := range *result {
					(*result)[k].Circuit = fmt.Sprintf("%s %d%s", generator.Name, i+1, describeRequest(request))
				}
				if progress != nil {
					progress()
				}
				return ctx.Err()
			})
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var checks []Check
	for _, result := range results {
		checks = append(checks, *result...)
	}
	return checks, nil
}

var verifiedForms = []struct {
	name    string
	variant Variant
}{{"plain", Variant{}}, {"controlled", Variant{Controlled: true}}, {"unitary", Variant{Unitary: true}}}

func verifyForms(ctx context.Context, generator spec.Generator, request spec.Request, options VerifyOptions) []Check {
	var all []Check
	request.Seed += options.Seed
	measures := false
	for _, form := range verifiedForms {
		if ctx.Err() != nil || form.variant.Controlled && measures {
			continue
		}
		var checks []Check
		circuit, err := Build(ctx, generator, request, form.variant)
		if err == nil {
			measures = !circuit.generated.Routine.Invertible()
			checks, err = Verify(ctx, circuit, options)
		}
		if err != nil {
			checks = []Check{faulted("is built and simulated", err)}
		}
		for _, check := range checks {
			check.Form = form.name
			all = append(all, check)
		}
	}
	return all
}

// describeRequest returns what tells a request from others, as in " (lookup, size 5)".
func describeRequest(request spec.Request) string {
	var parts []string
	if request.Style != "" {
		parts = append(parts, request.Style)
	}
	if request.Size > 0 {
		parts = append(parts, fmt.Sprint("size ", request.Size))
	}
	for _, name := range slices.Sorted(maps.Keys(request.Values)) {
		parts = append(parts, name+" "+request.Values[name])
	}
	if len(parts) == 0 {
		return ""
	}
	return " (" + strings.Join(parts, ", ") + ")"
}
