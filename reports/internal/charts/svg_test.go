package charts

import (
	"strings"
	"testing"
)

func TestEveryLabelOfAnSVGHasItsWidth(t *testing.T) {
	var image strings.Builder
	if err := Write(&image, "svg", Bars{Bars: []Bar{{"a < b", 1, ""}, {"mmmm", 10, ""}}}); err != nil {
		t.Fatal(err)
	}
	// An m is 0.833 of the font's size of 9 points.
	text := image.String()
	if strings.Count(text, "<text") != strings.Count(text, "textLength") || !strings.Contains(text, `textLength="30.0"`) {
		t.Errorf("some labels lack their width:\n%s", text)
	}
}
