package barrier

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"

	"qcompile/problems"
)

// cycleCut is MAXCUT's relaxation on a cycle of odd length n, whose value is
// n·(1 + cos(π/n))/2 (Delorme and Poljak).
func cycleCut(n int) (*problems.SDP, float64) {
	p := &problems.SDP{Blocks: []problems.Block{{Size: n}}}
	for i := range n {
		next := (i + 1) % n
		p.C = append(p.C, problems.Entry{Row: i, Column: i, Value: 0.5}, problems.Entry{Row: min(i, next), Column: max(i, next), Value: -0.25})
		p.A, p.B = append(p.A, problems.SparseMatrix{{Row: i, Column: i, Value: 1}}), append(p.B, 1)
	}
	return p, float64(n) * (1 + math.Cos(math.Pi/float64(n))) / 2
}

// planted returns a random program over a dense and a diagonal block, and its
// optimum. That is at a complementary pair with X of the given rank.
func planted(seed uint64, side, rank, constraints int) (*problems.SDP, float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	normal := func(int, int, float64) float64 { return random.NormFloat64() }
	basis := mat.NewDense(side, side, nil)
	basis.Apply(normal, basis)
	var qr mat.QR
	qr.Factorize(basis)
	qr.QTo(basis)
	x, s := mat.NewSymDense(side, nil), mat.NewSymDense(side, nil)
	for i := range side {
		if weight := 0.1 + random.Float64(); i < rank {
			x.SymRankOne(x, weight, basis.ColView(i))
		} else {
			s.SymRankOne(s, weight, basis.ColView(i))
		}
	}
	primal := []mat.Symmetric{x, mat.NewDiagDense(2, []float64{1, 0})}

	p := &problems.SDP{Blocks: []problems.Block{{Size: side}, {Size: 2, Diagonal: true}}}
	c, corner := mat.NewDense(side, side, nil), []float64{0, -1}
	c.Scale(-1, s)
	optimum := 0.0
	for range constraints {
		var a problems.SparseMatrix
		y, density := random.NormFloat64(), 0.2+random.Float64()
		for i := range side {
			for j := i; j < side; j++ {
				if value := random.NormFloat64(); random.Float64() < density {
					a = append(a, problems.Entry{Row: i, Column: j, Value: value})
					c.Set(i, j, c.At(i, j)+y*value)
				}
			}
		}
		for i := range corner {
			a = append(a, problems.Entry{Block: 1, Row: i, Column: i, Value: random.NormFloat64()})
			corner[i] += y * a[len(a)-1].Value
		}
		p.A, p.B = append(p.A, a), append(p.B, a.Dot(primal))
		optimum += y * a.Dot(primal)
	}
	for i := range side {
		for j := i; j < side; j++ {
			p.C = append(p.C, problems.Entry{Row: i, Column: j, Value: c.At(i, j)})
		}
	}
	for i, value := range corner {
		p.C = append(p.C, problems.Entry{Block: 1, Row: i, Column: i, Value: value})
	}
	return p, optimum
}

// diagonal is the linear program "minimise b·y subject to Σ y_i·rows[i] ≥ c".
func diagonal(b, c []float64, rows ...[]float64) *problems.SDP {
	matrix := func(values []float64) (m problems.SparseMatrix) {
		for i, value := range values {
			if value != 0 {
				m = append(m, problems.Entry{Row: i, Column: i, Value: value})
			}
		}
		return m
	}
	p := &problems.SDP{Blocks: []problems.Block{{Size: len(c), Diagonal: true}}, B: b, C: matrix(c)}
	for _, row := range rows {
		p.A = append(p.A, matrix(row))
	}
	return p
}
