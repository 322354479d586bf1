package minimum_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"qcompile/simulate"
	"qcompile/subroutines/amplitude"
	"qcompile/subroutines/minimum"
	"qcompile/subroutines/qram"
	"qcompile/subroutines/spec"
)

// Dürr and Høyer's algorithm, with every attempt simulated.
func ExampleSchedule_Minimize() {
	const width = 4
	source, err := minimum.Table(qram.Table{Words: []uint64{9, 14, 5, 12, 3, 7}, Width: width}, spec.Options{Eps: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	ctx, random, best := context.Background(), rand.New(rand.NewPCG(1, 1)), uint64(1<<width)
	err = minimum.Schedule{Candidates: 6, Failure: 0.01, Random: random}.Minimize(ctx, func(steps int64) (bool, error) {
		search, err := minimum.Below(source, []uint64{best}, spec.TCount)
		if err != nil {
			return false, err
		}
		state, err := simulate.Run(ctx, amplitude.Amplify(search, steps).Routine, nil, simulate.Options{})
		if err != nil {
			return false, err
		}
		outcome := uint64(distuv.NewCategorical(state.Probabilities(amplitude.ValuePort, spec.BlockPort), random).Rand())
		succeeded := outcome>>width == 0
		if succeeded {
			best = outcome
		}
		return succeeded, nil
	})
	fmt.Println(best, err)
	// Output: 3 <nil>
}
