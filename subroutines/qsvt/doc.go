// Package qsvt applies polynomials to the singular values of a block-encoded
// matrix (Gilyén, Su, Low and Wiebe, arXiv:1806.01838).
//
// For A/α = Σ x·|u⟩⟨v|, an odd polynomial p gives Σ p(x)·|u⟩⟨v| and an even one
// Σ p(x)·|v⟩⟨v|, the kernel included. For a symmetric matrix both are p(A/α).
//
// Every circuit here is a block-encoding with one more block qubit, the last,
// that carries the phases. Its steps are a family that calls one shared
// encoding, so its description is small at any degree. Under control only the
// phases, and for an odd degree one call, are controlled.
//
// A result's Eps is the sum of the error asked of the phases' synthesis, that of
// the polynomial, and the encoding's Eps for each call. The last term takes the
// encoding to be that close to an exact one as a unitary.
package qsvt
