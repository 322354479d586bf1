// Package subroutines lists the circuit generators. Each family of circuits has
// a package below this one, and package spec has the types that they share.
package subroutines
