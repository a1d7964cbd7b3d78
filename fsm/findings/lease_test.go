package findings_test

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
)

// The tests use a lease protocol with faults planted in it. A client takes a lease, gives it
// back and takes it again. The server frees a lease only after a grace time, and tells a log.
const (
	client, server, log, user fsm.NodeID   = "Client", "Server", "Log", "User"
	rfc                       fsm.Document = "RFC"

	idle, asking, holding fsm.State = "IDLE", "ASKING", "HOLDING"
	free, leased          fsm.State = "FREE", "LEASED"
)

var (
	request, grant = fsm.NewMessage("Request"), fsm.NewMessage("Grant")
	release, note  = fsm.NewMessage("Release"), fsm.NewMessage("Note")
	want, done     = fsm.NewSignal("want"), fsm.NewSignal("done")
	grace          = fsm.NewTimer("server", "grace timer", time.Second, fsm.Slow)
	renewal        = fsm.NewTimer("client", "renewal timer", time.Hour, fsm.Periodic)
	uses           = fsm.UpTo(2).Var("user", "uses")
	overloaded     = fsm.Bool.Var("server", "overloaded")

	clientTable = &fsm.Table{Name: "client", Role: "client", States: fsm.States{idle, asking, holding}, Waiting: fsm.States{asking}, Rows: []fsm.Row{
		{ID: "ask", From: idle, On: want, Do: request.Send(server), To: asking, Text: "asks for a lease", Spec: rfc.Clause("1")},
		{ID: "hold", From: asking, On: grant, To: holding, Text: "holds the lease", Spec: rfc.Clause("1")},
		{ID: "give-back", From: holding, On: done, Do: release.Send(server), To: idle, Text: "gives the lease back", Spec: rfc.Clause("2")},
	}}
	serverTable = &fsm.Table{Name: "server", Role: "server", States: fsm.States{free, leased}, Rows: []fsm.Row{
		{ID: "grant", On: request, If: fsm.Not(overloaded), Do: fsm.Do(grant.Send(client), note.Send(log)), To: leased, Text: "grants the lease", Spec: rfc.Clause("1")},
		{ID: "shed", On: request, If: overloaded, Text: "sheds load", Spec: rfc.Clause("1")},
		{ID: "released", From: leased, On: release, Do: grace.Start(), Text: "waits out the grace time", Spec: rfc.Clause("2")},
		{ID: "free", On: grace, To: free, Text: "frees the lease", Spec: rfc.Clause("3").Step("1").Assuming("Nothing is sent.")},
	}}
	logTable  = &fsm.Table{Name: "log", Role: "log", States: fsm.States{"OPEN"}}
	userTable = &fsm.Table{Name: "user", Role: "user", States: fsm.States{"THERE"}, Environment: true, Rows: []fsm.Row{
		{ID: "wants", May: true, If: fsm.All(uses.Below(2), idle.Active().At(client)), Do: fsm.Do(uses.Inc(), want.Raise().At(client)),
			Text: "the user wants the lease", Spec: fsm.Assume("Users do.")},
		{ID: "is-done", May: true, If: holding.Active().At(client), Do: done.Raise().At(client), Text: "the user is done", Spec: fsm.Assume("Users are.")},
	}}

	backed = fsm.Property{Name: "backed", Kind: fsm.AtRest, When: holding.Active().At(client), Holds: leased.Active().At(server),
		Severity: fsm.High, Text: "A lease that is held is on record.", Failure: "The server forgets a lease", Harm: "It can be given twice.", Spec: rfc.Clause("4")}
	reclaimed = fsm.Property{Name: "reclaimed", Kind: fsm.AtRest, When: idle.Active().At(client), Holds: free.Active().At(server),
		Severity: fsm.Low, Failure: "A lease stays taken"}
	twice = fsm.Property{Name: "held-twice", Kind: fsm.Sometimes, Holds: fsm.All(uses.Is(2).At(user), holding.Active().At(client))}

	stopGrace = fsm.Amendment{Name: "stop-grace", Text: "A grant stops the grace timer.", Changes: []fsm.Change{fsm.Extend(grace.Stop(), "grant")}}
	// onlyOnce avoids the fault by never reaching the situation.
	onlyOnce = fsm.Amendment{Name: "only-once", Changes: []fsm.Change{fsm.Restrict(uses.Below(1), "wants")}}
	renew    = fsm.Amendment{Name: "renew", Changes: []fsm.Change{fsm.Extend(renewal.Start(), "hold"), fsm.Add(clientTable,
		fsm.Row{ID: "renew", From: holding, On: renewal, Do: request.Send(server), To: asking, Spec: rfc.Clause("5")})}}

	graceReading = fsm.Reading{Name: "grace", Question: "Does a grant stop the timer?", Spec: rfc.Clause("3"),
		Options: []fsm.Amendment{{Name: "runs"}, {Name: "stops", Changes: stopGrace.Changes}}}
	// sheddingReading bears only on a row that never applies.
	sheddingReading = fsm.Reading{Name: "shedding", Options: []fsm.Amendment{{Name: "silent"},
		{Name: "logged", Changes: []fsm.Change{fsm.Extend(note.Send(log), "shed")}}}}
)

// lease returns the protocol as a subject, after some changes to its system.
func lease(name string, changes ...func(*fsm.System)) findings.Subject {
	s := fsm.System{
		Name: name, Edition: fsm.Amendment{Name: "first"}, Bounds: []string{"uses=2"},
		Nodes: []fsm.Node{{ID: client, Tables: []*fsm.Table{clientTable}}, {ID: server, Tables: []*fsm.Table{serverTable}},
			{ID: log, Tables: []*fsm.Table{logTable}}, {ID: user, Tables: []*fsm.Table{userTable}}},
		Links:      []fsm.Link{{From: client, To: server, Lossy: true}},
		Properties: []fsm.Property{backed, reclaimed, fsm.NoDeadlock(), twice},
	}
	for _, change := range changes {
		change(&s)
	}
	return findings.Subject{Scenario: name, System: s, Command: []string{"tool", "check", name}, Repairs: []fsm.Amendment{onlyOnce, renew, stopGrace}}
}

func lossy(s *fsm.System) { s.Losses = 1 }

func reading(rs ...fsm.Reading) func(*fsm.System) { return func(s *fsm.System) { s.Readings = rs } }

func amended(as ...fsm.Amendment) func(*fsm.System) { return func(s *fsm.System) { s.Amendments = as } }

func change(name string, changes ...fsm.Change) fsm.Amendment {
	return fsm.Amendment{Name: name, Changes: changes}
}
