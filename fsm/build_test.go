package fsm_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gmmcheck/gmmcheck/fsm"
)

func TestValidationNamesTheRow(t *testing.T) {
	var (
		noVar   fsm.Var[int]
		noField fsm.Field[int]
		noTimer *fsm.Timer
	)
	for want, row := range map[string]fsm.Row{
		`unknown state "IDEL"; did you mean "IDLE"?`:             {From: fsm.States{"CALL", "IDEL"}},
		`unknown state "GONE"; there are: IDLE, CALL.WAITING`:    {To: "GONE"},
		`unknown state "UP"`:                                     {If: fsm.State("UP").Active()},
		`goes to "CALL", which has substates`:                    {To: "CALL"},
		`value 3 is out of range`:                                {Do: dialTries.Set(3)},
		`value -1 is out of range`:                               {If: dialTries.Is(0, -1)},
		`value loud is out of range (silent, `:                   {Do: dialLog.Raise(dialTone.With("loud"))},
		`value hum is out of range`:                              {If: fsm.Map("is good:", dialHeard, fsm.Bool, map[string]bool{"hum": true})},
		`uses "busy", which is declared for the role "exchange"`: {If: dialBusy},
		`uses "T2", which is declared for the role "exchange"`:   {On: fsm.NewTimer("exchange", "T2", 0, fsm.Slow)},
		`reaches into node exchange`:                             {If: dialBusy.At(dialExchange)},
		`reaches into node exchange; a node knows only`:          {Do: dialBusy.Set(true).At(dialExchange)},
		`unknown node "exchang"; did you mean "exchange"?`:       {Do: dialCall.Send(fsm.NodeID("exchang"))},
		`sends to line, whose domain is not Nodes`:               {Do: dialCall.Send(fsm.Enum(dialExchange).Var("phone", "line"))},
		`Call has no field "tone"`:                               {On: dialCall, If: dialTone.Is("silent")},
		`Call has no field "undeclared"`:                         {Do: dialCall.Send(dialExchange, noField.With(0))},
		`reads received tone, but has no such thing in hand`:     {If: dialTone.Is("silent")},
		`reads the sender, which only a row that is On a`:        {On: dialLog, Do: dialCall.Send(fsm.Sender)},
		`heard and other have different domains`:                 {Do: dialHeard.Copy(fsm.Enum("x").Var("phone", "other"))},
		`counts with flag, which is not a number`:                {Do: fsm.Bool.Var("phone", "flag").Inc()},
		`two variables or tables of phone are named "heard"`:     {If: fsm.Bool.Var("phone", "heard")},
		`variable "void" has no valid domain`:                    {Do: fsm.UpTo(-1).Var("phone", "void").Reset()},
		`variable "odd" has no valid domain: the domain of`:      {If: fsm.Enum(true, false).Var("phone", "odd")},
		`field "undeclared" has no valid domain`:                 {On: fsm.NewMessage("Odd", noField)},
		`assigns to an undeclared variable`:                      {Do: noVar.Set(1)},
		`uses an undeclared variable, field or value`:            {If: noVar.Is(1)},
		`uses an undeclared message or signal`:                   {On: fsm.Message{}},
		`uses an undeclared message`:                             {On: noTimer},
		`uses an undeclared`:                                     {Do: fsm.Signal{}.Raise()},
		`two messages are named "Call"`:                          {On: fsm.NewMessage("Call")},
		`is marked Otherwise but has no event`:                   {Otherwise: true},
		`may not test whether the system is at rest`:             {If: fsm.Quiescent, May: true},
		`may not test whether a message is in flight`:            {If: fsm.InFlight("phone", dialExchange)},
	} {
		t.Run(want, func(t *testing.T) {
			row.ID, row.Spec = "bad", dialSpec
			_, err := dialling(row).Build()
			assert.ErrorContains(t, err, `row "bad": `+want)
			assert.NotPanics(t, func() { _ = row.Guard() + row.Do.String() })
		})
	}
}

