package problems

import "fmt"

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

func checkBlocks(blocks []Block) error {
	entries := 0
	for _, block := range blocks {
		switch {
		case block.Diagonal:
			entries += block.Size
		case block.Size > maxBlockSize:
			return fmt.Errorf("a block has side %d, and the limit is %d", block.Size, maxBlockSize)
		default:
			entries += block.Size * (block.Size + 1) / 2
		}
		if entries > maxPackedEntries {
			return fmt.Errorf("the blocks have more than the limit of %d distinct entries", maxPackedEntries)
		}
	}
	return nil
}
