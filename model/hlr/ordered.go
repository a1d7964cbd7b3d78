package hlr

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var latest = msg.Numbers.Var(Role, "latest request number")

// OrderUpdates is the HLR's part of ordered-updates.
func OrderUpdates() []fsm.Change {
	older := msg.Number.Less(latest).Named("a later update has been seen")
	return []fsm.Change{
		fsm.Restrict(fsm.Not(older), "hlr-update-location", "hlr-refuse"),
		fsm.Extend(latest.Copy(msg.Number), "hlr-update-location"),
		fsm.Add(Table, fsm.Row{
			ID: "hlr-update-superseded", On: msg.UpdateLocation, If: fsm.All(fromSGSN, older), Procedure: "update location",
			Do:   msg.UpdateLocationAck.Send(fsm.Sender, msg.Outcome.With(msg.Superseded), msg.Transaction.Echo()),
			Text: "refuses an update that a later one has overtaken",
			Spec: spec.Repair("ordered-updates"),
		}),
	}
}
