// Package readout generates the circuits that turn a solver's state into signed
// classical numbers.
package readout
