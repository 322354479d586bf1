package main

import (
	"strings"
	"testing"

	"qcompile/reports/sweep"
)

func TestShardFollowsTheJobArray(t *testing.T) {
	for _, c := range []struct {
		array, flag string
		// variables holds the task's ID, MIN, MAX, COUNT and STEP.
		variables map[string]string
		want      sweep.Shard
		refused   bool
	}{
		{array: "none"},
		{"0-7", "", map[string]string{"ID": "0", "MIN": "0", "MAX": "7", "COUNT": "8", "STEP": "1"}, sweep.Shard{Index: 1, Count: 8}, false},
		{"10-30:10", "", map[string]string{"ID": "30", "MIN": "10", "MAX": "30", "COUNT": "3", "STEP": "10"}, sweep.Shard{Index: 3, Count: 3}, false},
		{"1,2,7", "", map[string]string{"ID": "2", "MIN": "1", "MAX": "7", "COUNT": "3", "STEP": "1"}, sweep.Shard{}, true},
		{"3", "3/8", map[string]string{"ID": "3", "MIN": "3", "MAX": "3", "COUNT": "1"}, sweep.Shard{Index: 3, Count: 8}, false},
	} {
		got, err := chooseShard(c.flag, func(name string) string { return c.variables[strings.TrimPrefix(name, "SLURM_ARRAY_TASK_")] })
		if got != c.want || (err != nil) != c.refused {
			t.Errorf("the array %s gives %v, %v", c.array, got, err)
		}
	}
}
