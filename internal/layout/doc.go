// Package layout holds the test that keeps the packages' imports flowing one way.
package layout
