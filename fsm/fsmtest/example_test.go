package fsmtest_test

import (
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/fsmtest"
)

// echoServer is the code under test. It answers each Ping, but always with the number 0.
type echoServer struct{}

func (echoServer) Deliver(m fsmtest.Message) []fsmtest.Message {
	return []fsmtest.Message{{Name: "Pong", Peer: m.Peer, Fields: fsmtest.Values{"number": "0"}}}
}

func (echoServer) Expire(string) []fsmtest.Message                 { return nil }
func (echoServer) Signal(string, fsmtest.Values) []fsmtest.Message { return nil }
func (echoServer) Set(string, string)                              {}

// printer stands in for the *testing.T of a test.
type printer struct{}

func (printer) Helper()                           {}
func (printer) Logf(string, ...any)               {}
func (printer) Errorf(format string, args ...any) { fmt.Printf(format, args...) }
func (printer) FailNow()                          {}

// The tables are sound, but the code does not follow them.
func Example() {
	const spec fsm.Document = "ECHO"
	number := fsm.UpTo(1).Field("number")
	ping, pong := fsm.NewMessage("Ping", number), fsm.NewMessage("Pong", number)
	client := &fsm.Table{Name: "client", Role: "client", States: fsm.States{"IDLE", "WAITING", "DONE"}, Waiting: fsm.States{"WAITING"},
		Rows: []fsm.Row{
			{ID: "ask", From: fsm.State("IDLE"), Do: ping.Send(fsm.NodeID("Server"), number.With(1)), To: "WAITING", Spec: spec.Clause("1")},
			{ID: "hear", On: pong, If: number.Is(1), To: "DONE", Spec: spec.Clause("3")},
		}}
	server := &fsm.Table{Name: "server", Role: "server", States: fsm.States{"UP"},
		Rows: []fsm.Row{{ID: "answer", On: ping, Do: pong.Send(fsm.Sender, number.Echo()), Spec: spec.Clause("2")}}}
	system := fsm.System{Name: "echo",
		Nodes:      []fsm.Node{{ID: "Client", Tables: []*fsm.Table{client}}, {ID: "Server", Tables: []*fsm.Table{server}}},
		Properties: []fsm.Property{fsm.NoDeadlock()},
	}

	var t printer
	fsmtest.RequireHolds(t, system)
	fsmtest.RequireConforms(t, system, "Server", func(fsmtest.Values) fsmtest.Adapter { return echoServer{} })
	// Output:
	// Server departs from its tables at step 1, in echo:
	//   1. receives Ping (number=1) from Client
	//        sends Pong to Client
	// By the tables it
	//        sends Pong (number=1) to Client [ECHO 2]
}
