package stubborn

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
)

func TestBothChoicesKeepEveryEndOfARun(t *testing.T) {
	var byRows, byHindsight int
	rapid.Check(t, func(t *rapid.T) {
		m, err := random.System().Draw(t, "system").Build()
		require.NoError(t, err)
		g, err := explore(t.Context(), ir.Handle(m).Program(), 1000)
		if err != nil {
			t.Skip(err)
		}
		for state, link := range g.alone {
			require.True(t, link == 0 || g.persistent(claim{int32(state), actors{link}}), "the rows' choice in state %d", state)
		}
		ends := func(states []int32) []int32 {
			return slices.DeleteFunc(slices.Clone(states), func(s int32) bool { return len(g.edges[s]) > 0 })
		}
		full, stubborn, hindsight := g.reach(func(int32) actors { return actors{} }), g.reach(g.stubborn), g.reach(g.hindsight)
		require.ElementsMatch(t, ends(full), ends(stubborn))
		require.ElementsMatch(t, ends(full), ends(hindsight))
		byRows, byHindsight = byRows+len(full)-len(stubborn), byHindsight+len(full)-len(hindsight)
	})
	assert.Positive(t, byRows, "states saved by the rows")
	assert.Positive(t, byHindsight, "states saved by hindsight")
}

// broadcast has one node tell three others, which each do the same on hearing it.
func broadcast(effect fsm.Effect) fsm.System {
	spec, news := fsm.Assume("a test"), fsm.NewMessage("news")
	hearer := &fsm.Table{Name: "hearer", Role: "hearer", States: fsm.States{"WAITING", "TOLD"}, Rows: []fsm.Row{
		{ID: "hear", On: news, Do: effect, To: "TOLD", Spec: spec},
	}}
	teller := &fsm.Table{Name: "teller", Role: "teller", States: fsm.States{"READY", "DONE"}, Rows: []fsm.Row{
		{ID: "tell", From: fsm.State("READY"), Do: fsm.Do(news.Send(fsm.NodeID("A")), news.Send(fsm.NodeID("B")), news.Send(fsm.NodeID("C"))), To: "DONE", Spec: spec},
	}}
	s := fsm.System{Name: "broadcast", Nodes: []fsm.Node{{ID: "T", Tables: []*fsm.Table{teller}}}}
	for _, id := range []fsm.NodeID{"A", "B", "C"} {
		s.Nodes = append(s.Nodes, fsm.Node{ID: id, Tables: []*fsm.Table{hearer}})
	}
	return s
}

func TestMeasureCountsOneOrderOfIndependentSteps(t *testing.T) {
	counts := func(effect fsm.Effect) []int {
		gain, err := Measure(t.Context(), broadcast(effect), 100)
		require.NoError(t, err)
		return []int{gain.Full, gain.Stubborn, gain.Hindsight}
	}
	assert.Equal(t, []int{9, 5, 5}, counts(fsm.Do()))
	// Only hindsight sees that increments commute.
	assert.Equal(t, []int{9, 9, 5}, counts(fsm.UpTo(3).Var(fsm.Shared, "told").Inc()))
}

func TestMeasureRefusesWhatItCannotExplore(t *testing.T) {
	_, err := Measure(t.Context(), broadcast(fsm.Do()), 8)
	require.ErrorContains(t, err, "more than 8 states")
	_, err = Measure(t.Context(), broadcast(fsm.UpTo(2).Var(fsm.Shared, "told").Inc()), 100)
	assert.ErrorContains(t, err, "out of its range")
}
