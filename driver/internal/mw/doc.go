// Package mw solves semidefinite programs by matrix multiplicative weights, as in
// van Apeldoorn, Gilyén, Gribling and de Wolf (arXiv:1705.01843).
//
// A binary search makes guesses at the optimum. For each, Arora and Kale's loop
// alternates a Gibbs state, as the primal candidate, with a 2-sparse dual vector
// that refutes it. The loop sees the state only through the back end's estimates.
//
// Each verdict is then checked classically, by turning it into a feasible point.
// The ends of the bracket are the objectives of those points, so they hold
// whatever the step size, the noise, or the bounds R and r.
package mw
