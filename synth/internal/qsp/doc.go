// Package qsp holds the numerics of quantum signal processing: Chebyshev series
// by FFT, and phase factors by the inverse nonlinear Fourier transform.
//
// With y = √(1−x²) and W = [[x, iy], [iy, x]], the phases ψ of a polynomial f of
// degree d satisfy f(x) = Im⟨0|e^(iψ_0·Z) W e^(iψ_1·Z) … W e^(iψ_d·Z)|0⟩. The
// method is that of Alexis et al. (arXiv:2407.05634) and Ni et al.
// (arXiv:2505.12615).
package qsp
