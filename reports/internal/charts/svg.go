package charts

import (
	"fmt"
	"html"
	"regexp"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

var svgLabel = regexp.MustCompile(`style="font-family:Liberation Sans[^;]*(;[^"]*font-size:([0-9.]+)px)">([^<]*)<`)

// portable fits an SVG image to viewers that lack our font. It names others, and
// gives each label the width that it was laid out with, so that none overlap.
func portable(image string) string {
	return svgLabel.ReplaceAllStringFunc(image, func(label string) string {
		parts := svgLabel.FindStringSubmatch(label)
		style, text := parts[1], parts[3]
		points, _ := strconv.ParseFloat(parts[2], 64)
		face := font.DefaultCache.Lookup(sans(vg.Length(points)), vg.Length(points))
		return fmt.Sprintf(`textLength="%.1f" lengthAdjust="spacingAndGlyphs" style="font-family:Liberation Sans,Arial,Helvetica,sans-serif%s">%s<`,
			face.Width(html.UnescapeString(text)), style, text)
	})
}
