// Package login is a small protocol for the tests of fsmtest and vectors: a client that
// logs in over a lossy link, retries twice, and may or may not say thank you.
package login

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// The nodes.
const (
	Client fsm.NodeID = "Client"
	Server fsm.NodeID = "Server"
	User   fsm.NodeID = "User"
)

// The states of the client.
const (
	Out    fsm.State = "OUT"
	Asking fsm.State = "ASKING"
	In     fsm.State = "IN"
)

const rfc fsm.Document = "LOGIN"

var (
	accounts = fsm.Enum("guest", "admin")
	account  = accounts.Field("account")
	chosen   = accounts.Var("client", "chosen")
	retries  = fsm.UpTo(2).Var("client", "retries")
	retry    = fsm.NewTimer("client", "retry", time.Second, fsm.Slow)
	open     = fsm.Bool.Var("server", "open")
	presses  = fsm.UpTo(9).Var("user", "presses")

	press   = fsm.NewSignal("press")
	request = fsm.NewMessage("Request", account)
	grant   = fsm.NewMessage("Grant")
	thanks  = fsm.NewMessage("Thanks")
	bye     = fsm.NewMessage("Bye")

	ask = fsm.Do(request.Send(Server, account.From(chosen)), retry.Start())
)

var client = &fsm.Table{Name: "client", Role: "client", States: fsm.States{Out, Asking, In}, Waiting: fsm.States{Asking}, Rows: []fsm.Row{
	{ID: "ask", From: Out, On: press, Do: fsm.Do(retries.Reset(), ask), To: Asking, Spec: rfc.Clause("1")},
	{ID: "busy", From: Asking, On: press, Spec: rfc.Clause("1")},
	{ID: "ask-again", From: Asking, On: retry, If: retries.Below(2), Do: fsm.Do(retries.Inc(), ask), Spec: rfc.Clause("2")},
	{ID: "give-up", From: Asking, On: retry, If: retries.Is(2), To: Out, Spec: rfc.Clause("3")},
	{ID: "enter", From: Asking, On: grant, May: true, Do: retry.Stop(), To: In, Spec: rfc.Clause("4")},
	{ID: "enter-politely", From: Asking, On: grant, May: true, Do: fsm.Do(retry.Stop(), thanks.Send(Server)), To: In, Spec: rfc.Clause("4")},
	{ID: "distrust", From: Asking, On: grant, May: true, Do: retry.Stop(), To: Out, Spec: rfc.Clause("4")},
	{ID: "leave", From: In, On: press, Do: bye.Send(Server), To: Out, Spec: rfc.Clause("5")},
	{ID: "never", From: In, On: retry, Spec: fsm.Assume("The timer cannot run here.")},
}}

var server = &fsm.Table{Name: "server", Role: "server", States: fsm.States{"UP"}, Rows: []fsm.Row{
	{ID: "grant", On: request, Do: fsm.Do(open.Set(true), grant.Send(fsm.Sender)), Spec: rfc.Clause("6")},
	{ID: "nod", On: thanks, Spec: rfc.Clause("6")},
	{ID: "close", On: bye, Do: open.Reset(), Spec: rfc.Clause("7")},
}}

// System returns the protocol with a user who presses the button up to the given number of times, at most 9.
func System(times, losses int) fsm.System {
	user := &fsm.Table{Name: "user", Role: "user", Environment: true, States: fsm.States{"THERE"}, Rows: []fsm.Row{
		{ID: "press", May: true, If: presses.Below(times), Do: fsm.Do(presses.Inc(), press.Raise().At(Client)),
			Text: "the user presses the button", Spec: fsm.Assume("Users do.")},
		{ID: "switch", May: true, If: chosen.At(Client).Is("guest"), Do: chosen.Set("admin").At(Client),
			Text: "the user picks another account", Spec: fsm.Assume("Users do.")},
	}}
	return fsm.System{
		Name:   "login",
		Nodes:  []fsm.Node{{ID: Client, Tables: []*fsm.Table{client}}, {ID: Server, Tables: []*fsm.Table{server}}, {ID: User, Tables: []*fsm.Table{user}}},
		Links:  []fsm.Link{{From: Client, To: Server, Lossy: true, Capacity: 30}, {From: Server, To: Client, Capacity: 30}},
		Losses: losses,
		Readings: []fsm.Reading{{Name: "farewell", Options: []fsm.Amendment{
			{Name: "once"}, {Name: "twice", Changes: []fsm.Change{fsm.Extend(bye.Send(Server), "leave")}},
		}}},
		Properties: []fsm.Property{
			fsm.NoDeadlock(),
			{Name: "open-when-in", Kind: fsm.AtRest, When: In.Active().At(Client), Holds: open.At(Server)},
			{Name: "answered", Kind: fsm.Eventually, When: Asking.Active().At(Client), Holds: open.At(Server)},
			{Name: "never-tired", Kind: fsm.Always, Holds: retries.At(Client).Below(2)},
			{Name: "gives-up", Kind: fsm.Sometimes, Takes: []string{"give-up"}},
		},
	}
}
