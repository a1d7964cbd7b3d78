package findings_test

import (
	"context"
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
)

func ExampleSurvey() {
	const text fsm.Document = "Ping"
	ping, pong := fsm.NewMessage("Ping"), fsm.NewMessage("Pong")
	asker := &fsm.Table{Name: "asker", Role: "asker", States: fsm.States{"READY", "WAITING", "DONE"}, Waiting: fsm.States{"WAITING"}, Rows: []fsm.Row{
		{ID: "ask", From: fsm.State("READY"), Do: ping.Send(fsm.NodeID("B")), To: "WAITING", Spec: text.Clause("1")},
		{ID: "hear", From: fsm.State("WAITING"), On: pong, To: "DONE", Spec: text.Clause("3")},
	}}
	answerer := &fsm.Table{Name: "answerer", Role: "answerer", States: fsm.States{"UP"}, Rows: []fsm.Row{
		{ID: "answer", On: ping, Do: pong.Send(fsm.Sender), Spec: text.Clause("2")},
	}}
	system := fsm.System{
		Nodes: []fsm.Node{{ID: "A", Tables: []*fsm.Table{asker}}, {ID: "B", Tables: []*fsm.Table{answerer}}},
		Links: []fsm.Link{{From: "B", To: "A", Lossy: true}}, Losses: 1,
		Properties: []fsm.Property{fsm.NoDeadlock()},
	}

	report, err := findings.Survey(context.Background(), []findings.Subject{{Scenario: "one-ping", System: system}}, findings.Options{})
	if err != nil {
		panic(err)
	}
	for _, f := range report.Findings {
		fmt.Printf("%s: %s. %s\n", f.ID, f.Title, f.Aftermath)
	}
	// Output: defect-lost-pong: A machine waits for ever when Pong is lost. No timer runs that could put it right.
}
