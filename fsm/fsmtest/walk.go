package fsmtest

import (
	"cmp"
	"errors"
	"math/rand/v2"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/walk"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Walk returns a random run of at most the given number of events. The same seed gives the same run.
func Walk(t TestingT, s fsm.System, seed uint64, events int) *trace.Trace {
	t.Helper()
	p, err := build(s)
	if stopOn(t, err) {
		return nil
	}
	w := walk.NewWatch(p)
	walk.Random(w, rand.New(rand.NewPCG(seed, 0)).IntN, events)
	return p.Narrate(w.Path)
}

// Coverage counts, by ID, how often the runs took each row. It has no entry for a row that none took.
type Coverage map[string]int

// RequireWalks checks the named properties, or all, on random runs of at most the given number
// of events. If one is violated it stops the test and prints the run, shrunk. It also
// fails for a property that applied in no run, and for a witness that no run reached.
func RequireWalks(t TestingT, s fsm.System, events int, properties ...string) Coverage {
	t.Helper()
	coverage, err := walks(t, s, events, properties)
	stopOn(t, err)
	return coverage
}

func walks(t TestingT, s fsm.System, events int, properties []string) (Coverage, error) {
	t.Helper()
	s, err := narrow(s, properties)
	if err != nil {
		return nil, err
	}
	p, err := build(s)
	if err != nil {
		return nil, err
	}
	all := make([]int, len(p.Properties))
	for i := range all {
		all[i] = i
	}
	coverage, applied, overflow := Coverage{}, make([]bool, len(all)), ""
	w, moves, err := draw(events, func() *walk.Watch { return walk.NewWatch(p, all...) }, func(w *walk.Watch) {
		for i := range applied {
			applied[i] = applied[i] || w.Applied[i]
		}
		overflow = cmp.Or(overflow, w.Overflow)
		for _, t := range w.Path.Transitions {
			coverage.add(p, t.Firings)
		}
	})
	if err != nil {
		return nil, err
	}
	if w != nil {
		w = walk.Shrink(func() *walk.Watch { return walk.NewWatch(p, w.Violated) }, w, moves)
		return nil, errors.New(describe(s, fsm.Outcome{Property: s.Properties[w.Violated], Verdict: fsm.Violated, Trace: p.Narrate(w.Path)}))
	}
	if overflow != "" {
		t.Logf("the walks left out steps that overflow, such as this: %s", overflow)
	}
	for i, q := range s.Properties {
		if !applied[i] {
			err = errors.Join(err, errors.New(describe(s, fsm.Outcome{Property: q, Verdict: fsm.Undecided, Reason: "no walk came to where it applies"})))
		}
	}
	return coverage, err
}

func (c Coverage) add(p *ir.Program, firings []ir.Firing) {
	for _, f := range firings {
		if f.Row >= 0 {
			c[p.Rows[f.Row].ID]++
		}
	}
}
