// Package stubborn measures what a partial-order reduction could save on a system.
//
// It judges no property. Its counts are hopeful: a real reduction must also keep the steps
// that a property can see, may not put a step off around a cycle, and loses the shortest runs.
package stubborn

import (
	"context"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Gain counts the states that three searches reach.
type Gain struct {
	// Full takes every step.
	Full int
	// Stubborn delivers one message alone where the rows show that nothing can interfere with it.
	Stubborn int
	// Hindsight takes the steps of up to three links, timers or rows alone
	// where the full graph shows that nothing does. No search can know that in advance.
	Hindsight int
	// Choosing is the time that it took to read the rows for Stubborn, for each state.
	Choosing time.Duration
}

// Measure explores a system in full and through the interpreter, so it is slow.
// It fails if the system has more than maxStates states, or overflows.
func Measure(ctx context.Context, s fsm.System, maxStates int) (Gain, error) {
	m, err := s.Build()
	if err != nil {
		return Gain{}, err
	}
	g, err := explore(ctx, ir.Handle(m).Program(), maxStates)
	if err != nil {
		return Gain{}, err
	}
	return Gain{len(g.edges), len(g.reach(g.stubborn)), len(g.reach(g.hindsight)), g.choosing / time.Duration(len(g.edges))}, nil
}
