package hlr

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The states of the table for VLRs.
const (
	csIdle       fsm.State = "CS-IDLE"
	csCancelling fsm.State = "CS-CANCELLING"
	csInserting  fsm.State = "CS-INSERTING"
)

// VLR is the VLR on record.
var VLR = fsm.Nodes.Var(Role, "VLR number")

var (
	csGuard = fsm.NewTimer(Role, "CS guard timer", 5*time.Second, fsm.Slow)

	fromVLR  = fsm.Sender.Is(msg.VLRs()...).Named("it is from a VLR")
	otherVLR = fsm.All(VLR.IsNot(fsm.NoNode), VLR.Ne(fsm.Sender)).Named("another VLR is on record")
	csInsert = fsm.Do(msg.InsertData.Send(VLR), csGuard.Start())
)

// CSTable is the HLR's table for VLRs.
var CSTable = &fsm.Table{
	Name: "hlr-cs", Title: "HLR: CS location", Role: Role,
	States:  fsm.States{csIdle, csCancelling, csInserting},
	Waiting: fsm.States{csCancelling, csInserting},
	Rows: fsm.Procedure("update location", []fsm.Row{
		{
			ID: "hlr-cs-update-location", On: msg.UpdateLocation, If: fsm.All(fromVLR, otherVLR),
			Do: fsm.Do(msg.CancelLocation.Send(VLR), VLR.Copy(fsm.Sender), csGuard.Start()), To: csCancelling,
			Text: "records the new VLR and cancels the old",
			Spec: spec.CombinedInter("12b").And(spec.CombinedIntra("4b"), spec.Attach("7c")),
		}, {
			ID: "hlr-cs-first-location", On: msg.UpdateLocation, If: fsm.All(fromVLR, fsm.Not(otherVLR)),
			Do: fsm.Do(VLR.Copy(fsm.Sender), csInsert), To: csInserting,
			Text: "records the VLR and sends it the subscriber data",
			Spec: spec.Attach("7e").Assuming("With no other VLR on record, nobody is cancelled."),
		}, {
			ID: "hlr-cs-cancelled", From: csCancelling, On: msg.CancelLocationAck, If: fsm.All(fromVLR, otherVLR), Do: csInsert, To: csInserting,
			Text: "sends the new VLR the subscriber data",
			Spec: spec.CombinedInter("12d").And(spec.CombinedIntra("4d"), spec.Attach("7e")),
		}, {
			ID: "hlr-cs-inserted", From: csInserting, On: msg.InsertDataAck, If: fsm.Sender.Eq(VLR),
			Do: fsm.Do(msg.UpdateLocationAck.Send(VLR), csGuard.Stop()), To: csIdle,
			Text: "acknowledges the VLR's Update Location",
			Spec: spec.CombinedInter("12f").And(spec.CombinedIntra("4f"), spec.Attach("7g")),
		}, {
			ID: "hlr-cs-give-up", On: csGuard, To: csIdle,
			Text: "gives up waiting for the VLR",
			Spec: noGuard,
		},
	}...),
}
