//go:build !(linux || darwin || freebsd || netbsd || openbsd)

package sweep

import "os"

// heldElsewhere cannot tell on a system without flock.
func heldElsewhere(*os.File) bool { return false }
