// Package vlr is the table of an MSC/VLR. The texts give its part of the combined
// procedures; what they leave to TS 29.018 and TS 29.002 is assumed.
package vlr

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Role is the role of each VLR.
const Role fsm.Role = "VLR"

// The states: whether the HLR has confirmed the subscriber data.
const (
	NotConfirmed fsm.State = "NOT-CONFIRMED"
	Updating     fsm.State = "UPDATING-HLR"
	Confirmed    fsm.State = "CONFIRMED"
)

// The variables. Only the environment sets LAI and the refusals.
var (
	// SGSN is the Gs association.
	SGSN     = fsm.Nodes.Var(Role, "SGSN number")
	Attached = fsm.Bool.Var(Role, "IMSI attached")
	LAI      = msg.LAs.Var(Role, "LAI")
	// RefusesGs and RefusesMM make the VLR reject updates through the SGSN, and straight from the MS, with Refusal.
	RefusesGs = fsm.Bool.Var(Role, "refuses the SGSN")
	RefusesMM = fsm.Bool.Var(Role, "refuses the MS")
	Refusal   = msg.Reasons.Var(Role, "reject cause")

	asker       = fsm.Nodes.Var(Role, "asked by")
	transaction = msg.Transactions.Var(Role, "transaction")
	guard       = fsm.NewTimer(Role, "guard timer", 8*time.Second, fsm.Slow)
)

var (
	locate = fsm.NewSignal("locate the MS")
	accept = fsm.NewSignal("accept the update", msg.TMSI)

	answered = fsm.Do(asker.Reset(), transaction.Reset())
	gs       = fsm.Assume("TS 29.018 is not at hand.")
)

// Table is the VLR's table.
var Table = &fsm.Table{
	Name: "vlr", Title: "MSC/VLR", Role: Role,
	States:  fsm.States{NotConfirmed, Updating, Confirmed},
	Waiting: fsm.States{Updating},
	Rows:    slices.Concat(updates, withHLR, detaches),
}

var updates = fsm.Procedure("location update", []fsm.Row{
	{
		ID: "vlr-gs-update", On: msg.GsUpdateRequest, If: fsm.Not(RefusesGs),
		Do:   fsm.Do(SGSN.Copy(fsm.Sender), asker.Copy(fsm.Sender), transaction.Copy(msg.Transaction), locate.Raise()),
		Text: "stores the SGSN's number as its association",
		Spec: spec.CombinedInter("11").And(spec.CombinedIntra("3"), spec.Attach("7a")).Assuming("A new request takes the place of one in progress."),
	}, {
		ID: "vlr-gs-reject", On: msg.GsUpdateRequest, If: RefusesGs,
		Do:   fsm.Do(SGSN.Reset(), msg.GsUpdateReject.Send(fsm.Sender, msg.Cause.From(Refusal), msg.Transaction.Echo())),
		Text: "rejects the location update",
		Spec: spec.CombinedInter(spec.Closing).And(spec.CombinedIntra(spec.Closing)).
			Assuming("The reject is a message of its own, and ends the association."),
	}, {
		ID: "vlr-mm-update", On: msg.LURequest, If: fsm.Not(RefusesMM),
		Do:   fsm.Do(SGSN.Reset(), asker.Copy(fsm.Sender), transaction.Reset(), locate.Raise()),
		Text: "takes the MS's own location update, which ends any association",
		Spec: spec.L3s("4.4.4.1", "4.7.1.6.1").Assuming("The VLR does drop the association."),
	}, {
		ID: "vlr-mm-reject", On: msg.LURequest, If: RefusesMM, Do: msg.LUReject.Send(msg.MS, msg.Cause.From(Refusal)),
		Text: "rejects the MS's location update",
		Spec: spec.L3("4.4.4.7"),
	}, {
		ID: "vlr-known", From: Confirmed, On: locate, Do: accept.Raise(),
		Text: "has confirmed data, and need not ask the HLR",
		Spec: spec.CombinedInter("13").And(spec.CombinedIntra("5")).Assuming("A VLR that has not changed allocates no TMSI."),
	}, {
		ID: "vlr-accept-gs", On: accept, If: asker.IsNot(msg.MS),
		Do:   fsm.Do(Attached.Set(true), msg.GsUpdateAccept.Send(asker, msg.TMSI.Echo(), msg.Transaction.From(transaction)), answered),
		Text: "accepts the location update",
		Spec: spec.CombinedInter("13").And(spec.CombinedIntra("5"), spec.Attach("7h")),
	}, {
		ID: "vlr-accept-mm", On: accept, If: asker.Is(msg.MS),
		Do:   fsm.Do(Attached.Set(true), msg.LUAccept.Send(msg.MS, msg.LAI.From(LAI), msg.TMSI.Echo()), answered),
		Text: "accepts the MS's location update",
		Spec: spec.L3("4.4.4.6"),
	}, {
		ID: "vlr-tmsi-confirmed", On: msg.TMSIComplete,
		Text: "holds the new TMSI as valid",
		Spec: spec.CombinedInter("16").And(spec.CombinedIntra("8"), spec.Attach("10"), spec.L3("4.4.4.6")),
	},
}...)

