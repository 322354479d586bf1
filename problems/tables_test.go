package problems

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestPricesAsPeopleSaveThem(t *testing.T) {
	want := [][]float64{{1200.5, 0}, {1201, 2.25}, {1202.75, 2.5}}
	for _, text := range []string{
		"date,A,B\n2024-01-30,1200.5,\n2024-01-31,1201,2.25\n2024-02-01,1202.75,2.5\n",
		"Closing prices, daily\n\nDatum;A;B\n01.02.2024;1.202,75;2,5\n;;\n31.01.2024;1.201;2,25\n30.01.2024;1.200,5;\n",
		"sep=\t\nDate\tA\tB\n1/30/24\t\"1,200.5\"\tNA\n1/31/24\t1,201\t2.25\n2/1/24\t$1,202.75\t2.5\n",
		",date,A,B\n0,\"Jan 31, 2024\",1201,2.25\n1,1 Feb 2024,1202.75,2.5\n2,30-Jan-24,1200.5,\n3,2024-02-02,,\n",
		"A,B\n1200.5,\n1201,2.25\n1202.75,2.5\n",
		"# exported\ndate , A , B\n20240201 , 1202.75 , 2.5\n20240131 , 1201 , 2.25\n20240130 , 1200.5 ,\n",
		"A,B,time\n1202.75,2.5,2024-01-30 1:00 PM\n1201,2.25,2024-01-30T12:30:00+00:00\n1200.5,,2024-01-30 12:00 AM\n",
		"Price,Close,Close\nTicker,A,B\nDate,,\n01/03/2024,1200.5,\n01/04/2024,1201,2.25\n01/05/2024,1202.75,2.5\n",
	} {
		prices, err := parsePrices("f", text)
		if err != nil || !reflect.DeepEqual(prices.Rows, want) || fmt.Sprint(prices.Tickers) != "[A B]" {
			t.Errorf("%q: got %+v, %v", text, prices, err)
		}
	}
	if prices := must(parsePrices("f", lines("date,7203,6758/2024-01-30,1,2"))); fmt.Sprint(prices.Tickers) != "[7203 6758]" {
		t.Errorf("got %v", prices.Tickers)
	}
}

