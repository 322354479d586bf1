// Package barrier solves semidefinite programs by the robust barrier method of
// Huang, Jiang, Song, Tao and Zhang (arXiv:2207.11154).
//
// It follows the minimisers of η·b·y − ln det S, where S = Σ y_i·A_i − C, as η
// grows. The slack S, the gradient η·b − A·vec(S⁻¹) and each Newton step are read
// out of a back end. The published design is the paper's Algorithm 3. The tuned
// design takes long steps along a path that needs no extra rows to start.
package barrier