var withHLR = fsm.Procedure("with the HLR", []fsm.Row{
	{
		ID: "vlr-update-location", From: fsm.States{NotConfirmed, Updating}, On: locate,
		Do: fsm.Do(fsm.When(fsm.Not(guard.Running()), msg.UpdateLocation.Send(msg.HLR), guard.Start())), To: Updating,
		Text: "informs the HLR",
		Spec: spec.CombinedInter("12a").And(spec.CombinedIntra("4a"), spec.Attach("7b")),
	}, {
		ID: "vlr-data-inserted", On: msg.InsertData, Do: msg.InsertDataAck.Send(msg.HLR),
		Text: "stores the subscriber data",
		Spec: spec.CombinedInter("12e").And(spec.CombinedIntra("4e"), spec.Attach("7f")),
	}, {
		ID: "vlr-confirmed", From: Updating, On: msg.UpdateLocationAck, Do: fsm.Do(guard.Stop(), accept.Raise(msg.TMSI.With(true))), To: Confirmed,
		Text: "has its data confirmed, and allocates a TMSI",
		Spec: spec.CombinedInter("12f", "13").And(spec.CombinedIntra("4f"), spec.Attach("7g")),
	}, {
		ID: "vlr-late-ack", On: msg.UpdateLocationAck, Otherwise: true,
		Text: "discards an answer that belongs to no dialogue in progress",
		Spec: fsm.Assume("MAP discards an answer that belongs to no dialogue in progress."),
	}, {
		ID: "vlr-cancelled", From: fsm.States{NotConfirmed, Confirmed}, On: msg.CancelLocation,
		Do: fsm.Do(SGSN.Reset(), Attached.Reset(), msg.CancelLocationAck.Send(msg.HLR)), To: NotConfirmed,
		Text: "deletes its data",
		Spec: spec.CombinedInter("12c").And(spec.CombinedIntra("4c"), spec.Attach("7d")),
	}, {
		ID: "vlr-cancelled-while-updating", From: Updating, On: msg.CancelLocation, Do: msg.CancelLocationAck.Send(msg.HLR),
		Text: "has no confirmed data to delete",
		Spec: spec.CombinedInter("12c").Assuming("Its own Update Location goes on."),
	}, {
		ID: "vlr-give-up", From: Updating, On: guard, Do: fsm.Do(SGSN.Reset(), answered), To: NotConfirmed,
		Text: "gives up waiting for the HLR",
		Spec: fsm.Assume("No core text limits the wait for a core node."),
	},
}...)

var detaches = fsm.Procedure("detach", []fsm.Row{
	{
		ID: "vlr-imsi-detach", On: msg.IMSIDetach, Do: fsm.Do(SGSN.Reset(), Attached.Reset()),
		Text: "marks the MS as detached for CS",
		Spec: spec.L3("4.7.4.1.3").And(gs),
	}, {
		ID: "vlr-gprs-detach", On: msg.GPRSDetach, Do: fsm.When(fsm.Sender.Eq(SGSN), SGSN.Reset()),
		Text: "ends its association with that SGSN",
		Spec: gs,
	},
}...)
