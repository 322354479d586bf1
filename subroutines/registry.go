package subroutines

import (
	"slices"

	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
)

// Generators returns every generator, from the simplest on. The command line,
// the reference page and the common tests are all driven by this list.
func Generators() []spec.Generator {
	return slices.Concat(
		[]spec.Generator{rotationGenerator()},
		qsvt.Generators(),
		qlss.Generators(),
		readout.Generators(),
		amplitude.Generators(),
		minimum.Generators(),
		gibbs.Generators(),
	)
}

// Find returns the generator with the given name.
func Find(name string) (spec.Generator, bool) {
	for _, generator := range Generators() {
		if generator.Name == name {
			return generator, true
		}
	}
	return spec.Generator{}, false
}
