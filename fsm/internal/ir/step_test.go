package ir_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

const (
	a, b      fsm.NodeID = "A", "B"
	idle      fsm.State  = "IDLE"
	busy      fsm.State  = "BUSY"
	busyHard  fsm.State  = "BUSY.HARD"
	busyLight fsm.State  = "BUSY.LIGHT"
)

var (
	numbers  = fsm.UpTo(3)
	count    = numbers.Var("peer", "count")
	flag     = fsm.Bool.Var("peer", "flag")
	number   = numbers.Field("number")
	one, two = fsm.NewMessage("one", number), fsm.NewMessage("two")
	up, down = fsm.NewSignal("up", number), fsm.NewSignal("down")
)

// pair returns a system in which A starts IDLE and B in BUSY.HARD, both with the same rows.
func pair(rows ...fsm.Row) fsm.System {
	for i := range rows {
		rows[i].Spec = fsm.Assume("a test")
	}
	tables := []*fsm.Table{{Name: "peer", Role: "peer", States: fsm.States{idle, busyHard, busyLight}, Rows: rows}}
	return fsm.System{Nodes: []fsm.Node{{ID: a, Tables: tables}, {ID: b, Tables: tables, In: fsm.States{busyHard}}}}
}

// opening is the row "go", which only A takes, once.
func opening(effects ...fsm.Effect) fsm.Row {
	return fsm.Row{ID: "go", From: idle, Do: fsm.Do(effects...), To: busyLight}
}

// game steps through a system by the names of its transitions.
type game struct {
	*ir.Program
	t     *testing.T
	state *ir.State
}

func play(t *testing.T, s fsm.System) *game {
	m, err := s.Build()
	require.NoError(t, err)
	p := ir.Handle(m).Program()
	return &game{p, t, p.Initial()}
}

// moves names each transition by its rows, with "?event" for a gap and any fault after a colon.
func (g *game) moves() []string {
	var moves []string
	for _, t := range g.Successors(g.state) {
		name := map[ir.Cause]string{ir.Loss: "lose", ir.Duplicate: "duplicate", ir.Reorder: "reorder"}[t.Cause]
		for _, f := range t.Firings {
			if f.Row < 0 {
				name += " ?" + g.Events[f.In.Event].Name
			} else {
				name += " " + g.Rows[f.Row].ID
			}
		}
		if t.Fault != "" {
			name += ": " + t.Fault
		}
		moves = append(moves, strings.TrimSpace(name))
	}
	return moves
}

func (g *game) offers(moves ...string) *game {
	g.t.Helper()
	assert.Equal(g.t, moves, g.moves())
	return g
}

func (g *game) transition(move string) ir.Transition {
	g.t.Helper()
	require.Contains(g.t, g.moves(), move)
	return g.Successors(g.state)[slices.Index(g.moves(), move)]
}

func (g *game) take(moves ...string) *game {
	g.t.Helper()
	next := *g
	for _, move := range moves {
		next.state = next.transition(move).Next
	}
	return &next
}

func (g *game) value(node int, name string) string {
	i := slices.IndexFunc(g.Vars, func(v ir.Var) bool { return v.Node == node && v.Name == name })
	return g.Vars[i].Domain.Values[g.state.Vars[i]]
}

func TestEffectsRunInOrderAndLinksAreFIFO(t *testing.T) {
	g := play(t, pair(
		opening(count.Set(1), one.Send(b, number.From(count)), count.Inc(), fsm.When(count.Is(2), two.Send(b))),
		fsm.Row{ID: "store", On: one, Do: fsm.Do(count.Copy(number.Plus(2)), one.Send(fsm.Sender))},
	))
	g = g.offers("go").take("go").offers("store").take("store")
	assert.Equal(t, []string{"2", "3"}, []string{g.value(0, "count"), g.value(1, "count")})
	assert.ElementsMatch(t, []string{"?two", "store"}, g.moves())
	assert.Equal(t, "2", g.take("store").value(0, "count"), "a field that is left out holds its default")
}

func TestSubstatesInheritAndHide(t *testing.T) {
	rows := []fsm.Row{
		opening(two.Send(b)),
		{ID: "anywhere", On: two},
		{ID: "parent", From: busy, On: two},
		{ID: "sibling", From: busyLight, On: two},
		{ID: "guarded", From: busyHard, On: two, If: flag},
		{ID: "child", From: fsm.States{busy, busyHard}, On: two},
	}
	for n, want := range map[int]string{1: "?two", 2: "anywhere", 5: "parent", 6: "child"} {
		play(t, pair(rows[:n]...)).take("go").offers(want)
	}
}

