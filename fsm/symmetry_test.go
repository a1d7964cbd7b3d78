package fsm_test

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/naive"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
)

func TestSymmetryTrueOrFalseChangesNoResult(t *testing.T) {
	var reduced, full int
	rapid.Check(t, func(t *rapid.T) {
		s := random.Twins().Draw(t, "system")
		if rapid.Bool().Draw(t, "safety only") { // since a cycle ends the reduction
			s.Properties = slices.DeleteFunc(s.Properties, func(p fsm.Property) bool { return p.Kind == fsm.Eventually })
		}
		m, err := s.Build()
		require.NoError(t, err)
		p := ir.Handle(m).Program()
		if search.Run(t.Context(), p, search.Options{MaxStates: 1000, NoReduce: true}).Stopped != nil {
			t.Skip("too large")
		}
		want, _ := naive.Search(p, 2000)
		got, err := fsm.Check(t.Context(), s, fsm.Options{})
		require.NoError(t, err)
		requireNaiveResult(t, want, got)
		if got.States < int64(want.States) {
			reduced++
			require.True(t, got.Reduced)
			require.GreaterOrEqual(t, 2*got.States, int64(want.States))
		} else if !got.Reduced {
			full++
		}
		requireRealRuns(t, p)
	})
	assert.Positive(t, reduced, "systems that were reduced")
	assert.Positive(t, full, "systems that were searched in full")
}

// In each case only B's win differs, and a search that trusted the claim would look at A's alone.
func TestSymmetryIsCheckedInEachStep(t *testing.T) {
	var (
		spec      = fsm.Assume("a test")
		over, bad = fsm.Bool.Var(fsm.Shared, "over"), fsm.Bool.Var(fsm.Shared, "bad")
		cheer     = fsm.NewSignal("cheer")
		won       = fsm.State("WON")
	)
	player := &fsm.Table{Name: "player", Role: "player", States: fsm.States{"READY", won}, Rows: []fsm.Row{
		{ID: "win", If: fsm.Not(over), Do: fsm.Do(over.Set(true), cheer.Raise()), To: won, May: true, Spec: spec},
		{ID: "bow", On: cheer, Spec: spec},
	}}
	judge := &fsm.Table{Name: "judge", Role: "judge", States: fsm.States{"WATCHING"}, Environment: true, Rows: []fsm.Row{
		{ID: "crown-a", If: won.Active().At("A"), May: true, Spec: spec},
		{ID: "crown-b", If: won.Active().At("B"), May: true, Spec: spec},
	}}
	for name, changes := range map[string][]fsm.Change{
		"none":       nil,
		"an effect":  {fsm.Extend(bad.Set(true), "win")},
		"a gap":      {fsm.Remove("bow")},
		"a new step": {fsm.Add(player, fsm.Row{ID: "gloat", On: cheer, Do: bad.Set(true), May: true, Spec: spec})},
	} {
		s := fsm.System{
			Nodes:      []fsm.Node{{ID: "A", Tables: []*fsm.Table{player}}, {ID: "B", Tables: []*fsm.Table{player}}, {ID: "J", Tables: []*fsm.Table{judge}}},
			Readings:   []fsm.Reading{{Name: "manner", Options: []fsm.Amendment{{Name: "plain"}, {Name: "other", Changes: changes}}}},
			Choices:    map[string]string{"manner@B": "other"},
			Properties: []fsm.Property{{Name: "good", Holds: fsm.Not(bad)}},
			Symmetry:   []fsm.Swap{fsm.Nodes.Swap("A", "B"), fsm.SwapRows("crown-a", "crown-b")},
		}
		want, got := checked(t, s, fsm.Options{NoReduce: true}), checked(t, s, fsm.Options{})
		assert.Equal(t, changes == nil, got.Reduced, name)
		assert.Equal(t, verdictsOf(want), verdictsOf(got), name)
		assert.Equal(t, want.Gaps, got.Gaps, name)
		assert.Equal(t, want.Taken, got.Taken, name)
	}
}

// mirrored is a crowd in which the last two clients, of which no property speaks, change places.
func mirrored() fsm.System {
	s := crowd(4, 3)
	s.Symmetry = []fsm.Swap{fsm.Nodes.Swap("C2", "C3")}
	return s
}

func TestSymmetryIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	s := mirrored()
	s.Properties = slices.DeleteFunc(s.Properties, func(p fsm.Property) bool { return p.Kind == fsm.Eventually })
	full, one := checked(t, s, fsm.Options{NoReduce: true}), checked(t, s, fsm.Options{Workers: 1})
	assert.False(t, full.Reduced)
	assert.True(t, one.Reduced)
	assert.Less(t, one.States, full.States*6/10)
	want, err := json.Marshal(one)
	require.NoError(t, err)
	for _, workers := range []int{2, 8} {
		got, err := json.Marshal(checked(t, s, fsm.Options{Workers: workers}))
		require.NoError(t, err)
		assert.Equal(t, string(want), string(got), "%d workers", workers)
	}
}

func TestSymmetryGivesWayToACycle(t *testing.T) {
	r := checked(t, mirrored(), fsm.Options{})
	assert.False(t, r.Reduced)
	assert.NotZero(t, r.Properties[2].Trace.Loop)
}

func TestSymmetryThatIsMalformedIsRefused(t *testing.T) {
	for want, swaps := range map[string][]fsm.Swap{
		`unknown node "C9"`:            {fsm.Nodes.Swap("C0", "C9")},
		"value 7 is out of range":      {fsm.UpTo(2).Swap(1, 7)},
		"has no valid domain":          {fsm.Domain[int]{}.Swap(1, 2)},
		`unknown row "asks"`:           {fsm.SwapRows("asks", "retry")},
		`unknown row ""`:               {{}},
		"is not the environment's":     {fsm.SwapRows("ask", "retry")},
		"one node, value or row twice": {fsm.Nodes.Swap("C0", "C1"), fsm.Nodes.Swap("C1", "S")},
	} {
		s := crowd(2, 2)
		s.Symmetry = swaps
		_, err := s.Build()
		assert.ErrorContains(t, err, want)
	}
}
