// Package grid solves the grid problem of Ross and Selinger (arXiv:1403.2975):
// it lists the u in Z[ω] that lie in a thin cap of a disk while their twins
// lie in the twin disk, for disks of growing radius.
//
// Z[ω] is a lattice of rank two over Z[√2]. Lagrange's reduction finds a basis
// that is short when measured against the cap and the twin disk together. The
// points then lie on few lines along the first basis vector, and both the
// lines and the points on each are one-dimensional grid problems.
//
// Lattice points are exact. Floating point only steers the search, and every
// point is checked before it is given out.
package grid
