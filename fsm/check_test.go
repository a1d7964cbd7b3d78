package fsm_test

import (
	"context"
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/naive"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search"
)

// crowd has clients that each ask a server for a ticket, over lossy links, and
// retry for ever once it refuses. Its levels are broad enough for several workers,
// and its states outgrow one word after the first tickets.
func crowd(clients, tickets int) fsm.System {
	var (
		spec   = fsm.Source{Assumption: "a test"}
		number = fsm.UpTo(1<<15 - 1)
		ticket = number.Field("ticket")
		issued = number.Var("server", "issued")
		held   = number.Var("client", "held")
		retry  = fsm.NewTimer("client", "retry", time.Second, fsm.Slow)
		ask    = fsm.NewMessage("ask")
		grant  = fsm.NewMessage("grant", ticket)
		refuse = fsm.NewMessage("refuse")
		asking = fsm.Do(ask.Send(fsm.NodeID("S")), retry.Start())
	)
	client := &fsm.Table{Name: "client", Role: "client", States: fsm.States{"IDLE", "ASKING", "SERVED"}, Waiting: fsm.States{"ASKING"}, Rows: []fsm.Row{
		{ID: "ask", From: fsm.State("IDLE"), Do: asking, To: "ASKING", May: true, Spec: spec},
		{ID: "retry", On: retry, Do: asking, Spec: spec},
		{ID: "keep", On: grant, Do: fsm.Do(held.Copy(ticket), retry.Stop()), To: "SERVED", Spec: spec},
		{ID: "return", On: grant, If: ticket.Is(tickets), Do: retry.Stop(), To: "IDLE", Spec: spec},
	}}
	server := &fsm.Table{Name: "server", Role: "server", States: fsm.States{"OPEN"}, Rows: []fsm.Row{
		{ID: "grant", On: ask, If: issued.Below(tickets), Do: fsm.Do(issued.Inc(), grant.Send(fsm.Sender, ticket.From(issued))), Spec: spec},
		{ID: "refuse", On: ask, Otherwise: true, Do: refuse.Send(fsm.Sender), Spec: spec},
	}}
	s := fsm.System{Name: "crowd", Nodes: []fsm.Node{{ID: "S", Tables: []*fsm.Table{server}}}, Losses: 1, Bounds: []string{"losses=1"}}
	for i := range clients {
		id := fsm.NodeID(fmt.Sprint("C", i))
		s.Nodes = append(s.Nodes, fsm.Node{ID: id, Tables: []*fsm.Table{client}})
		s.Links = append(s.Links, fsm.Link{From: "S", To: id, Lossy: true})
	}
	s.Properties = []fsm.Property{
		{Name: "distinct", When: held.At("C0").IsNot(0), Holds: held.At("C0").Ne(held.At("C1"))},
		{Name: "first-come", Holds: held.At("C0").Below(2)},
		{Name: "settles", Kind: fsm.Eventually, Holds: fsm.All(fsm.Quiescent, fsm.Not(fsm.Waiting))},
		{Name: "returned", Kind: fsm.Sometimes, Takes: []string{"return"}},
		fsm.NoDeadlock(),
	}
	return s
}

func checked(t *testing.T, s fsm.System, o fsm.Options) *fsm.Result {
	t.Helper()
	r, err := fsm.Check(t.Context(), s, o)
	require.NoError(t, err)
	return r
}

func verdictsOf(r *fsm.Result) []fsm.Verdict {
	var verdicts []fsm.Verdict
	for _, o := range r.Properties {
		verdicts = append(verdicts, o.Verdict)
	}
	return verdicts
}

func TestCheckIsTheSameOnAnyNumberOfWorkers(t *testing.T) {
	for _, limit := range []int64{0, 20_000} {
		var want []byte
		for _, workers := range []int{1, 2, 8} {
			r := checked(t, crowd(5, 3), fsm.Options{Workers: workers, MaxStates: limit})
			require.Equal(t, limit == 0, r.Complete)
			require.GreaterOrEqual(t, r.States, int64(20_000))
			got, err := json.Marshal(r)
			require.NoError(t, err)
			if workers == 1 {
				want = got
			}
			assert.Equal(t, string(want), string(got), "%d workers, limit %d", workers, limit)
		}
	}
}

func TestCheckOnSeveralWorkersAgreesWithTheNaiveSearch(t *testing.T) {
	s := crowd(4, 3)
	m, err := s.Build()
	require.NoError(t, err)
	want, ok := naive.Search(ir.Handle(m).Program(), 100_000)
	require.True(t, ok)

	r := checked(t, s, fsm.Options{Workers: 4, NoReduce: true})
	assert.EqualValues(t, want.States, r.States)
	assert.EqualValues(t, want.Transitions, r.Transitions)
	assert.Equal(t, []fsm.Verdict{fsm.Holds, fsm.Violated, fsm.Violated, fsm.Holds, fsm.Holds}, verdictsOf(r))
	assert.Equal(t, want.Properties[1].Length, r.Properties[1].Trace.Len())
	assert.NotZero(t, r.Properties[2].Trace.Loop)
	require.Len(t, r.Gaps, 1)
	assert.Equal(t, want.Gaps[naive.Place{Table: "client", State: "ASKING", Event: "refuse"}], r.Gaps[0].Trace.Len())
	require.Len(t, r.Overlaps, 1)
	assert.Equal(t, [2]string{"keep", "return"}, r.Overlaps[0].Rows)
}

