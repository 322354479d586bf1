package problems

// The solvers' linear algebra is dense, so larger problems are refused before
// anything of their size is allocated.
const (
	// maxDimension bounds the variables of a cone program in standard form, the
	// constraints of an SDP and the side of a matrix.
	maxDimension = 10_000
	// maxBlockSize bounds the side of a dense block of an SDP.
	maxBlockSize = 2_000
	// maxPackedEntries bounds the distinct entries of all blocks of an SDP together.
	maxPackedEntries = maxBlockSize * (maxBlockSize + 1) / 2
	// maxEntries bounds a dense matrix, a vector or a list of words.
	maxEntries = 1 << 25
)
