// Package uidn is the table of the User Identity Decryption Node (TS 23.060 6.5.2).
package uidn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Role is the UIDN's role.
const Role fsm.Role = "UIDN"

// Refuses makes the UIDN unable to decrypt. Only the environment sets it.
var Refuses = fsm.Bool.Var(Role, "refuses")

// Table is the UIDN's table.
var Table = &fsm.Table{
	Name: "uidn", Title: "UIDN", Role: Role,
	States: fsm.States{"IDLE"},
	Rows: fsm.Procedure("decryption", []fsm.Row{
		{
			ID: "uidn-decrypts", On: msg.SendIMSI, If: fsm.Not(Refuses),
			Do:   msg.SendIMSIAck.Send(fsm.Sender, msg.Transaction.Echo()),
			Text: "gives the IMSI",
			Spec: spec.UMTSAttach("2"),
		}, {
			ID: "uidn-refuses", On: msg.SendIMSI, If: Refuses,
			Do:   msg.SendIMSIAck.Send(fsm.Sender, msg.Outcome.With(msg.Refused), msg.Transaction.Echo()),
			Text: "gives a negative response",
			Spec: spec.UMTSAttach("2"),
		},
	}...),
}
