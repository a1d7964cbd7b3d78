package fsmtest

import (
	"errors"
	"flag"
	"fmt"
	"sync"

	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm/internal/walk"
)

// draw has rapid choose the moves of runs until one fails, and returns that run with its moves,
// or else the zero R. It hands each run that passes to passed.
//
// rapid is not told of the failure. It would shrink the numbers that it drew, which change
// their meaning when an earlier one goes; walk.Shrink works on the moves, which do not.
func draw[R walk.Run](events int, start func() R, passed func(R)) (failed R, moves []walk.Move, err error) {
	if events <= 0 {
		return failed, nil, fmt.Errorf("a run of %d events checks nothing", events)
	}
	restore := fixSeed()
	defer restore()
	log, runs, found := &rapidLog{}, 0, false
	rapid.Check(log, func(t *rapid.T) {
		restore()
		if found {
			return
		}
		runs++
		r, offset := start(), runs
		moves = walk.Random(r, func(n int) int {
			// rapid favours small numbers; the offset spreads that favour over all the moves.
			offset += 7919
			return (rapid.IntRange(0, n-1).Draw(t, "move") + offset) % n
		}, events)
		if found = r.Failed(); found {
			failed = r
		} else {
			passed(r)
		}
	})
	if runs == 0 {
		return failed, nil, errors.New("rapid drew no run: raise -rapid.checks")
	}
	return failed, moves, log.err
}

var seedLock sync.Mutex

// fixSeed gives rapid a seed, unless the user did, until restore is first called.
// rapid reads the seed once, before its first run, and takes it from nowhere but its flag.
func fixSeed() (restore func()) {
	seedLock.Lock()
	seed := flag.Lookup("rapid.seed").Value
	chosen := seed.String()
	if chosen == "0" {
		_ = seed.Set("1")
	}
	return sync.OnceFunc(func() {
		_ = seed.Set(chosen)
		seedLock.Unlock()
	})
}

// rapidLog is the test that rapid reports to. It has the methods that rapid.Check calls.
type rapidLog struct {
	rapid.TB
	err error
}

func (*rapidLog) Helper()             {}
func (*rapidLog) Name() string        { return "fsmtest" }
func (*rapidLog) Logf(string, ...any) {}
func (*rapidLog) Log(...any)          {}
func (*rapidLog) Failed() bool        { return false }

func (l *rapidLog) Errorf(format string, args ...any) {
	l.err = errors.Join(l.err, fmt.Errorf(format, args...))
}
