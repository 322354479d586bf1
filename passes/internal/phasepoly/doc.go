// Package phasepoly lowers the T-count of phase polynomials.
//
// A circuit of CNOT and T gates multiplies each basis state by e^(iπ/4) for
// each of a list of parities of its bits that is odd. Two lists give the same
// operator, up to Clifford gates, exactly when every three variables occur
// together in as many parities, modulo 2. [Reduce] and [Search] look for a shorter
// list, by the moves of TODD (Heyfron and Campbell, arXiv:1712.01557), which they
// find as TOHPE and FastTODD do (Vandaele, arXiv:2407.08695). [Clifford] gives the
// gates that make up the difference.
package phasepoly
