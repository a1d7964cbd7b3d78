package fsm

import (
	"context"

	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Options limit a search. The zero value uses every core and what memory the machine allows.
type Options struct {
	Workers   int
	MaxStates int64
	// MaxMemory is in bytes.
	MaxMemory int64
	// NoReduce has the search ignore [System.Symmetry]. That changes its counts, and no verdict.
	NoReduce bool
	// Progress, if set, is called now and then from one goroutine.
	Progress func(Progress)
}

// Progress is how far a search has come.
type Progress struct {
	States int64
	Depth  int
}

// Verdict is the answer for one property.
type Verdict string

// The verdicts. A witness holds once it is reached, and is violated if a complete search misses it.
const (
	Holds    Verdict = "holds"
	Violated Verdict = "violated"
	// Undecided is the verdict "unknown": the search was incomplete, or the property never applied.
	Undecided Verdict = "unknown"
)

// Result is what a search found. It is the same on any number of workers.
type Result struct {
	States, Transitions int64
	// Reduced says that the counts take a state and its mirror image for one.
	Reduced bool `json:",omitempty"`
	// Complete says that every reachable state was explored and nothing overflowed. If not, Reason says why.
	Complete bool
	Reason   string
	// Advice says, after a limit, which variables and links hold the most values.
	Advice []string
	// Properties is in the order of the system's.
	Properties []Outcome
	// Gaps and Overlaps have one entry for each table, state and event, sorted.
	Gaps     []Gap
	Overlaps []Overlap
	// Taken lists the IDs of the rows that some transition took, sorted.
	Taken []string
	// Consulted names the readings whose choice could change this result, sorted.
	Consulted []string
}

// Outcome is the verdict on one property.
type Outcome struct {
	Property Property
	Verdict  Verdict
	// Reason says why the verdict is unknown, or that a witness was never reached.
	Reason string
	// Trace is a shortest counterexample, or a shortest run to a witness.
	Trace *trace.Trace
}

// Gap is a reachable state and event for which there is no row.
type Gap struct {
	Table string
	State State
	Event string
	// Trace is a shortest run that ends with the event.
	Trace *trace.Trace
}

// Overlap is a reachable state and event for which two rows apply and disagree.
type Overlap struct {
	Gap
	Rows [2]string
}

// Check explores every interleaving of the system. An error means that the system
// is invalid. A limit, an overflow or the end of ctx gives an incomplete Result.
func Check(ctx context.Context, s System, o Options) (*Result, error) {
	p, err := s.program()
	if err != nil {
		return nil, err
	}
	options := search.Options{Workers: o.Workers, MaxStates: o.MaxStates, MaxMemory: o.MaxMemory, NoReduce: o.NoReduce}
	if o.Progress != nil {
		options.Progress = func(states int64, depth int) { o.Progress(Progress{states, depth}) }
	}
	return s.result(p, search.Run(ctx, p, options)), nil
}
