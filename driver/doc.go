// Package driver puts the other packages to work. [Build] and [Verify] compile
// and check single circuits.
package driver
