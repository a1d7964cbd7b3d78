package ggsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var latest = msg.Numbers.Var(Role, "latest request number")

// OrderUpdates is the GGSN's part of ordered-updates.
func OrderUpdates() []fsm.Change {
	older := msg.Number.Less(latest).Named("a later update has been seen")
	return []fsm.Change{
		fsm.Restrict(fsm.Not(older), "ggsn-update", "ggsn-update-fails"),
		fsm.Extend(latest.Copy(msg.Number), "ggsn-update"),
		fsm.Add(Table, fsm.Row{
			ID: "ggsn-update-superseded", On: msg.UpdatePDPRequest, If: older, Procedure: "PDP context",
			Do:   msg.UpdatePDPResponse.Send(fsm.Sender, msg.Outcome.With(msg.Superseded), msg.Transaction.Echo()),
			Text: "refuses an update that a later one has overtaken",
			Spec: spec.Repair("ordered-updates"),
		}),
	}
}
