package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The states of an Iu connection with radio access bearers. Only the connection
// that a scenario starts with has bearers, so there is one SRNS.
const (
	NoBearers   fsm.State = "Iu-NO-BEARERS"
	Bearers     fsm.State = "Iu-BEARERS"
	iuFetching  fsm.State = "Iu-SRNS-CONTEXT-REQUESTED"
	iuStopped   fsm.State = "Iu-SRNS-STOPPED"
	iuForwarded fsm.State = "Iu-SRNS-FORWARDING"
	iuReleasing fsm.State = "Iu-RELEASING"
)

var (
	fetch       = fsm.NewSignal("get the SRNS context")
	forwardData = fsm.NewSignal("have the SRNS forward its data")
	releaseIu   = fsm.NewSignal("release the old Iu connection")

	hasIu = fsm.Not(fsm.Any(NoBearers.Active(), iuReleasing.Active())).Named("the old Iu connection exists")
)

// IuTable is the old Iu connection during an update. Only the umts edition runs it.
var IuTable = &fsm.Table{
	Name: "sgsn-iu", Title: "SGSN: the old Iu connection", Role: Role,
	States:  fsm.States{NoBearers, Bearers, iuFetching, iuStopped, iuForwarded, iuReleasing},
	Waiting: fsm.States{iuFetching, iuReleasing},
	Rows: fsm.Procedure("old Iu connection", []fsm.Row{
		{
			ID: "iu-context-request", From: fsm.States{Bearers, iuFetching}, On: fetch,
			Do: fsm.When(Bearers.Active(), msg.SRNSContextRequest.Send(msg.SRNS)), To: iuFetching,
			Text: "asks the old SRNS for the sequence numbers",
			Spec: spec.UMTSUpdate("2a"),
		}, {
			ID: "iu-context-response", From: iuFetching, On: msg.SRNSContextResponse,
			Do: fsm.Do(fsm.When(NewSGSN.IsNot(fsm.NoNode), handOver.Raise()), fsm.When(awaitingSRNS.Active(), Guard.Stop(), secure.Raise())), To: iuStopped,
			Text: "has the sequence numbers",
			Spec: spec.UMTSUpdate("2a"),
		}, {
			ID: "iu-forward-command", From: iuStopped, On: forwardData, Do: msg.DataForwardCommand.Send(msg.SRNS), To: iuForwarded,
			Text: "has the old SRNS return its PDUs",
			Spec: spec.UMTSUpdate("5"),
		}, {
			ID: "iu-release", From: fsm.States{Bearers, iuFetching, iuStopped, iuForwarded}, On: releaseIu,
			Do: msg.IuReleaseCommand.Send(msg.SRNS), To: iuReleasing,
			Text: "releases the old Iu connection",
			Spec: spec.UMTSUpdate("10a").And(spec.L3("4.7.5")).Assuming("A detach, or the end of the PS signalling connection, releases it too."),
		}, {
			ID: "iu-released", From: iuReleasing, On: msg.IuReleaseComplete, To: NoBearers,
			Text: "has no Iu connection to the old SRNS",
			Spec: spec.UMTSUpdate("10a"),
		},
	}...),
}
