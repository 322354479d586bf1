package subroutines_test

import (
	"fmt"
	"log"

	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

func Example() {
	generator, _ := subroutines.Find("rotation")
	circuit, err := generator.Build(spec.Request{
		Options: spec.Options{Eps: 1e-10},
		Values:  map[string]string{"angle": "pi/128"},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(circuit.Routine.Name(), "on", circuit.Routine.NumQubits(), "qubit, within", circuit.Contract.Eps)
	// Output: rz on 1 qubit, within 1e-10
}
