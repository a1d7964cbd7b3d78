// Package hlr has the tables of the HLR: one for the SGSNs and one for the VLRs.
package hlr

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Role is the HLR's role.
const Role fsm.Role = "HLR"

// The states of the table for SGSNs.
const (
	Idle       fsm.State = "IDLE"
	Cancelling fsm.State = "CANCELLING"
	Inserting  fsm.State = "INSERTING"
)

// The variables.
var (
	SGSN = fsm.Nodes.Var(Role, "SGSN number")
	Data = msg.Versions.Var(Role, "subscription data")
	// Refuses makes the HLR reject each Update Location of an SGSN. Only the environment sets it.
	Refuses = fsm.Bool.Var(Role, "refuses")

	oldSGSN     = fsm.Nodes.Var(Role, "old SGSN")
	transaction = msg.Transactions.Var(Role, "transaction")
)

// Guard limits the wait for an SGSN. No core text provides it.
var Guard = fsm.NewTimer(Role, "guard timer", 5*time.Second, fsm.Slow)

var (
	cancel = fsm.NewSignal("cancel the old SGSN")
	insert = fsm.NewSignal("insert the data")

	fromSGSN = fsm.Sender.Is(msg.SGSNs()...).Named("it is from an SGSN")
	tag      = msg.Transaction.From(transaction)
	done     = fsm.Do(Guard.Stop(), oldSGSN.Reset(), transaction.Reset()).Named("end the dialogue")
	confirm  = fsm.Do(msg.UpdateLocationAck.Send(SGSN, tag), done)
	hasOld   = fsm.All(oldSGSN.IsNot(fsm.NoNode), oldSGSN.Ne(SGSN)).Named("another SGSN was on record")
	answers  = fsm.All(fsm.Sender.Eq(SGSN), msg.Transaction.Eq(transaction), msg.Changed.Is(msg.None)).Named("it answers this dialogue")

	noGuard = fsm.Assume("No core text limits the wait for a core node. The HLR gives up, and keeps its record as it is.")
	late    = fsm.Assume("MAP discards an answer that belongs to no dialogue in progress.")
)

// Table is the HLR's table for SGSNs.
var Table = &fsm.Table{
	Name: "hlr", Title: "HLR: GPRS location", Role: Role,
	States:  fsm.States{Idle, Cancelling, Inserting},
	Waiting: fsm.States{Cancelling, Inserting},
	Rows:    slices.Concat(location, unanswered),
}

var location = fsm.Procedure("update location", []fsm.Row{
	{
		ID: "hlr-update-location", On: msg.UpdateLocation, If: fsm.All(fromSGSN, fsm.Not(Refuses)),
		Do:   fsm.Do(oldSGSN.Copy(SGSN), SGSN.Copy(fsm.Sender), transaction.Copy(msg.Transaction), cancel.Raise()),
		Text: "records the new SGSN",
		Spec: spec.Inter("7").And(spec.Attach("6a")).Assuming("A new Update Location takes the place of one in progress. The HLR changes its record on receipt."),
	}, {
		ID: "hlr-refuse", On: msg.UpdateLocation, If: fsm.All(fromSGSN, Refuses),
		Do:   msg.UpdateLocationAck.Send(fsm.Sender, msg.Outcome.With(msg.Refused), msg.Transaction.Echo()),
		Text: "rejects the Update Location",
		Spec: spec.Attach("6f"),
	}, {
		ID: "hlr-cancel", On: cancel, If: hasOld, Do: fsm.Do(msg.CancelLocation.Send(oldSGSN), Guard.Start()), To: Cancelling,
		Text: "cancels the old SGSN",
		Spec: spec.Inter("8").And(spec.Attach("6b")),
	}, {
		ID: "hlr-no-old-sgsn", On: cancel, If: fsm.Not(hasOld), Do: insert.Raise(),
		Text: "has no other SGSN to cancel",
		Spec: spec.Inter("8").And(spec.Attach("6b")).Assuming("With no SGSN on record, or with the sender on record, nobody is cancelled."),
	}, {
		ID: "hlr-cancelled", From: Cancelling, On: msg.CancelLocationAck, If: fsm.Sender.Eq(oldSGSN), Do: insert.Raise(),
		Text: "has the old SGSN's acknowledgement",
		Spec: spec.Inter("8").And(spec.Attach("6c")).Assuming("The HLR waits for the Cancel Location Ack before it sends the data."),
	}, {
		ID: "hlr-insert", On: insert,
		Do: fsm.Do(oldSGSN.Reset(), msg.InsertData.Send(SGSN, msg.Subscription.From(Data), tag), Guard.Start()), To: Inserting,
		Text: "sends the subscription data",
		Spec: spec.Inter("9").And(spec.Attach("6d")),
	}, {
		ID: "hlr-inserted", From: Inserting, On: msg.InsertDataAck, If: answers, Do: confirm, To: Idle,
		Text: "acknowledges the Update Location",
		Spec: spec.Inter("10").And(spec.Attach("6f")),
	},
}...)

var unanswered = fsm.Procedure("unanswered requests", []fsm.Row{
	{
		ID: "hlr-give-up-cancel", From: Cancelling, On: Guard, Do: insert.Raise(),
		Text: "goes on without the old SGSN's acknowledgement",
		Spec: fsm.Assume("No core text limits the wait for a core node. The HLR gives up on the old SGSN, and serves the new."),
	}, {
		ID: "hlr-give-up", On: Guard, Do: done, To: Idle,
		Text: "gives up waiting for the SGSN",
		Spec: noGuard,
	}, {
		ID: "hlr-late-cancel-ack", On: msg.CancelLocationAck, Otherwise: true,
		Text: "discards an answer that belongs to no dialogue in progress",
		Spec: late,
	}, {
		ID: "hlr-late-insert-ack", On: msg.InsertDataAck, Otherwise: true,
		Text: "discards an answer that belongs to no dialogue in progress",
		Spec: late,
	},
}...)

// WaitForEver is the HLR's part of a reading in which no core node gives up on a request.
func WaitForEver() fsm.Change {
	wait := func(id string, from fsm.Origin, timer *fsm.Timer) fsm.Row {
		return fsm.Row{ID: id, From: from, On: timer, Text: "goes on waiting", Spec: fsm.Assume("No core text limits the wait for a core node.")}
	}
	return fsm.Replace(wait("hlr-give-up", nil, Guard), wait("hlr-give-up-cancel", Cancelling, Guard), wait("hlr-cs-give-up", nil, csGuard))
}
