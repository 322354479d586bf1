// Package ipm solves linear and second-order cone programs by the quantum
// interior-point methods of Dalzell et al. (arXiv:2211.12489) and of Kerenidis,
// Prakash and Szilágyi (arXiv:1908.06720).
//
// The loops are classical. They build each Newton system, and learn its solution
// only from the measurement outcomes that a back end returns. Every improvement
// on the published algorithms is one switch of [Levers].
package ipm
