// Package fold shortens circuits in place, in near-linear time: it deletes and
// alters gates, and never adds or reorders one. So it raises no count, and keeps
// calls, scopes and measurements where they are. Global phase is kept exactly.
//
// A rotation that carries an error bound of its own is left alone, and nothing
// moves across it. Its generator may rely on its Clifford+T word cancelling
// exactly against that of its adjoint.
package fold
