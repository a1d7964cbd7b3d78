package fsmtest_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
	"github.com/gmmcheck/gmmcheck/fsm/internal/login"
)

// client implements login's client. Its quirk is a choice that the tables permit, or a bug.
type client struct {
	quirk, account string
	in, timing     bool
	asked          int
}

func toServer(name string) []fsmtest.Message { return []fsmtest.Message{{Name: name, Peer: "Server"}} }

func (c *client) ask() []fsmtest.Message {
	c.asked++
	c.timing = true
	m := fsmtest.Message{Name: "Request", Peer: "Server", Fields: fsmtest.Values{"account": c.account}}
	switch c.quirk {
	case "terse":
		m.Peer, m.Fields = "", nil
	case "misspelt":
		m.Fields = fsmtest.Values{"acount": c.account}
	case "misdirected":
		m.Peer = "User"
	}
	return []fsmtest.Message{m}
}

func (c *client) Set(_, account string) {
	if c.quirk != "deaf" {
		c.account = account
	}
}

func (c *client) Signal(string, fsmtest.Values) []fsmtest.Message {
	switch {
	case c.in && c.quirk == "lingering":
		c.in = false
		return append(toServer("Bye"), toServer("Bye")...)
	case c.in:
		c.in = false
		return toServer("Bye")
	case c.timing:
		return nil
	}
	c.asked = 0
	return c.ask()
}

func (c *client) Expire(string) []fsmtest.Message {
	if c.timing && (c.asked < 3 || c.quirk == "tireless") {
		return c.ask()
	}
	c.timing = false
	return nil
}

func (c *client) Deliver(fsmtest.Message) []fsmtest.Message {
	c.in, c.timing = c.quirk != "wary", c.quirk == "forgetful"
	switch c.quirk {
	case "polite":
		return toServer("Thanks")
	case "fragile":
		panic("no session")
	}
	return nil
}

func conformAs(t fsmtest.TestingT, s fsm.System, quirk string) fsmtest.Coverage {
	return fsmtest.RequireConforms(t, s, login.Client, func(start fsmtest.Values) fsmtest.Adapter {
		return &client{quirk: quirk, account: start["chosen"]}
	})
}

func TestCodeMayDoWhateverTheTablesPermit(t *testing.T) {
	// The plain and the wary client both answer a Grant with silence: only later steps tell them apart.
	for _, quirk := range []string{"", "wary", "polite", "terse"} {
		assert.Positive(t, conformAs(t, login.System(9, 9), quirk)["give-up"], quirk)
	}
}

func TestCodeMayFollowAnyOpenReading(t *testing.T) {
	s, log := login.System(4, 0), &spy{}
	conformAs(log, s, "lingering")
	assert.Empty(t, log.failure)
	assert.Contains(t, log.log, "farewell:twice")

	s.Choices = map[string]string{"farewell": "once"}
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { conformAs(t, s, "lingering") }), "sends Bye to Server, then Bye to Server")
}

func TestABugShrinksAndNamesItsClause(t *testing.T) {
	assert.Equal(t, `Client departs from its tables at step 4, in login:
  1. press
       sends Request to Server [LOGIN 1]
  2. retry expires
       sends Request to Server [LOGIN 2]
  3. retry expires
       sends Request to Server [LOGIN 2]
  4. retry expires
       sends Request to Server
By the tables it
       sends nothing [LOGIN 3]`, failure(t, func(t fsmtest.TestingT) { conformAs(t, login.System(9, 9), "tireless") }))

	for quirk, want := range map[string][]string{
		"forgetful":   {"at step 3,", "the timer is not running [LOGIN 4]"},
		"deaf":        {"at step 2,", "set (chosen=admin)", "sends Request (account=admin) to Server [LOGIN 1]"},
		"fragile":     {"at step 2,", "panics: no session"},
		"misspelt":    {"at step 1,", `did you mean "account"`},
		"misdirected": {"at step 1,", "to User"},
	} {
		got := failure(t, func(t fsmtest.TestingT) { conformAs(t, login.System(9, 9), quirk) })
		for _, part := range want {
			assert.Contains(t, got, part, quirk)
		}
	}
}

func TestConformanceNeverPassesEmpty(t *testing.T) {
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { conformAs(t, login.System(0, 0), "") }), "nothing was compared")
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { fsmtest.RequireConforms(t, login.System(1, 0), "Clint", nil) }), `did you mean "Client"`)
}

// greeter answers a Ping with a Pong, which its table sends from a row that needs no event.
type greeter struct {
	fsmtest.Adapter
	eager, mute, owing bool
}

func (g *greeter) Deliver(fsmtest.Message) []fsmtest.Message {
	if g.owing = true; g.eager {
		return g.Signal("pong", nil)
	}
	return nil
}

func (g *greeter) Signal(string, fsmtest.Values) []fsmtest.Message {
	if !g.owing || g.mute {
		return nil
	}
	g.owing = false
	return []fsmtest.Message{{Name: "Pong"}}
}

func TestARowWithNoEventMayComeAtOnceOrWhenPrompted(t *testing.T) {
	ping, pong, why := fsm.NewMessage("Ping"), fsm.NewMessage("Pong"), fsm.Assume("test")
	a := &fsm.Table{Name: "a", Role: "a", States: fsm.States{"NEW", "DONE"}, Rows: []fsm.Row{
		{ID: "ping", From: fsm.State("NEW"), Do: ping.Send(fsm.NodeID("B")), To: "DONE", Spec: why},
	}}
	b := &fsm.Table{Name: "b", Role: "b", States: fsm.States{"IDLE", "OWING"}, Rows: []fsm.Row{
		{ID: "hear", On: ping, To: "OWING", Spec: why},
		{ID: "pong", From: fsm.State("OWING"), Do: pong.Send(fsm.NodeID("A")), To: "IDLE", Spec: why},
	}}
	s := fsm.System{Nodes: []fsm.Node{{ID: "A", Tables: []*fsm.Table{a}}, {ID: "B", Tables: []*fsm.Table{b}}}}
	conform := func(t fsmtest.TestingT, g greeter) fsmtest.Coverage {
		return fsmtest.RequireConforms(t, s, "B", func(fsmtest.Values) fsmtest.Adapter { return new(g) })
	}
	assert.Positive(t, conform(t, greeter{eager: true})["pong"])
	assert.Positive(t, conform(t, greeter{})["pong"])
	assert.Contains(t, failure(t, func(t fsmtest.TestingT) { conform(t, greeter{mute: true}) }), "sends Pong to A")
}
