package fsm_test

import (
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
)

func TestEachMutantHasOneFault(t *testing.T) {
	lit, bell, timer := fsm.Bool.Var("door", "lit"), fsm.NewSignal("bell"), fsm.NewTimer("door", "T", 0, fsm.Slow)
	ring := fsm.NewMessage("Ring").Send(fsm.Self)
	table := &fsm.Table{Name: "door", Role: "door", States: fsm.States{"SHUT", "OPEN"}, Rows: []fsm.Row{{
		ID: "r", If: lit, Do: fsm.Do(lit.Reset(), fsm.When(lit, ring, timer.Start()), ring, bell.Raise()), To: "OPEN", Spec: fsm.Assume("test"),
	}}}
	var got [][3]string
	for _, m := range table.Mutants() {
		s := fsm.System{Nodes: []fsm.Node{{ID: "D", Tables: []*fsm.Table{table}}}, Amendments: []fsm.Amendment{m.Amendment}}
		tables, err := s.Tables()
		require.NoError(t, err)
		r := tables[0].Rows[0]
		got = append(got, [3]string{m.Kind, m.Name, r.Guard() + " / " + r.Do.String() + " / " + string(r.To)})
	}
	const send = "send Ring to this node"
	assert.Equal(t, [][3]string{
		{"guard", "r: negate the guard", "not (lit) / reset lit; if lit: [" + send + "; start T]; " + send + "; signal bell / OPEN"},
		{"assignment", "r: drop reset lit", "lit / if lit: [" + send + "; start T]; " + send + "; signal bell / OPEN"},
		{"guard", "r: negate if lit", "lit / reset lit; if not (lit): [" + send + "; start T]; " + send + "; signal bell / OPEN"},
		{"send", "r: drop send Ring", "lit / reset lit; if lit: [start T]; " + send + "; signal bell / OPEN"},
		{"timer", "r: drop start T", "lit / reset lit; if lit: [" + send + "]; " + send + "; signal bell / OPEN"},
		{"send", "r: drop send Ring (2)", "lit / reset lit; if lit: [" + send + "; start T]; signal bell / OPEN"},
		{"signal", "r: drop signal bell", "lit / reset lit; if lit: [" + send + "; start T]; " + send + " / OPEN"},
		{"target", "r: go to SHUT, not OPEN", "lit / reset lit; if lit: [" + send + "; start T]; " + send + "; signal bell / SHUT"},
	}, got)
}

func TestAFaultInANamedStepStrikesEveryRowThatUsesIt(t *testing.T) {
	ring, knock := fsm.NewMessage("Ring").Send(fsm.Self), fsm.NewMessage("Knock").Send(fsm.Self)
	call := fsm.Do(ring, knock).Named("call")
	table := &fsm.Table{Name: "door", Rows: []fsm.Row{{ID: "a", Do: call}, {ID: "b", Do: fsm.Do(call, call)}}}
	got := map[string]string{}
	for _, m := range table.Mutants() {
		s := fsm.System{Nodes: []fsm.Node{{ID: "D", Tables: []*fsm.Table{table}}}, Amendments: []fsm.Amendment{m.Amendment}}
		tables, err := s.Tables()
		require.NoError(t, err)
		got[m.Name] = fmt.Sprint(m.Rows, tables[0].Rows[0].Do.Sends(), tables[0].Rows[1].Do.Sends())
	}
	assert.Equal(t, map[string]string{
		"a: drop call":                     "[a] [] [Ring Knock Ring Knock]",
		"b: drop call":                     "[b] [Ring Knock] [Ring Knock]",
		"b: drop call (2)":                 "[b] [Ring Knock] [Ring Knock]",
		`door, in "call": drop send Ring`:  "[a b] [Knock] [Knock Knock]",
		`door, in "call": drop send Knock`: "[a b] [Ring] [Ring Ring]",
	}, got)
}
