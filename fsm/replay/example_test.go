package replay_test

import (
	"fmt"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/replay"
)

// A client asks up to three times, ten seconds apart. It thanks for an answer, and asks no more after a refusal.
var (
	manual = fsm.Document("manual")
	kind   = fsm.Enum("small", "large").Field("kind")
	ask    = fsm.NewMessage("ask", kind)
	answer = fsm.NewMessage("answer")
	refuse = fsm.NewMessage("refuse")
	thank  = fsm.NewMessage("thank")
	poll   = fsm.NewMessage("poll")
	log    = fsm.NewMessage("log")
	logged = fsm.NewMessage("logged")
	need   = fsm.NewSignal("need")
	retry  = fsm.NewTimer("client", "retry", 10*time.Second, fsm.Slow)
	tries  = fsm.UpTo(2).Var("client", "tries")
	large  = fsm.Bool.Var("client", "large")

	request = fsm.Do(retry.Start(),
		fsm.When(large, ask.Send(fsm.NodeID("server"), kind.With("large"))),
		fsm.When(fsm.Not(large), ask.Send(fsm.NodeID("server"), kind.With("small"))))

	client = &fsm.Table{Name: "client", Role: "client", States: fsm.States{"IDLE", "ASKING", "LOGGING", "STOPPED"}, Rows: []fsm.Row{
		{ID: "ask", From: fsm.State("IDLE"), On: need, Do: fsm.Do(tries.Reset(), request), To: "ASKING", Spec: manual.Clause("1")},
		{ID: "retry", From: fsm.State("ASKING"), On: retry, If: tries.Below(2), Do: fsm.Do(tries.Inc(), request), Spec: manual.Clause("2")},
		{ID: "give-up", From: fsm.State("ASKING"), On: retry, If: tries.Is(2), To: "STOPPED", Spec: manual.Clause("3")},
		{ID: "answered", From: fsm.State("ASKING"), On: answer, Do: fsm.Do(retry.Stop(), log.Send(fsm.NodeID("store"))), To: "LOGGING", Spec: manual.Clause("4")},
		{ID: "thank", From: fsm.State("LOGGING"), On: logged, Do: thank.Send(fsm.NodeID("server")), To: "IDLE", Spec: manual.Clause("5")},
		{ID: "refused", From: fsm.State("ASKING"), On: refuse, Do: retry.Stop(), To: "STOPPED", Text: "stops", Spec: manual.Clause("6")},
		{ID: "polled", From: fsm.State("IDLE"), On: poll, Do: thank.Send(fsm.NodeID("server")), Spec: manual.Clause("7")},
	}}
)

func asking() fsm.System {
	to := fsm.NodeID("client")
	peer := func(name string, sends ...fsm.Effect) fsm.Node {
		t := &fsm.Table{Name: name, Role: fsm.Role(name), States: fsm.States{"ON"}, Environment: name == "user"}
		for i, e := range sends {
			t.Rows = append(t.Rows, fsm.Row{ID: fmt.Sprint(name, i), May: true, Do: e, Spec: manual.Clause("8")})
		}
		return fsm.Node{ID: fsm.NodeID(name), Tables: []*fsm.Table{t}}
	}
	return fsm.System{Nodes: []fsm.Node{
		{ID: to, Tables: []*fsm.Table{client}},
		peer("server", answer.Send(to), refuse.Send(to), poll.Send(to)),
		peer("store", logged.Send(to)),
		peer("user", need.Raise().At(to)),
	}}
}

func Example() {
	judge, err := replay.New(replay.Options{Node: "client"}, asking())
	if err != nil {
		panic(err)
	}
	asks, _ := judge.Sent("ask", nil, "server")
	refusal, _ := judge.Received("refuse", nil, "server")

	run := judge.Follow(func(f replay.Finding) {
		e := f.Explain()
		fmt.Println(f.Kind, "at line", f.Place, "in", e.States[0].States, "by", e.After[0][0].Clauses)
	})
	run.Add(replay.Observation{Message: asks, Place: 1, Timed: true})
	run.Add(replay.Observation{Message: refusal, Place: 2, Timed: true, Time: time.Second})
	run.Add(replay.Observation{Message: asks, Place: 3, Timed: true, Time: time.Minute})
	run.End()
	// Output: deviation at line 3 in [STOPPED] by [manual 6]
}
