package driver_test

import (
	"context"
	"fmt"

	"qcompile/driver"
	"qcompile/problems"
)

func ExampleSolve() {
	result, err := driver.Solve(context.Background(), problems.TinyLP(), driver.Settings{})
	if err != nil {
		panic(err)
	}
	fmt.Printf("%s: %.2f, on the %s back end\n", result.Status, result.Answer.Objective, result.Settings.Backend)
	// Output: optimal: 1.00, on the circuit back end
}
