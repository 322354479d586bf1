package reports

import (
	"math/big"
	"strings"
	"testing"

	"qcompile/passes"
)

func rendered(t *testing.T, report Report, format Format) string {
	t.Helper()
	var text strings.Builder
	if err := report.Write(&text, format); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestCellsAreSafeAndExactInCSV(t *testing.T) {
	table := Table{Columns: []string{"Name", "Value"}}
	table.Add("=cmd()", -1.25)
	table.Add(Path{" @a", "b,c"}, new(big.Int).Lsh(big.NewInt(1), 70))
	table.Add("-x")
	want := "Name,Value\n'=cmd(),-1.25\n\"' @a / b,c\",1180591620717411303424\n'-x,\n"
	if got := rendered(t, Report{Tables: []Table{table}}, CSV); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestNamesCannotBreakATable(t *testing.T) {
	table := Table{Columns: []string{"Name", "Value"}}
	table.Add("a|b\n<i>\x1b", -1234567)
	want := "| Name | Value |\n| --- | ---: |\n| a\\|b &lt;i>  | -1,234,567 |\n"
	if got := rendered(t, Report{Tables: []Table{table}}, Markdown); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func costing(name string, calls, tCount int64) passes.Resources {
	r := passes.NoResources(name)
	r.Calls, r.TCount = big.NewInt(calls), big.NewInt(tCount)
	return r
}

func TestResourceRowsCarryTheirMarks(t *testing.T) {
	child := costing("inner", 4, 30)
	child.Exact, child.Sampled, child.StdErr, child.DepthIsBound = false, true, 2.5, true
	report := Report{Tables: []Table{Resources(costing("outer", 1, 10).Containing(child))}}
	if got, want := rendered(t, report, CSV), `outer / inner,4,8,30,0.75,0,0,"sampled ±2.5, depth-bound"`; !strings.Contains(got, want) {
		t.Errorf("no %s in\n%s", want, got)
	}
	if got := rendered(t, report, Text); !strings.Contains(got, "\nsampled: ") || !strings.Contains(got, "\ndepth-bound: ") {
		t.Errorf("the marks are not explained in\n%s", got)
	}
}

func TestLongCountsAreRoundedAndGivenInFull(t *testing.T) {
	total := costing("toffoli", 1, 7).Times(new(big.Int).Lsh(big.NewInt(1), 64))
	report := Report{Tables: []Table{Resources(total)}, Data: total}
	for format, want := range map[Format]string{Text: "1.291e+20", Markdown: "is 129127208515966861312.", JSON: `"t_count": 129127208515966861312,`} {
		if got := rendered(t, report, format); !strings.Contains(got, want) {
			t.Errorf("no %s in\n%s", want, got)
		}
	}
}
