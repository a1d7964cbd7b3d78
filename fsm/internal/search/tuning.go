package search

// tuning holds the sizes at which a search changes its ways. They have no effect on its result.
type tuning struct {
	// A node is large if its variables have more bits than node, and those of the whole program more than program.
	node, program int
	// sieve is the size of a batch from which a sieve saves more than it costs.
	sieve int
	// memo is the most words of a worker's memo, and memory of what the worker keeps beside it.
	memo, memory int
	// lessons is the most bytes of the interpreter's answers.
	lessons int64
}

var (
	usual     = tuning{node: 8, program: 64, sieve: 1024, memo: 5 << 19, memory: 1 << 22, lessons: 128 << 20}
	miniature = tuning{memo: 256, memory: 64, lessons: 16 << 10}
)
