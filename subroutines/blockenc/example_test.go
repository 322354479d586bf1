package blockenc_test

import (
	"fmt"
	"log"

	"gonum.org/v1/gonum/mat"

	"qcompile/subroutines/blockenc"
	"qcompile/subroutines/spec"
)

func Example() {
	a := mat.NewDense(3, 3, []float64{2, -1, 0, -1, 2, -1, 0, -1, 2})
	for _, style := range []string{"lookup", "sparse"} {
		e, err := blockenc.New(a, style, spec.Options{Eps: 1e-6})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s: α = %.3f\n", style, e.Alpha)
	}
	// Output:
	// lookup: α = 4.000
	// sparse: α = 3.414
}
