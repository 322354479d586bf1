package problems_test

import (
	"fmt"
	"log"

	"qcompile/problems"
)

func Example() {
	program := problems.TinyLP()
	answer := program.Recover([]float64{1, 0}, []float64{1}) // x and y, from any solver
	fmt.Println(answer.Objective, answer.Names, answer.Values, answer.Within(1e-9))
	// Output: 1 [x y] [1 0] true
}

func ExampleNewPortfolio() {
	options := problems.DefaultPortfolioOptions()
	options.Assets = 3
	program, err := problems.NewPortfolio(nil, options) // or prices from ReadPrices
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(program)
	// Output: synthetic prices: second-order cone program; in standard form, variables 16, equations 13, cones 10
}
