package fsm_test

import (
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

// relay hands a baton along a line of runners. Each thanks the one before and waits for a nod. It then hands on
// when it likes, or when its timer runs out. A spectator may once note whether the thanks are still on their way.
func relay(runners int) fsm.System {
	var (
		spec               = fsm.Assume("a test")
		baton, thanks, nod = fsm.NewMessage("baton"), fsm.NewMessage("thanks"), fsm.NewMessage("nod")
		thanking, running  = fsm.State("THANKING"), fsm.State("RUNNING")
		looked, early      = fsm.Bool.Var("spectator", "looked"), fsm.Bool.Var("spectator", "early")
		spectator          = &fsm.Table{Name: "spectator", Role: "spectator", Environment: true, States: fsm.States{"WATCHING"}}
		s                  = fsm.System{Name: "relay"}
	)
	id := func(i int) fsm.NodeID { return fsm.NodeID(fmt.Sprint("R", i)) }
	for i := range runners {
		name := fmt.Sprint("r", i)
		tired := fsm.NewTimer(fsm.Role(name), name+" tired", time.Second, []fsm.Pace{fsm.Slow, fsm.Slow, fsm.Racing}[i%3])
		handOn := tired.Stop()
		if i+1 < runners {
			handOn = fsm.Do(handOn, baton.Send(id(i+1)))
		}
		table := &fsm.Table{Name: name, Role: fsm.Role(name), States: fsm.States{"STANDING", thanking, running}, Rows: []fsm.Row{
			{ID: name + "-hands-on", From: running, Do: handOn, To: "STANDING", May: true, Spec: spec},
			{ID: name + "-tires", From: running, On: tired, Do: handOn, To: "STANDING", Spec: spec},
		}}
		if i+1 < runners {
			table.Rows = append(table.Rows, fsm.Row{ID: name + "-nods", On: thanks, Do: nod.Send(id(i + 1)), Spec: spec})
		}
		node := fsm.Node{ID: id(i), Tables: []*fsm.Table{table}}
		if i == 0 {
			node.In, node.Init = fsm.States{running}, tired.Start()
		} else {
			table.Rows = append(table.Rows,
				fsm.Row{ID: name + "-takes", On: baton, Do: fsm.Do(thanks.Send(id(i-1)), tired.Start()), To: thanking, Spec: spec},
				fsm.Row{ID: name + "-runs", On: nod, To: running, Spec: spec})
			spectator.Rows = append(spectator.Rows, fsm.Row{ID: "looks-at-" + name, If: fsm.All(fsm.Not(looked), thanking.Active().At(id(i))),
				Do: fsm.Do(looked.Set(true), early.Copy(fsm.InFlight(id(i), id(i-1)))), May: true, Spec: spec})
		}
		s.Nodes = append(s.Nodes, node)
	}
	s.Nodes = append(s.Nodes, fsm.Node{ID: "S", Tables: []*fsm.Table{spectator}})
	s.Properties = []fsm.Property{{Name: "late", When: running.Active().At(id(runners - 1)), Holds: fsm.Not(early.At("S"))}}
	return s
}

// The search keeps sets of links, timers, rows and conditions in words of 64 bits.
func TestCheckOutgrowsAWordOfEverything(t *testing.T) {
	s := relay(70)
	m, err := s.Build()
	require.NoError(t, err)
	p := ir.Handle(m).Program()
	want, ok := naive.Search(p, 100_000)
	require.True(t, ok)

	got := checked(t, s, fsm.Options{})
	assert.EqualValues(t, want.States, got.States)
	assert.EqualValues(t, want.Transitions, got.Transitions)
	requireNaiveResult(t, want, got)
	assert.Equal(t, []fsm.Verdict{fsm.Violated}, verdictsOf(got))
	assert.Equal(t, search.Run(t.Context(), p, search.Options{}), search.Run(t.Context(), p, search.Options{Miniature: true}))
}