func TestOtherwiseYieldsToEveryTableOfTheNode(t *testing.T) {
	s := pair(opening(one.Send(b, number.With(1)), one.Send(b)), fsm.Row{ID: "rest", From: busyHard, On: one, Otherwise: true})
	s.Nodes[1].Tables = append(s.Nodes[1].Tables, &fsm.Table{Name: "aux", Role: "peer", States: fsm.States{"ON"},
		Rows: []fsm.Row{{ID: "aux", On: one, If: number.Is(1), Spec: fsm.Assume("a test")}}})
	play(t, s).take("go").offers("aux").take("aux").offers("rest")
}

func TestRivalsDisagreeAndAreNoGrantedChoice(t *testing.T) {
	g := play(t, pair(
		opening(two.Send(b)),
		fsm.Row{ID: "first", On: two, Do: count.Set(1)},
		fsm.Row{ID: "same", On: two, Do: count.Inc()},
		fsm.Row{ID: "granted", On: two, May: true},
		fsm.Row{ID: "rival", On: two, Do: fsm.Do(count.Set(1), two.Send(a))},
	)).take("go").offers("first", "same", "granted", "rival")
	rivals := g.transition("first").Firings[0].Rivals
	require.Len(t, rivals, 1)
	assert.Equal(t, "rival", g.Rows[rivals[0]].ID)
	assert.Empty(t, g.transition("granted").Firings[0].Rivals)
}

func TestSignalsFollowAtOnceInTheOrderRaised(t *testing.T) {
	play(t, pair(
		opening(up.Raise(number.With(1)), up.Raise(number.With(2))),
		fsm.Row{ID: "too-early", From: idle, On: up},
		fsm.Row{ID: "up1", From: busy, On: up, If: number.Is(1), Do: down.Raise()},
		fsm.Row{ID: "up2", On: up, If: number.Is(2), May: true, Do: flag.Set(true)},
		fsm.Row{ID: "skip", On: up, If: number.Is(2), May: true},
		fsm.Row{ID: "down", On: down, If: flag},
	)).offers("go up1 up2 down", "go up1 skip ?down")
}

func TestOverflowsAreFaults(t *testing.T) {
	for want, effect := range map[string]fsm.Effect{
		"row go at A takes count out of its range":        count.Copy(count.Plus(-1)),
		"row go at A takes number out of its range":       one.Send(b, number.From(count.Plus(4))),
		"row go at A sends two to no node of the system":  two.Send(fsm.Nodes.Var("peer", "partner")),
		"the link from A to B holds more than 6 messages": fsm.Do(slices.Repeat([]fsm.Effect{two.Send(b)}, 7)...),
	} {
		g := play(t, pair(opening(effect)))
		assert.Nil(t, g.transition("go: "+want).Next)
	}
}

func TestAnEndlessCascadeIsOneFaultThoughItBranches(t *testing.T) {
	play(t, pair(opening(down.Raise()), fsm.Row{ID: "x", On: down, Do: down.Raise()}, fsm.Row{ID: "y", On: down, Do: down.Raise()})).
		offers("go" + strings.Repeat(" x", ir.MaxFirings-1) + ": A raises signals without end")
}

func TestPaces(t *testing.T) {
	timer := func(name string, seconds time.Duration, pace fsm.Pace) *fsm.Timer {
		return fsm.NewTimer("peer", name, seconds*time.Second, pace)
	}
	short, long, vague := timer("short", 2, fsm.Slow), timer("long", 3, fsm.Slow), timer("vague", 0, fsm.Slow)
	racing, periodic := timer("racing", 4, fsm.Racing), timer("periodic", 1, fsm.Periodic)
	s := pair(opening(short.Start(), long.Start(), vague.Start(), racing.Start(), periodic.Start(), two.Send(b)),
		fsm.Row{ID: "receive", On: two, Do: flag.Set(true)},
		fsm.Row{ID: "obliged", If: flag, Do: flag.Reset()})
	g := play(t, s).take("go").offers("receive", "?racing").
		take("receive").offers("?racing", "obliged").
		take("obliged").offers("?short", "?vague", "?racing").
		take("?short").offers("?long", "?vague", "?racing").take("?long", "?vague")
	assert.False(t, g.Quiescent(g.state))
	g = g.take("?racing").offers()
	assert.True(t, g.Quiescent(g.state))
	assert.Equal(t, "running", g.value(0, "periodic"))

	s.Paces = map[*fsm.Timer]fsm.Pace{long: fsm.Racing, racing: fsm.Slow}
	play(t, s).take("go").offers("receive", "?long")
}

