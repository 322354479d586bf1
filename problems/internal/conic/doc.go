// Package conic holds an optimisation problem as its user stated it, checks
// answers and certificates against that statement, and reduces it to the
// standard form that the solvers take.
package conic
