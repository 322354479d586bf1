// Package driver puts the other packages to work. [Build] and [Verify] compile
// and check single circuits. [Solve] runs a whole problem through a classical
// loop, and charges every quantum call to a ledger.
package driver
