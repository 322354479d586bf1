package backend

// Ledger sums the circuits that a solve has run.
type Ledger struct {
	// Runs counts every shot, failed post-selections included.
	Runs float64
	// EncodingCalls counts the block-encoding calls in all linear-system runs.
	EncodingCalls float64
}
