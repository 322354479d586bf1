package sweep_test

import (
	"context"
	"fmt"
	"log"

	"qcompile/driver"
	"qcompile/problems"
	"qcompile/reports/sweep"
)

func Example() {
	results, err := sweep.Run(context.Background(), sweep.Plan{
		Sizes: []int{4, 8, 16}, Instances: 2, Seed: 1,
		Prepare: func(job sweep.Job) (sweep.Solve, error) {
			system, err := problems.RandomLinearSystem(job.Size, job.Seed)
			settings := driver.Settings{Backend: driver.ModelBackend, SkipCosts: true, Seed: job.Seed}
			return func(ctx context.Context) (*driver.Result, error) { return driver.Solve(ctx, system, settings) }, err
		},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, table := range results.Report().Tables {
		fmt.Println(table.Title)
	}
	fmt.Println(results.Incomplete(), "runs failed")
	// Output:
	// By size
	// Power laws in the size n
	// 0 runs failed
}