func TestMatrixForms(t *testing.T) {
	general, symmetric, skew := []float64{1.5, -2, 0, 4}, []float64{1, 2, 2, 3}, []float64{0, -2, 2, 0}
	const banner = "%%MatrixMarket matrix "
	for text, want := range map[string][]float64{
		"1.5,-2/0,4": general, "1,5;-2/0;4": general, "1,5 -2/0 4,0": general, "my matrix of 2024/ 1.5  −2 /0 4": general,
		",0,1/0,1.5,-2/1,0,4": general, "a,b/r,1.5,-2/s,0,4": general, "1.5,\t-2,/0,\t4,": general,
		banner + "array real general/% note/2 2/1.5/0/-2/4":              general,
		banner + "coordinate real general/2 2 3/1 1 1.5/2 2 4/1 2 -.2E1": general,
		banner + "array integer symmetric/2 2/1/2/3":                     symmetric,
		banner + "coordinate real symmetric/2 2 3/1 1 1/2 1 2/2 2 3":     symmetric,
		banner + "array real skew-symmetric/2 2/2":                       skew,
		banner + "coordinate pattern symmetric/2 2 1/2 1":                {0, 1, 1, 0},
	} {
		if got, err := parseMatrix("f", lines(text)); err != nil || !mat.Equal(got, mat.NewDense(2, 2, want)) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

// shown prints what each reader makes of a text, and is the list that the fuzzer tries.
var shown = map[string]func(text string) (any, error){
	"prices":   func(text string) (any, error) { return parsePrices("f", text) },
	"holdings": func(text string) (any, error) { return parseHoldings("f", text) },
	"matrix":   func(text string) (any, error) { return parseMatrix("f", text) },
	"vector":   func(text string) (any, error) { return parseVector("f", text) },
	"words":    func(text string) (any, error) { return parseWords("f", text) },
	"graph": func(text string) (any, error) {
		graph, err := parseGraph("f", text)
		if err != nil {
			return nil, err
		}
		return []any{graph.Vertices, graph.Edges}, nil
	},
	"samples": func(text string) (any, error) {
		samples, err := parseSamples("f", text, "")
		if err != nil {
			return nil, err
		}
		return []any{samples.Features, samples.Labels, samples.Points.RawMatrix().Data}, nil
	},
}

var goodTables = [][3]string{
	{"vector", "b/1.5/-2", "[1.5 -2]"},
	{"vector", "1.5, -2", "[1.5 -2]"},
	{"vector", `b/"1,5"/"-2,25"`, "[1.5 -2.25]"},
	{"words", "0x1F 010/18446744073709551615 5.0e+00 0b11", "[31 10 18446744073709551615 5 3]"},
	{"holdings", "ticker,amount/A,3/B,1", "map[A:3 B:1]"},
	{"holdings", "A,B/3,1", "map[A:3 B:1]"},
	{"holdings", "3,A/1,B", "map[A:3 B:1]"},
	{"graph", "10 2/2 10/2 2/2 9", "[[2 9 10] [{2 0 1} {0 1 1}]]"},
	{"graph", "from;to;weight/ann;bo;0,5", "[[ann bo] [{0 1 0.5}]]"},
	{"graph", "weight,to,from/0.5,2,1", "[[1 2] [{1 0 0.5}]]"},
	{"graph", "3 2/1 2 -1/2 3 1", "[[1 2 3] [{0 1 -1} {1 2 1}]]"},
	{"graph", "c note/p edge 3 2/e 1 2/e 2 3", "[[1 2 3] [{0 1 1} {1 2 1}]]"},
	{"samples", "+1 2:0.5 # note/-1 qid:3 1:2", "[[x1 x2] [1 -1] [0 0.5 2 0]]"},
	{"samples", "1 0:0.5/0 1:2", "[[x0 x1] [1 0] [0.5 0 0 2]]"},
	{"samples", "class,a,b/no,1,2/yes,3,4", "[[a b] [no yes] [1 2 3 4]]"},
	{"samples", "2,2,bad,good/1,2,0/3,4,1.0", "[[x1 x2] [0 1] [1 2 3 4]]"},
}

func TestTableReaders(t *testing.T) {
	for _, test := range goodTables {
		if got, err := shown[test[0]](lines(test[1])); err != nil || fmt.Sprint(got) != test[2] {
			t.Errorf("%s %q: got %v, %v, want %s", test[0], test[1], got, err, test[2])
		}
	}
}

var badTables = [][3]string{
	{"prices", "date,A/2024-01-01,abc/2024-01-02,2", `f:2:2: "abc" is not a number (column "A")`},
	{"prices", "date,A/2024-01-01,1/2024-01-02,NaN", "f:3:2: \"NaN\" is not a finite"},
	{"prices", "date,A/2024-01-01,1e999", "f:2:2: \"1e999\" is not a finite"},
	{"prices", "date,A/2024-01-01,0", "f:2:2: a price must be positive"},
	{"prices", "date,A/2024-13-45,1/2024-01-02,2", "f:2:1: \"2024-13-45\" is not a date"},
	{"prices", "date,A/2024-01-01,1/2024-01-01,2", "also on line 2"},
	{"prices", "date,A/01.02.2024,1/02.01.2024,2", "the day or the month may come first"},
	{"prices", "date;A/2024-01-01;1,234", `f:2:2: "1,234" is ambiguous`},
	{"prices", "date;A/2024-01-01;1.5/2024-01-02;1,5", "f:3:2: \"1,5\" has a decimal comma, but line 2"},
	{"prices", "date,A,A/2024-01-01,1,2", `f:1:3: two columns are named "A"`},
	{"prices", "date,A,B/2024-01-01,1,2/2024-01-02,1", "f:3: expected 3 cells"},
	{"prices", "2024-01-01,1,2", "no header"},
	{"holdings", "ticker,amount/A,some/B,1", `f:2:2: "some" is not a number`},
	{"holdings", "A,NA/B,1", `f:1:2: "NA" is not a number`},
	{"holdings", "A,-1", "cannot be negative"},
	{"matrix", "x,2/3,4", `f:1:1: "x" is not a number`},
	{"matrix", "1,,2/3,4,5", "f:1:2: the cell is empty"},
	{"matrix", "%%MatrixMarket matrix coordinate complex general/1 1 1/1 1 1 1", "f:1: complex"},
	{"matrix", "%%MatrixMarket matrix coordinate real general/2 2 2/1 1 1", "ends before"},
	{"matrix", "%%MatrixMarket matrix coordinate real general/2 2 1/1 1 1/2 2 1", "f:4: there are more entries"},
	{"matrix", "%%MatrixMarket matrix coordinate real symmetric/2 2 2/1 2 1/2 1 1", "given twice"},
	{"matrix", "%%MatrixMarket matrix array real general/99999 99999", "the limit"},
	{"vector", "1O/2/3", `f:1:1: "1O" is not a number`},
	{"vector", "null/2/3", `f:1:1: "null" is not a number`},
	{"vector", "1,5/2,5", "one row or one column"},
	{"words", "1/-2", "f:2:1: \"-2\" is not a whole number"},
	{"words", "1/2.5", "not a whole number"},
	{"words", "18446744073709551616", "not a whole number"},
	{"words", "9007199254740991.5", "not a whole number"},
	{"graph", "1 2 1/2 1 3", "f:2: the edge between 2 and 1 has weight 3"},
	{"graph", "1 2/2 3 5/3 4", "only one of this edge"},
	{"graph", "x 2/2 3/3 4", "f:1:1: \"x\" is not a vertex"},
	{"graph", "3 2/1 2/1 3", "f:1: the line is ambiguous"},
	{"graph", "3 5/1 2 1/1 3 1", "declares 5 edges, but 2 follow"},
	{"samples", "1 1:2 1:3", "feature 1 is given twice"},
	{"samples", "1 1:2/-1 1:inf", "f:2: \"inf\" is not a finite"},
	{"samples", "1 99999999:2", "from 0 to 10000"},
}

func TestBadTables(t *testing.T) {
	for _, test := range badTables {
		_, err := shown[test[0]](lines(test[1]))
		expectRefusal(t, err, test[2])
	}
}

func TestLinearSystemValidation(t *testing.T) {
	for want, system := range map[string]LinearSystem{
		"singular":      {A: mat.NewDense(2, 2, []float64{1, 2, 2, 4}), B: []float64{1, 1}},
		"square":        {A: mat.NewDense(1, 2, []float64{1, 2}), B: []float64{1}},
		"has 2 entries": {A: mat.NewDense(1, 1, []float64{1}), B: []float64{1, 1}},
		"is zero":       {A: mat.NewDense(1, 1, []float64{1}), B: []float64{0}},
	} {
		expectRefusal(t, system.Validate(), want)
	}
	if system := must(RandomLinearSystem(5, 1)); system.Validate() != nil || !strings.Contains(system.String(), "dimension 5") {
		t.Errorf("got %v: %v", system, system.Validate())
	}
}