func TestValidationNamesThePart(t *testing.T) {
	phone := func(s *fsm.System) *fsm.Table { return s.Nodes[0].Tables[0] }
	property := func(p fsm.Property) func(*fsm.System) {
		p.Name = "p"
		return func(s *fsm.System) { s.Properties = []fsm.Property{p} }
	}
	link := func(l fsm.Link) func(*fsm.System) { return func(s *fsm.System) { s.Links = []fsm.Link{l} } }
	for want, spoil := range map[string]func(*fsm.System){
		`row "connect": duplicate ID`:                           func(s *fsm.System) { phone(s).Rows[0].ID = "connect" },
		`row "dial": has no clause and no assumption`:           func(s *fsm.System) { phone(s).Rows[0].Spec = fsm.Source{} },
		`table "phone": row 2 has no ID`:                        func(s *fsm.System) { phone(s).Rows[1].ID = "" },
		`table "phone": needs a Role`:                           func(s *fsm.System) { phone(s).Role = "" },
		`system: Losses is 2, but none of its Links is Lossy`:   func(s *fsm.System) { s.Losses = 2 },
		`Duplicates is 1, but none of its Links is Duplicating`: func(s *fsm.System) { s.Duplicates = 1 },
		`Reorders is 1, but none of its Links is Reordering`:    func(s *fsm.System) { s.Reorders = 1 },
		`table "phone": needs 1 to 32768 States`:                func(s *fsm.System) { phone(s).States = nil },
		`table "phone": lists "CALL" beside "CALL.WAITING"`:     func(s *fsm.System) { phone(s).States[0] = "CALL" },
		`table "phone": unknown state "WAIT"`:                   func(s *fsm.System) { phone(s).Waiting = fsm.States{"WAIT"} },
		`two tables are named "exchange"`:                       func(s *fsm.System) { phone(s).Name = "exchange" },
		`node phone has a nil table`:                            func(s *fsm.System) { s.Nodes[0].Tables[0] = nil },
		`node phone: needs a name of its own`:                   func(s *fsm.System) { s.Nodes[1].ID = "phone" },
		`node phone: tables "phone" and "exchange" have diff`:   func(s *fsm.System) { s.Nodes[0].Tables = append(s.Nodes[0].Tables, s.Nodes[1].Tables...) },
		`system: has no nodes`:                                  func(s *fsm.System) { s.Nodes = nil },
		`system: losses left: -1 is out of range`:               func(s *fsm.System) { s.Losses = -1 },
		`start of node phone: "CALL" has substates`:             func(s *fsm.System) { s.Nodes[0].In = fsm.States{"CALL"} },
		`start of node exchange: unknown state "IDLE"`:          func(s *fsm.System) { s.Nodes[1].In = fsm.States{"IDLE"} },
		`start of node phone: may only set variables`:           func(s *fsm.System) { s.Nodes[0].Init = dialCall.Send(dialExchange) },
		`start of node phone: takes tries out of its range`:     func(s *fsm.System) { s.Nodes[0].Init = dialTries.Copy(dialTries.Plus(3)) },
		`link from phone to fax: unknown node "fax"`:            link(fsm.Link{From: "phone", To: "fax"}),
		`link from phone to exchange: capacity 256 is not`:      link(fsm.Link{From: "phone", To: dialExchange, Capacity: 256}),
		`link from phone to exchange: may not test whether`:     link(fsm.Link{From: "phone", To: dialExchange, While: fsm.Quiescent}),
		`property "p": reads "busy" without At`:                 property(fsm.Property{Holds: dialBusy}),
		`property "p": tests state "UP" without At`:             property(fsm.Property{Holds: fsm.State("UP").Active()}),
		`property "p": has no condition`:                        property(fsm.Property{}),
		`property "p": has no valid kind`:                       property(fsm.Property{Takes: []string{"dial"}}),
		`property "p": unknown row "heer"; did you mean "hear"`: property(fsm.Property{Kind: fsm.Sometimes, Takes: []string{"heer"}}),
		`property "no-deadlock": needs a name of its own`:       func(s *fsm.System) { s.Properties = []fsm.Property{fsm.NoDeadlock(), fsm.NoDeadlock()} },
	} {
		t.Run(want, func(t *testing.T) {
			s := dialling()
			_, err := s.Build()
			require.NoError(t, err)
			spoil(&s)
			_, err = s.Build()
			assert.ErrorContains(t, err, want)
		})
	}
}

func TestValidationReportsEachFaultOnce(t *testing.T) {
	s := dialling(fsm.Row{ID: "a", Do: dialTries.Set(7), Spec: dialSpec}, fsm.Row{ID: "b", Do: dialTries.Set(8), Spec: dialSpec})
	s.Nodes = append(s.Nodes, fsm.Node{ID: "second phone", Tables: s.Nodes[0].Tables})
	_, err := s.Build()
	assert.EqualError(t, err, "row \"a\": value 7 is out of range (0 to 2)\nrow \"b\": value 8 is out of range (0 to 2)")
}

func TestValidationStopsAtTwentyFaults(t *testing.T) {
	var rows []fsm.Row
	for i := range 50 {
		rows = append(rows, fsm.Row{ID: fmt.Sprint(i)})
	}
	_, err := dialling(rows...).Build()
	require.Error(t, err)
	assert.Len(t, strings.Split(err.Error(), "\n"), 20)
}

func TestOnlyTheEnvironmentSeesEveryNode(t *testing.T) {
	row := fsm.Row{ID: "jam", May: true, If: fsm.All(fsm.Quiescent, dialTries.At("phone").Is(0)),
		Do: dialBusy.Set(true).At(dialExchange), Spec: fsm.Assume("lines jam")}
	world := &fsm.Table{Name: "world", Role: "world", States: fsm.States{"ON"}, Environment: true, Rows: []fsm.Row{row}}
	s := dialling()
	s.Nodes = append(s.Nodes, fsm.Node{ID: "world", Tables: []*fsm.Table{world}})
	_, err := s.Build()
	require.NoError(t, err)

	world.Rows[0].May = false // rest would then depend on itself
	_, err = s.Build()
	assert.EqualError(t, err, `row "jam": may not test whether the system is at rest`)

	world.Environment = false
	_, err = s.Build()
	assert.ErrorContains(t, err, `row "jam": reaches into node phone`)
}
