package main

import (
	"context"
	"errors"
	"math"
	"os"
	"runtime/debug"

	"github.com/KimMachineGun/automemlimit/memlimit"

	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/properties"
)

// surveyFlags are the limits of the commands that sweep readings.
type surveyFlags struct {
	limitFlags
	SweepStates int64 `group:"Search:" placeholder:"N" help:"States that one scenario may spend on combinations of readings. Each single change of a reading is searched regardless."`
}

// steer puts the limits and the progress line into o. The caller must call stop.
func (f *surveyFlags) steer(ctx context.Context, o *findings.Options, c *console) (_ context.Context, stop func(), err error) {
	if f.SweepStates < 0 {
		return nil, nil, errors.New("--sweep-states: must not be negative")
	}
	if os.Getenv("GOGC") == "" {
		// A survey builds hundreds of systems and keeps few, so collecting less often saves a fifth of its time. A container may not have the room.
		debug.SetGCPercent(300)
		if limit, err := memlimit.FromCgroup(); err == nil && limit > 0 && os.Getenv("GOMEMLIMIT") == "" {
			debug.SetMemoryLimit(int64(min(limit, math.MaxInt64) / 2))
		}
	}
	o.SweepStates, o.Progress = f.SweepStates, c.progress
	ctx, o.Search, stop, err = f.limit(ctx)
	return ctx, stop, err
}

// subjects resolves the arguments for a survey. Dead rows and editorials need the built-in scenarios as they are.
func (f *scenarioFlags) subjects(args []string, c *console) ([]findings.Subject, findings.Options, error) {
	if len(args) == 0 && f.none() {
		return properties.Subjects()
	}
	scenarios, err := f.scenarios(args, c)
	if err != nil {
		return nil, findings.Options{}, err
	}
	return properties.Subjects(scenarios...)
}
