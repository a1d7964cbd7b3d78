package replay_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
	"github.com/gmmcheck/gmmcheck/fsm/replay"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// What the reference interpreter does, replay allows: under any reading, with any link hidden, from any point on.
func TestRunsOfRandomSystemsNeverDeviate(t *testing.T) {
	judged := 0
	rapid.Check(t, func(t *rapid.T) {
		s := random.System().Draw(t, "system")
		walk := fsmtest.Walk(t, s, rapid.Uint64().Draw(t, "seed"), 24)
		node := rapid.SampledFrom([]string{"C", "S1"}).Draw(t, "node")
		hidden := rapid.SampledFrom([]string{"", "C", "S1", "S2"}).Draw(t, "hidden")
		fromStart := rapid.Bool().Draw(t, "from the start")
		if len(s.Amendments) == 0 && rapid.Bool().Draw(t, "readings open") {
			s.Choices = nil
		}
		j, err := replay.New(replay.Options{Node: fsm.NodeID(node), FromStart: fromStart, Apart: rapid.SampledFrom([][]string{nil, {}}).Draw(t, "apart")}, s)
		require.NoError(t, err)

		var seen []replay.Observation
		see := func(describe func(string, map[string][]string, ...fsm.NodeID) (replay.Message, error), m trace.Message, peer string) {
			fields := map[string][]string{}
			for _, f := range m.Fields {
				fields[f.Name] = []string{f.Value}
			}
			if message, err := describe(m.Name, fields, fsm.NodeID(peer)); err == nil && peer != hidden {
				seen = append(seen, replay.Observation{Message: message, Place: len(seen)})
			}
		}
		for _, step := range walk.Steps {
			if step.Kind == trace.Receive && step.Node == node {
				see(j.Received, *step.Received, step.Received.From)
			}
			for _, m := range step.Sent {
				if m.From == node {
					see(j.Sent, m, m.To)
				}
			}
		}
		if !fromStart {
			seen = seen[rapid.IntRange(0, len(seen)/2).Draw(t, "cut"):]
		}
		gaps := slices.ContainsFunc(walk.Steps, func(s trace.Step) bool { return s.Gap && s.Node == node })
		// A trace is taken not to open on a gap, unless its message is marked.
		if gaps && !fromStart && len(seen) > 0 {
			seen[0].Delivery = replay.Late
		}
		run := j.Follow(func(f replay.Finding) {
			require.True(t, gaps && f.Kind != replay.Deviation, "%s at %d, %s\n%s", f.Kind, f.Place, f.Message, walk)
		})
		for _, o := range seen {
			run.Add(o)
		}
		run.End()
		judged += len(seen)
	})
	require.Greater(t, judged, 100)
}
