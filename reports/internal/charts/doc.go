// Package charts draws line and bar charts in one style, as SVG or PNG.
package charts