func TestCheckOnSeveralWorkersOutgrowsItsCaches(t *testing.T) {
	for name, s := range map[string]fsm.System{"plain": crowd(4, 3), "mirrored": mirrored()} {
		s.Properties = s.Properties[:2]
		m, err := s.Build()
		require.NoError(t, err)
		p := ir.Handle(m).Program()
		want := search.Run(t.Context(), p, search.Options{Workers: 1})
		assert.Equal(t, name == "mirrored", want.Reduced)
		assert.Equal(t, want, search.Run(t.Context(), p, search.Options{Workers: 4, Miniature: true}), name)
	}
}

func TestCheckAtItsStateLimitKeepsWhatItFoundAndAdvises(t *testing.T) {
	r := checked(t, crowd(5, 3), fsm.Options{MaxStates: 5000})
	assert.EqualValues(t, 5000, r.States)
	assert.Equal(t, "the search stopped at its limit of 5,000 states", r.Reason)
	assert.Equal(t, []fsm.Verdict{fsm.Undecided, fsm.Violated, fsm.Undecided, fsm.Holds, fsm.Undecided}, verdictsOf(r))
	assert.Equal(t, r.Reason, r.Properties[0].Reason)
	require.Len(t, r.Advice, 4)
	assert.Contains(t, r.Advice[0], "issued at S (4)")
	assert.Contains(t, r.Advice[1], "S to C0")
	assert.Contains(t, r.Advice[2], "losses left")
}

func TestCheckIsCompleteWithJustEnoughStates(t *testing.T) {
	all := checked(t, crowd(2, 2), fsm.Options{}).States
	assert.True(t, checked(t, crowd(2, 2), fsm.Options{MaxStates: all}).Complete)
	assert.False(t, checked(t, crowd(2, 2), fsm.Options{MaxStates: all - 1}).Complete)
}

func TestCheckStopsAtAnyMemoryLimit(t *testing.T) {
	for limit := int64(1); limit < 4<<20; limit += limit/2 + 1 {
		r := checked(t, crowd(8, 8), fsm.Options{MaxMemory: limit})
		assert.Contains(t, r.Reason, "memory limit", limit)
		assert.Equal(t, fsm.Undecided, r.Properties[0].Verdict, limit)
	}
}

func TestCheckReportsProgressAndStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var seen fsm.Progress
	r, err := fsm.Check(ctx, crowd(12, 12), fsm.Options{Progress: func(p fsm.Progress) { seen = p; cancel() }})
	require.NoError(t, err)
	assert.Equal(t, "the search was interrupted", r.Reason)
	assert.Equal(t, seen.States, r.States)
	assert.Positive(t, seen.Depth)
	assert.Equal(t, fsm.Undecided, r.Properties[0].Verdict)

	late, cancel := context.WithDeadline(t.Context(), time.Time{})
	defer cancel()
	r, err = fsm.Check(late, crowd(2, 2), fsm.Options{})
	require.NoError(t, err)
	assert.Equal(t, "the search stopped at its time limit", r.Reason)
	assert.NotContains(t, verdictsOf(r), fsm.Holds)
}

func TestCheckNeverPassesAfterAnOverflow(t *testing.T) {
	count := fsm.UpTo(2).Var("n", "count")
	table := &fsm.Table{Name: "t", Role: "n", States: fsm.States{"ON"},
		Rows: []fsm.Row{{ID: "up", Do: count.Inc(), Spec: fsm.Source{Assumption: "a test"}}}}
	r := checked(t, fsm.System{Nodes: []fsm.Node{{ID: "N", Tables: []*fsm.Table{table}}}, Properties: []fsm.Property{fsm.NoDeadlock()}}, fsm.Options{})
	assert.Equal(t, "row up at N takes count out of its range (at step 3)", r.Reason)
	assert.Equal(t, []fsm.Verdict{fsm.Undecided}, verdictsOf(r))
}

func TestCheckNeverPassesAPropertyThatNeverApplied(t *testing.T) {
	s, impossible := crowd(2, 2), fsm.All(fsm.Quiescent, fsm.InFlight("S", "C0"))
	s.Properties = nil
	for _, kind := range []fsm.Kind{fsm.Always, fsm.AtRest, fsm.Eventually} {
		s.Properties = append(s.Properties, fsm.Property{Name: fmt.Sprint(kind), Kind: kind, When: impossible, Holds: fsm.Quiescent})
	}
	r := checked(t, s, fsm.Options{})
	require.True(t, r.Complete)
	for _, o := range r.Properties {
		assert.Equal(t, fsm.Undecided, o.Verdict)
		assert.Contains(t, o.Reason, "never applied")
	}
}
