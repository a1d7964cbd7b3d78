package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/dustin/go-humanize"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// limitFlags are the flags of every command that searches.
type limitFlags struct {
	Workers   int           `group:"Search:" placeholder:"N" help:"Cores to use (default: all)."`
	MaxStates int64         `group:"Search:" placeholder:"N" help:"Stop a search at this many states."`
	MaxMemory string        `group:"Search:" placeholder:"SIZE" help:"Stop a search at this much memory, such as 2GiB (default: what the machine allows)."`
	Timeout   time.Duration `group:"Search:" placeholder:"DURATION" help:"Stop after this long, such as 30s."`
	NoReduce  bool          `group:"Search:" help:"Turn off the reductions that shrink a search."`
}

const maxWorkers = 1024

// limit returns the options, and a context that ends at the timeout. The caller must call stop.
func (f *limitFlags) limit(ctx context.Context) (_ context.Context, o fsm.Options, stop func(), err error) {
	switch {
	case f.Workers < 0 || f.Workers > maxWorkers:
		return nil, o, nil, fmt.Errorf("--workers: %d is not between 1 and %d", f.Workers, maxWorkers)
	case f.MaxStates < 0:
		return nil, o, nil, errors.New("--max-states: must not be negative")
	case f.Timeout < 0:
		return nil, o, nil, errors.New("--timeout: must not be negative")
	}
	o = fsm.Options{Workers: f.Workers, MaxStates: f.MaxStates, NoReduce: f.NoReduce}
	if f.MaxMemory != "" {
		size, err := humanize.ParseBytes(f.MaxMemory)
		if err != nil || size == 0 || size > math.MaxInt64 {
			return nil, o, nil, fmt.Errorf("--max-memory: %q is not a size such as 512MiB or 2GB", f.MaxMemory)
		}
		o.MaxMemory = int64(size)
	}
	if f.Timeout == 0 {
		return ctx, o, func() {}, nil
	}
	ctx, stop = context.WithTimeout(ctx, f.Timeout)
	return ctx, o, stop, nil
}
