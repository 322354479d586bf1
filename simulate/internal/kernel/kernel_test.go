package kernel

import (
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"qcompile/simulate/internal/qubit"
)

const tolerance = 1e-13

func randomNumbers(random *rand.Rand, n int) []complex128 {
	numbers := make([]complex128, n)
	for i := range numbers {
		numbers[i] = complex(random.NormFloat64(), random.NormFloat64())
	}
	return numbers
}

func requireClose(t *testing.T, name string, got, want []complex128) {
	t.Helper()
	for i := range want {
		if !(cmplx.Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("%s: entry %d is %v, want %v", name, i, got[i], want[i])
		}
	}
}

func TestEverySetAppliesGates(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		n := 2 + random.IntN(5)
		g, outer := Gate{Target: random.IntN(n)}, random.IntN(4)<<n
		others := slices.DeleteFunc(random.Perm(n+2), func(q int) bool { return q == g.Target })
		g.Selectors = others[:random.IntN(MaxSelectors+1)]
		for range 1 << len(g.Selectors) {
			g.Matrices = append(g.Matrices, qubit.Matrix(randomNumbers(random, 4)))
		}
		g.Matrices[random.IntN(len(g.Matrices))] = qubit.Identity

		input, want := randomNumbers(random, 1<<n), make([]complex128, 1<<n)
		for i := range want {
			choice, bit := 0, i>>g.Target&1
			for k, selector := range g.Selectors {
				choice |= (outer | i) >> selector & 1 << k
			}
			m := g.Matrices[choice]
			want[i] = m[2*bit]*input[i&^(1<<g.Target)] + m[2*bit+1]*input[i|1<<g.Target]
		}
		for _, set := range Available {
			got := slices.Clone(input)
			set.Apply(got, &g, outer, new(Coefficients))
			requireClose(t, set.Name, got, want)
		}
	}
}

func TestEverySetAppliesTiles(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	offsets := func(n int) (list []int32) {
		for _, offset := range random.Perm(16)[:n] {
			list = append(list, int32(offset))
		}
		return list
	}
	for range 200 {
		rows, columns := offsets(2<<random.IntN(3)), offsets(1+random.IntN(16))
		bases := []int32{32, 0, 48}[:1+random.IntN(3)]
		matrix, from, want := randomNumbers(random, len(rows)*len(columns)), randomNumbers(random, 64), make([]complex128, 64)
		for _, base := range bases {
			for k, entry := range matrix {
				want[base+rows[k%len(rows)]] += entry * from[base+columns[k/len(rows)]]
			}
		}
		for _, set := range Available {
			got := make([]complex128, 64)
			set.Tile(&got[0], &from[0], &matrix[0], rows, columns, bases)
			requireClose(t, set.Name, got, want)
		}
	}
}
