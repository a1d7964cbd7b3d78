package main

import (
	"fmt"

	"github.com/gmmcheck/gmmcheck/fsm"
)

const (
	initial   fsm.State = "INIT"
	working   fsm.State = "WORKING"
	prepared  fsm.State = "PREPARED"
	committed fsm.State = "COMMITTED"
	aborted   fsm.State = "ABORTED"
)

// As in Lamport's TwoPhase, a message stays in a set once it is sent, so each is a shared flag.
var (
	commitSent = fsm.Bool.Var(fsm.Shared, "Commit sent")
	abortSent  = fsm.Bool.Var(fsm.Shared, "Abort sent")
	spec       = fsm.Source{Assumption: "Lamport's TwoPhase"}
)

// twoPhase is a transaction manager and n resource managers.
func twoPhase(n int) fsm.System {
	tm := &fsm.Table{Name: "tm", Role: "TM", States: fsm.States{initial, committed, aborted}}
	system := fsm.System{Name: "two-phase commit", Nodes: []fsm.Node{{ID: "TM", Tables: []*fsm.Table{tm}}}}
	var allPrepared, someCommitted, someAborted []fsm.Cond
	for i := range n {
		name := fmt.Sprint("rm", i+1)
		id := fsm.NodeID(name)
		sent, heard := fsm.Bool.Var(fsm.Shared, "Prepared sent by "+name), fsm.Bool.Var("TM", name+" prepared")
		system.Nodes = append(system.Nodes, fsm.Node{ID: id, Tables: []*fsm.Table{resourceManager(name, sent)}})
		tm.Rows = append(tm.Rows, fsm.Row{ID: "tm-hears-" + name, From: initial, If: sent, Do: heard.Set(true), May: true, Spec: spec})
		allPrepared = append(allPrepared, heard)
		someCommitted = append(someCommitted, committed.Active().At(id))
		someAborted = append(someAborted, aborted.Active().At(id))
	}
	tm.Rows = append(tm.Rows,
		fsm.Row{ID: "tm-commits", From: initial, If: fsm.All(allPrepared...), Do: commitSent.Set(true), To: committed, May: true, Spec: spec},
		fsm.Row{ID: "tm-aborts", From: initial, Do: abortSent.Set(true), To: aborted, May: true, Spec: spec},
	)
	system.Properties = []fsm.Property{{
		Name: "consistent", Text: "No resource manager commits while another aborts.",
		Holds: fsm.Not(fsm.All(fsm.Any(someCommitted...), fsm.Any(someAborted...))),
	}}
	return system
}

func resourceManager(name string, preparedSent fsm.Var[bool]) *fsm.Table {
	return &fsm.Table{Name: name, Role: "RM", States: fsm.States{working, prepared, committed, aborted}, Rows: []fsm.Row{
		{ID: name + "-prepares", From: working, Do: preparedSent.Set(true), To: prepared, May: true, Spec: spec},
		{ID: name + "-chooses-to-abort", From: working, To: aborted, May: true, Spec: spec},
		{ID: name + "-hears-commit", If: commitSent, To: committed, May: true, Spec: spec},
		{ID: name + "-hears-abort", If: abortSent, To: aborted, May: true, Spec: spec},
	}}
}
