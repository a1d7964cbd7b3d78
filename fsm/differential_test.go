package fsm_test

import (
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/naive"
	"github.com/gmmcheck/gmmcheck/fsm/internal/random"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
)

// Run with -rapid.checks=N for a larger sample.
func TestCheckAgreesWithTheNaiveSearch(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := random.System().Draw(t, "system")
		m, err := s.Build()
		require.NoError(t, err)
		p := ir.Handle(m).Program()
		want, ok := naive.Search(p, 2000)
		if !ok {
			t.Skip("too large")
		}
		for _, o := range []fsm.Options{{Workers: 1, NoReduce: true}, {Workers: 3, NoReduce: true}, {Workers: 2}} {
			got, err := fsm.Check(t.Context(), s, o)
			require.NoError(t, err)
			if o.NoReduce {
				require.EqualValues(t, want.States, got.States, "states")
				require.EqualValues(t, want.Transitions, got.Transitions, "transitions")
			}
			requireNaiveResult(t, want, got)
		}
		requireRealRuns(t, p)
	})
}

// requireRealRuns checks the evidence for each property, and that the ways of a large search change nothing.
func requireRealRuns(t *rapid.T, p *ir.Program) {
	r := search.Run(t.Context(), p, search.Options{})
	for i, o := range r.Properties {
		if o.Path != nil {
			requireEvidence(t, p, p.Properties[i], o.Path)
		}
	}
	require.Equal(t, r, search.Run(t.Context(), p, search.Options{Miniature: true}))
}

func requireNaiveResult(t require.TestingT, want naive.Result, got *fsm.Result) {
	require.Equal(t, !want.Overflows, got.Complete, got.Reason)
	require.ElementsMatch(t, want.Taken, got.Taken, "rows taken")
	require.ElementsMatch(t, want.Consulted, got.Consulted, "readings consulted")
	place := func(g fsm.Gap) naive.Place {
		return naive.Place{Table: g.Table, State: string(g.State), Event: g.Event}
	}
	gaps, overlaps := map[naive.Place]int{}, map[naive.Place]int{}
	for _, g := range got.Gaps {
		gaps[place(g)] = g.Trace.Len()
	}
	for _, o := range got.Overlaps {
		overlaps[place(o.Gap)] = o.Trace.Len()
		require.Contains(t, want.Rivals[place(o.Gap)], o.Rows)
	}
	require.Equal(t, want.Gaps, gaps, "gaps")
	require.Equal(t, want.Overlaps, overlaps, "overlaps")

	for i, o := range got.Properties {
		w, verdict := want.Properties[i], fsm.Undecided
		switch witness := o.Property.Kind == fsm.Sometimes; {
		case !w.Found && (want.Overflows || !witness && !w.Applied):
		case w.Found == witness:
			verdict = fsm.Holds
		default:
			verdict = fsm.Violated
		}
		require.Equal(t, verdict, o.Verdict, o.Property.Name)
		require.Equal(t, w.Found, o.Trace != nil, o.Property.Name)
		if w.Found {
			length := o.Trace.Len()
			if o.Trace.Loop > 0 {
				length = o.Trace.Loop - 1
			}
			require.Equal(t, w.Length, length, "length of the trace of %s", o.Property.Name)
		}
	}
}

// requireEvidence checks that a path is a run of the program, and shows what it is said to show.
func requireEvidence(t *rapid.T, p *ir.Program, property ir.Property, path *ir.Path) {
	states := []*ir.State{p.Initial()}
	for i, step := range path.Transitions {
		require.True(t, slices.ContainsFunc(p.Successors(states[i]), func(u ir.Transition) bool {
			return u.Next != nil && u.Next.Key() == step.Next.Key() && slices.Equal(p.Discharged(&u), p.Discharged(&step))
		}), "step %d of %s is possible", i+1, property.Name)
		states = append(states, step.Next)
	}
	asks := func(s *ir.State) bool { return p.Holds(property.When, s, nil) }
	meets := func(s *ir.State) bool { return p.Holds(property.Holds, s, nil) }
	end := len(states) - 1
	switch {
	case property.HasTakes:
		require.True(t, asks(states[end-1]) && meets(states[end-1]))
		require.True(t, slices.ContainsFunc(path.Transitions[end-1].Firings, func(f ir.Firing) bool { return slices.Contains(property.Takes, f.Row) }))
	case property.Kind != ir.Eventually:
		require.True(t, asks(states[end]) && meets(states[end]) == (property.Kind == ir.Sometimes))
		require.True(t, property.Kind != ir.AtRest || p.Quiescent(states[end]))
	default:
		unmet := len(states)
		for unmet > 0 && !meets(states[unmet-1]) {
			unmet--
		}
		require.True(t, slices.ContainsFunc(states[unmet:], asks), "%s is asked for and then never met", property.Name)
		if path.Loop == 0 {
			require.True(t, p.Quiescent(states[end]))
			return
		}
		require.Less(t, unmet, path.Loop)
		requireFairLoop(t, p, states[path.Loop-1:], path.Transitions[path.Loop-1:])
	}
}

func requireFairLoop(t *rapid.T, p *ir.Program, states []*ir.State, loop []ir.Transition) {
	require.NotEmpty(t, loop)
	require.Equal(t, states[0].Key(), states[len(loop)].Key(), "the loop closes")
	for duty := range p.Duties() {
		excused := slices.ContainsFunc(states, func(s *ir.State) bool { return !p.Owed(duty, s) })
		met := slices.ContainsFunc(loop, func(step ir.Transition) bool { return slices.Contains(p.Discharged(&step), duty) })
		require.True(t, excused || met, "the loop is fair to duty %d", duty)
	}
}
