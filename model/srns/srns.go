// Package srns is the table of the old SRNS in a UMTS routeing area update (TS 23.060 6.9.2.1).
package srns

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Role is the SRNS's role.
const Role fsm.Role = "SRNS"

// The states.
const (
	Released   fsm.State = "RELEASED"
	Serving    fsm.State = "SERVING"
	Buffering  fsm.State = "BUFFERING"
	Forwarding fsm.State = "FORWARDING"
	Releasing  fsm.State = "RELEASING"
)

var (
	// HasPDU says that N-PDU 1 is in the SRNS and has not reached the MS.
	HasPDU = fsm.Bool.Var(Role, "holds N-PDU 1")
	// Timer is the data-forwarding timer. The text gives no value, and nothing rests on its outlasting a message.
	Timer = fsm.NewTimer(Role, "data-forwarding timer", 0, fsm.Racing)

	sgsn    = fsm.Nodes.Var(Role, "SGSN")
	release = fsm.Do(msg.IuReleaseComplete.Send(sgsn), sgsn.Reset(), HasPDU.Reset())
)

// Table is the SRNS's table.
var Table = &fsm.Table{
	Name: "srns", Title: "Old SRNS", Role: Role,
	States:  fsm.States{Released, Serving, Buffering, Forwarding, Releasing},
	Waiting: fsm.States{Buffering, Releasing},
	Rows: fsm.Procedure("routeing area update", []fsm.Row{
		{
			ID: "srns-context", From: Serving, On: msg.SRNSContextRequest, Do: msg.SRNSContextResponse.Send(fsm.Sender), To: Buffering,
			Text: "stops sending to the MS, and gives its sequence numbers",
			Spec: spec.UMTSUpdate("2a"),
		}, {
			ID: "srns-forward", From: Buffering, On: msg.DataForwardCommand,
			Do: fsm.Do(Timer.Start(), fsm.When(HasPDU, msg.NPDU.Send(fsm.Sender, msg.PDU.With(1)), HasPDU.Reset())), To: Forwarding,
			Text: "starts the data-forwarding timer and returns its PDUs to the SGSN",
			Spec: spec.UMTSUpdate("5", "6"),
		}, {
			ID: "srns-release-deferred", On: msg.IuReleaseCommand, If: Timer.Running(), Do: sgsn.Copy(fsm.Sender), To: Releasing,
			Text: "will release the connection when its timer expires",
			Spec: spec.UMTSUpdate("10a"),
		}, {
			ID: "srns-release", From: Releasing, On: Timer, Do: release, To: Released,
			Text: "releases the connection",
			Spec: spec.UMTSUpdate("10a"),
		}, {
			ID: "srns-release-at-once", On: msg.IuReleaseCommand, If: fsm.Not(Timer.Running()),
			Do: fsm.Do(sgsn.Copy(fsm.Sender), release), To: Released,
			Text: "releases the connection",
			Spec: spec.UMTSUpdate("10a").Assuming("With its timer not running, the SRNS answers at once."),
		}, {
			ID: "srns-timer-expires", From: Forwarding, On: Timer,
			Text: "waits for the Iu Release Command",
			Spec: spec.UMTSUpdate("10a").Assuming("An expiry before the command does nothing."),
		},
	}...),
}
