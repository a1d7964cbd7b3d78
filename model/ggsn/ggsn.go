// Package ggsn is the table of a GGSN with one PDP context.
package ggsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Role is the GGSN's role.
const Role fsm.Role = "GGSN"

// The states of the PDP context.
const (
	Inactive fsm.State = "INACTIVE"
	Active   fsm.State = "ACTIVE"
)

// The variables.
var (
	// SGSN is where the tunnel leads.
	SGSN = fsm.Nodes.Var(Role, "SGSN address")
	// Sent counts the N-PDUs that have gone down the tunnel.
	Sent = msg.PDUs.Var(Role, "N-PDUs sent")
	// Refuses makes the GGSN refuse each update. Only the environment sets it.
	Refuses = fsm.Bool.Var(Role, "refuses")
)

// What the environment can make the GGSN do.
var (
	Downlink  = fsm.NewSignal("packet for the MS")
	Activated = fsm.NewSignal("PDP context activated")
	// PeerRestarted is the GGSN's notice, through GTP's restart counter, that its SGSN has restarted.
	PeerRestarted = fsm.NewSignal("SGSN restarted")
)

var sessions = fsm.Assume("Session management and GTP's path management are outside the texts.")

// Table is the GGSN's table.
var Table = &fsm.Table{
	Name: "ggsn", Title: "GGSN", Role: Role,
	States: fsm.States{Inactive, Active},
	Rows: fsm.Procedure("PDP context", []fsm.Row{
		{
			ID: "ggsn-update", From: Active, On: msg.UpdatePDPRequest, If: fsm.Not(Refuses),
			Do:   fsm.Do(SGSN.Copy(fsm.Sender), msg.UpdatePDPResponse.Send(fsm.Sender, msg.Transaction.Echo())),
			Text: "tunnels to the sender from now on",
			Spec: spec.Inter("6"),
		}, {
			ID: "ggsn-update-fails", On: msg.UpdatePDPRequest, If: fsm.Any(Refuses, Inactive.Active()),
			Do:   msg.UpdatePDPResponse.Send(fsm.Sender, msg.Outcome.With(msg.Refused), msg.Transaction.Echo()),
			Text: "cannot update the PDP context",
			Spec: spec.Inter(spec.Closing),
		}, {
			ID: "ggsn-delete", On: msg.DeletePDPRequest, Do: SGSN.Reset(), To: Inactive,
			Text: "deletes the PDP context",
			Spec: spec.Inter(spec.Closing).Assuming("The GGSN finds the context by its TID, whichever SGSN asks. Its answer changes nothing and is left out."),
		}, {
			ID: "ggsn-downlink", From: Active, On: Downlink, Do: fsm.Do(Sent.Inc(), msg.NPDU.Send(SGSN, msg.PDU.From(Sent))),
			Text: "tunnels an N-PDU to its SGSN",
			Spec: spec.Inter("5"),
		}, {
			ID: "ggsn-activated", From: Inactive, On: Activated, To: Active,
			Text: "has a new PDP context",
			Spec: sessions,
		}, {
			ID: "ggsn-peer-restarted", From: Active, On: PeerRestarted, Do: SGSN.Reset(), To: Inactive,
			Text: "deletes the PDP context of an SGSN that has restarted",
			Spec: sessions,
		},
	}...),
}
