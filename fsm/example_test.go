package fsm_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// A client asks a server once and waits. One lost message leaves it waiting for ever.
func Example() {
	const (
		idle    fsm.State = "IDLE"
		waiting fsm.State = "WAITING"
		served  fsm.State = "SERVED"
	)
	spec := fsm.Document("RFC 0")
	request, reply := fsm.NewMessage("Request"), fsm.NewMessage("Reply")
	client := &fsm.Table{Name: "client", Role: "client", States: fsm.States{idle, waiting, served}, Waiting: fsm.States{waiting},
		Rows: []fsm.Row{
			{ID: "ask", From: idle, Do: request.Send(fsm.NodeID("server")), To: waiting, Spec: spec.Clause("1")},
			{ID: "accept", From: waiting, On: reply, To: served, Spec: spec.Clause("3")},
		}}
	server := &fsm.Table{Name: "server", Role: "server", States: fsm.States{"UP"},
		Rows: []fsm.Row{{ID: "answer", On: request, Do: reply.Send(fsm.Sender), Spec: spec.Clause("2")}}}
	system := fsm.System{
		Nodes:      []fsm.Node{{ID: "client", Tables: []*fsm.Table{client}}, {ID: "server", Tables: []*fsm.Table{server}}},
		Links:      []fsm.Link{{From: "server", To: "client", Lossy: true}},
		Losses:     1,
		Properties: []fsm.Property{fsm.NoDeadlock()},
	}
	check := func() {
		result, err := fsm.Check(context.Background(), system, fsm.Options{})
		if err != nil {
			log.Fatal(err)
		}
		outcome := result.Properties[0]
		fmt.Println(outcome.Property.Name, outcome.Verdict)
		if outcome.Trace != nil {
			for _, step := range outcome.Trace.Steps {
				fmt.Printf("%d. %s: %s\n", step.Number, step.Node, step.Text)
			}
		}
	}
	check()

	// An amendment has the client ask again when a timer expires.
	retry := fsm.NewTimer("client", "retry", 0, fsm.Slow)
	system.Amendments = []fsm.Amendment{{Name: "retry", Changes: []fsm.Change{
		fsm.Extend(retry.Start(), "ask"),
		fsm.Extend(retry.Stop(), "accept"),
		fsm.Add(client, fsm.Row{ID: "again", From: waiting, On: retry, To: idle, Spec: fsm.Assume("A client does not give up.")}),
	}}}
	check()
	// Output:
	// no-deadlock violated
	// 1. client: ask
	// 2. server: answer
	// 3. client: Reply from server to client is lost
	// no-deadlock holds
}
