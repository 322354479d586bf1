package driver_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/driver"
	"qcompile/passes"
	"qcompile/subroutines"
	"qcompile/subroutines/spec"
)

func ExampleBuild() {
	ctx := context.Background()
	generator, _ := subroutines.Find("rotation")
	request := spec.Request{Options: spec.Options{Eps: 1e-10}, Values: map[string]string{"angle": "pi/2"}}
	circuit, err := driver.Build(ctx, generator, request, driver.Variant{Controlled: true})
	if err != nil {
		log.Fatal(err)
	}
	cost, err := passes.Count(ctx, circuit.Routine)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(cost.TCount, "T gates on", cost.Qubits, "qubits")
	// Output: 2 T gates on 2 qubits
}
