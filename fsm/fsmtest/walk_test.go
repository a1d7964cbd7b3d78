package fsmtest_test

import (
	"flag"
	"regexp"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/login"
)

func TestWalkFollowsItsSeed(t *testing.T) {
	s := login.System(9, 9)
	assert.Equal(t, fsmtest.Walk(t, s, 1, 10), fsmtest.Walk(t, s, 1, 10))
	assert.NotEqual(t, fsmtest.Walk(t, s, 1, 10), fsmtest.Walk(t, s, 2, 10))
	assert.Equal(t, 10, fsmtest.Walk(t, s, 1, 10).Len())
}

func TestWalksRepeatAndLeaveTheSeedAlone(t *testing.T) {
	seed := flag.Lookup("rapid.seed").Value.String()
	first := fsmtest.RequireWalks(t, login.System(9, 20), 100, "no-deadlock", "gives-up")
	assert.Equal(t, first, fsmtest.RequireWalks(t, login.System(9, 20), 100, "no-deadlock", "gives-up"))
	assert.Positive(t, first["give-up"])
	assert.NotContains(t, first, "never")
	assert.Equal(t, seed, flag.Lookup("rapid.seed").Value.String())
}

var numbered = regexp.MustCompile(`(?m)^ *\d+\. `)

func TestWalksShrinkToTheLengthThatTheSearchFinds(t *testing.T) {
	s := login.System(9, 20)
	for _, property := range []string{"never-tired", "answered"} {
		shortest := fsmtest.RequireViolated(&spy{}, login.System(2, 3), property)
		got := failure(t, func(t fsmtest.TestingT) { fsmtest.RequireWalks(t, s, 200, property) })
		assert.Contains(t, got, property+" is violated")
		assert.Len(t, numbered.FindAllString(got, -1), shortest.Len(), got)
	}
}

// spinner goes round for ever by a row that it may take; it gets out only if the other row is obliged.
func spinner(mustLeave bool) fsm.System {
	timer := fsm.NewTimer("top", "spin", 0, fsm.Racing)
	table := &fsm.Table{Name: "top", Role: "top", States: fsm.States{"SPINNING", "STILL"}, Rows: []fsm.Row{
		{ID: "spin", On: timer, Do: timer.Start(), Spec: fsm.Assume("test")},
		{ID: "stop", From: fsm.State("SPINNING"), May: !mustLeave, Do: timer.Stop(), To: "STILL", Spec: fsm.Assume("test")},
	}}
	return fsm.System{Name: "top", Nodes: []fsm.Node{{ID: "Top", Tables: []*fsm.Table{table}, Init: timer.Start()}},
		Properties: []fsm.Property{{Name: "stops", Kind: fsm.Eventually, Holds: fsm.State("STILL").Active().At("Top")}}}
}

func TestWalksCountOnlyFairLoops(t *testing.T) {
	fsmtest.RequireWalks(t, spinner(true), 50)
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireWalks(t, spinner(false), 50) }), "for ever")
}

func TestWalksNeverPassEmpty(t *testing.T) {
	for _, property := range []string{"open-when-in", "gives-up"} {
		got := failure(t, func(t fsmtest.TestingT) { fsmtest.RequireWalks(t, login.System(0, 0), 50, property) })
		require.Contains(t, got, "no walk came to where it applies")
	}
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireWalks(t, login.System(1, 0), 0) }), "checks nothing")
}