func TestTheEnvironmentExpiresOnlyATimerThatRuns(t *testing.T) {
	periodic := fsm.NewTimer("peer", "periodic", time.Hour, fsm.Periodic)
	s := pair(opening(periodic.Start()), fsm.Row{ID: "expiry", On: periodic, If: fsm.Not(periodic.Running())})
	s.Nodes = append(s.Nodes, fsm.Node{ID: "ENV", Tables: []*fsm.Table{{Name: "env", Role: "env", States: fsm.States{"ON"}, Environment: true,
		Rows: []fsm.Row{{ID: "wait", May: true, Do: periodic.Expire().At(a), Spec: fsm.Assume("time passes")}}}}})
	g := play(t, s).offers("go", "wait").take("go").offers("wait expiry")
	assert.True(t, g.Quiescent(g.state), "a row marked May does not keep the system from rest")
	g.take("wait expiry").offers("wait")
}

func TestLinkFaultsSpendTheirBudgets(t *testing.T) {
	s := pair(opening(one.Send(b), two.Send(b)))
	s.Losses, s.Duplicates, s.Reorders = 1, 1, 1
	s.Links = []fsm.Link{{From: b, To: a, Lossy: true, Duplicating: true, Reordering: true}}
	play(t, s).take("go").offers("?one")

	s.Links = []fsm.Link{{From: a, To: b, Lossy: true, Duplicating: true, Reordering: true}}
	g := play(t, s).take("go").offers("?one", "lose", "duplicate", "reorder")
	g.take("lose").offers("?two", "duplicate")
	g.take("reorder").offers("?two", "lose", "duplicate")
	g.take("duplicate", "?one", "?two").offers("?one", "lose")

	s.Links[0].Capacity = 2
	play(t, s).take("go").offers("?one", "lose", "duplicate: the link from A to B holds more than 2 messages", "reorder")
}

func TestALinkThatIsDownDropsWhatItHolds(t *testing.T) {
	s := pair(opening(two.Send(b)), fsm.Row{ID: "leave", From: busyHard, May: true, To: busyLight})
	s.Links = []fsm.Link{{From: a, To: b, While: busyHard.Active().At(b)}}
	g := play(t, s)
	g.take("go").offers("?two", "leave").take("leave").offers()
	g.take("leave", "go").offers()

	path := ir.Path{Transitions: []ir.Transition{g.transition("leave"), g.take("leave").transition("go")}}
	assert.True(t, g.Narrate(path).Steps[1].Sent[0].Dropped)
}

func TestDutiesAreOwedUntilDischarged(t *testing.T) {
	timer := fsm.NewTimer("peer", "T", 0, fsm.Slow)
	g := play(t, pair(opening(timer.Start(), two.Send(b))))
	owed := func(g *game) (duties []int) {
		for duty := range g.Duties() {
			if g.Owed(duty, g.state) {
				duties = append(duties, duty)
			}
		}
		return duties
	}
	discharged := func(g *game, move string) []int { return g.Discharged(new(g.transition(move))) }
	const link, timerAtA, rowAtA = 0, 2, 4 // after the two links come the two timers
	assert.Equal(t, []int{rowAtA}, owed(g))
	assert.Equal(t, []int{rowAtA, timerAtA}, discharged(g, "go"))
	g = g.take("go")
	assert.Equal(t, []int{link, timerAtA}, owed(g))
	assert.Equal(t, []int{link}, discharged(g, "?two"))
	assert.Equal(t, []int{timerAtA}, discharged(g.take("?two"), "?T"))
	assert.Empty(t, owed(g.take("?two", "?T")))
}

func TestNarrateNamesEachRowAndChange(t *testing.T) {
	g := play(t, pair(opening(one.Send(b, number.With(2))),
		fsm.Row{ID: "store", On: one, Do: fsm.Do(count.Copy(number), down.Raise()), To: idle, Text: "stores it"}))
	tr := g.Narrate(ir.Path{Transitions: []ir.Transition{g.transition("go"), g.take("go").transition("store ?down")}})
	var steps []string
	for _, s := range tr.Steps {
		steps = append(steps, fmt.Sprint(s.Number, " ", s.Kind, " at ", s.Node, ": ", s.Text, ", ", s.From, " to ", s.To))
	}
	assert.Equal(t, []string{
		"1 spontaneous at A: go, IDLE to BUSY.LIGHT",
		"2 receive at B: stores it, BUSY.HARD to IDLE",
		"2 signal at B: no row takes down in IDLE; it is discarded, IDLE to IDLE",
	}, steps)
	assert.Equal(t, []trace.Change{{Node: "B", Name: "count", Old: "0", New: "2"}}, tr.Steps[1].Changes)
	assert.Equal(t, &tr.Steps[0].Sent[0], tr.Steps[1].Received)
	assert.Equal(t, "2", tr.Steps[1].Received.Fields[0].Value)
}
