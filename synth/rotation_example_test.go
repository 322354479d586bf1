package synth_test

import (
	"fmt"
	"log"

	"qcompile/gates"
	"qcompile/synth"
)

func ExampleRotation() {
	exact, err := synth.Rotation(gates.Rx, gates.PiTimes(1, 4), 0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %v\n", exact.Gates, exact.Phase)

	approximate, err := synth.Rotation(gates.Rz, gates.PiTimes(1, 128), 1e-10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(approximate.TCount(), "T gates")
	// Output:
	// [h t h] -pi/8
	// 101 T gates
}
