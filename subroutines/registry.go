package subroutines

import (
	"slices"

	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/arithmetic"
	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/gibbs"
	"qcompile/subroutines/logic"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/qlss"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/qsvt"
	"qcompile/subroutines/readout"
	"qcompile/subroutines/spec"
	"qcompile/subroutines/stateprep"
)

// Generators returns every generator, from the simplest on. The command line,
// the reference page and the common tests are all driven by this list.
func Generators() []spec.Generator {
	return slices.Concat(
		[]spec.Generator{rotationGenerator()},
		logic.Generators(),
		arithmetic.Generators(),
		qram.Generators(),
		stateprep.Generators(),
		blockenc.Generators(),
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
