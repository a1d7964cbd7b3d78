package fsmtest_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/login"
)

// spy is a test that notes how it failed.
type spy struct {
	log, failure string
	stopped      bool
}

func (*spy) Helper()                             {}
func (s *spy) Logf(format string, args ...any)   { s.log += fmt.Sprintf(format, args...) }
func (s *spy) Errorf(format string, args ...any) { s.failure += fmt.Sprintf(format, args...) }
func (s *spy) FailNow()                          { s.stopped = true }

// failure runs a helper that must stop its test, and returns what it printed.
func failure(t *testing.T, helper func(fsmtest.TestingT)) string {
	t.Helper()
	s := &spy{}
	helper(s)
	require.True(t, s.stopped, "the helper let the test pass")
	return s.failure
}

func TestRequireHolds(t *testing.T) {
	fsmtest.RequireHolds(t, login.System(2, 2), "no-deadlock", "open-when-in", "answered")

	for want, c := range map[string]struct {
		system     fsm.System
		properties []string
	}{
		"the user presses the button":      {login.System(1, 3), []string{"answered"}},
		"never-tired is violated in login": {login.System(1, 3), nil},
		"gives-up is violated":             {login.System(1, 0), []string{"gives-up"}},
		"open-when-in is unknown":          {login.System(0, 0), []string{"open-when-in"}},
		`did you mean "answered"`:          {login.System(1, 0), []string{"answere"}},
		`system "bare" has no properties`:  {fsm.System{Name: "bare"}, nil},
		"losses left: -1 is out of range":  {login.System(1, -1), nil},
	} {
		got := failure(t, func(t fsmtest.TestingT) { fsmtest.RequireHolds(t, c.system, c.properties...) })
		assert.Contains(t, strings.ToLower(got), want)
	}
}

func TestRequireHoldsTellsWhatAPassLeavesOut(t *testing.T) {
	system := func(rows ...fsm.Row) fsm.System {
		for i := range rows {
			rows[i].From, rows[i].Spec = fsm.State("A"), fsm.Assume("A test.")
		}
		table := &fsm.Table{Name: "lone", Role: "lone", States: fsm.States{"A", "B", "C"}, Rows: rows}
		return fsm.System{Nodes: []fsm.Node{{ID: "N", Tables: []*fsm.Table{table}}}, Properties: []fsm.Property{fsm.NoDeadlock()}}
	}
	bell := fsm.NewSignal("bell")
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireHolds(t, system(fsm.Row{ID: "hear", On: bell})) }),
		"nothing can happen")

	s := &spy{}
	fsmtest.RequireHolds(s, system(fsm.Row{ID: "ring", Do: bell.Raise(), To: "B"}, fsm.Row{ID: "left", On: bell}, fsm.Row{ID: "leave", To: "C"}))
	require.False(t, s.stopped, s.failure)
	assert.Contains(t, s.log, "gap: table lone has no row for bell in B")
}

func TestRequireViolated(t *testing.T) {
	s := &spy{}
	run := fsmtest.RequireViolated(s, login.System(1, 2), "never-tired")
	require.False(t, s.stopped)
	assert.Equal(t, 5, run.Len(), "a press, then twice a loss and an expiry")
	assert.Contains(t, s.log, run.String())

	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireViolated(t, login.System(1, 1), "never-tired") }),
		"expected a violation, but never-tired holds")
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireViolated(t, login.System(0, 0), "open-when-in") }),
		"is unknown")
}
