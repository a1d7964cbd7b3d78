package hlr

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const changing fsm.State = "CHANGING"

var (
	// SuperCharged says that the HLR supports the Super-Charger.
	SuperCharged = fsm.Bool.Var(Role, "supports Super-Charger")
	// History is the Roaming History List: whether each SGSN is on it, in the order of msg.SGSNs.
	History = [3]fsm.Var[bool]{fsm.Bool.Var(Role, "SGSN-A listed"), fsm.Bool.Var(Role, "SGSN-B listed"), fsm.Bool.Var(Role, "SGSN-C listed")}
	// Change has the operator change the subscription.
	Change = fsm.NewSignal("subscription changed", msg.Changed)

	visited      = fsm.NewSignal("SGSN visited")
	sgsnSupports = fsm.Bool.Var(Role, "new SGSN supports Super-Charger")
	pending      = msg.Changes.Var(Role, "change to send")
)

func listed(sgsn fsm.Var[fsm.NodeID]) fsm.Cond {
	var on []fsm.Cond
	for i, id := range msg.SGSNs() {
		on = append(on, fsm.All(sgsn.Is(id), History[i]))
	}
	return fsm.Any(on...).Named(sgsn.String() + " is in the Roaming History List")
}

func list(sgsn fsm.Value[fsm.NodeID], on bool) fsm.Effect {
	var each []fsm.Effect
	for i, id := range msg.SGSNs() {
		each = append(each, fsm.When(fsm.Nodes.Of(id).Eq(sgsn), History[i].Set(on)))
	}
	return fsm.Do(each...)
}

// SuperCharger returns what the Super-Charger edition changes at the HLR.
func SuperCharger() []fsm.Change {
	remember := fsm.Do(fsm.When(fsm.All(SuperCharged, sgsnSupports, msg.Outcome.Is(msg.Accepted)), visited.Raise()), sgsnSupports.Reset())
	clearList := fsm.Do(History[0].Reset(), History[1].Reset(), History[2].Reset()).Named("clear the Roaming History List")
	return []fsm.Change{
		fsm.AddStates(Table, changing),
		fsm.Extend(sgsnSupports.Copy(msg.SuperCharger), "hlr-update-location"),
		fsm.Extend(remember, "hlr-inserted"),
		fsm.Restrict(fsm.Not(listed(oldSGSN)), "hlr-cancel"),
		fsm.Restrict(fsm.Not(listed(SGSN)), "hlr-insert"),
		fsm.Add(Table, fsm.Procedure("update location", fsm.Row{
			ID: "hlr-skip-cancel", On: cancel, If: fsm.All(hasOld, listed(oldSGSN)), Do: insert.Raise(),
			Text: "does not cancel the old SGSN, which is in the Roaming History List",
			Spec: spec.Inter("8").And(spec.GSM.Clause("13.1")),
		}, fsm.Row{
			ID: "hlr-list-sgsn", On: visited, Do: list(SGSN, true).Named("add the SGSN to the Roaming History List"),
			Text: "adds the SGSN to the Roaming History List",
			Spec: spec.GSM.Clause("13.1").Assuming("An SGSN is listed once it has accepted the data, after an attach too. The list has no limit."),
		}, fsm.Row{
			ID: "hlr-skip-insert", On: insert, If: listed(SGSN), Do: fsm.Do(confirm, sgsnSupports.Reset()), To: Idle,
			Text: "sends no data to the new SGSN, which is in the Roaming History List",
			Spec: spec.Inter("9", "10"),
		})...),
		fsm.Add(Table, fsm.Procedure("subscriber management", []fsm.Row{
			{
				ID: "hlr-subscription-changed", On: Change, Do: fsm.Do(Data.Inc(), clearList, pending.Copy(msg.Changed)),
				Text: "changes the subscription and clears the Roaming History List",
				Spec: spec.Management(),
			}, {
				ID: "hlr-send-change", From: Idle, If: fsm.All(pending.IsNot(msg.None, msg.Withdrawal), SGSN.IsNot(fsm.NoNode)),
				Do: fsm.Do(msg.InsertData.Send(SGSN, msg.Subscription.From(Data), msg.Changed.From(pending)), pending.Reset(), Guard.Start()), To: changing,
				Text: "sends the change to the SGSN on record",
				Spec: spec.Insertion("1").Assuming("A change waits for an Update Location in progress."),
			}, {
				ID: "hlr-send-deletion", From: Idle, If: fsm.All(pending.Is(msg.Withdrawal), SGSN.IsNot(fsm.NoNode)),
				Do: fsm.Do(msg.DeleteData.Send(SGSN, msg.Subscription.From(Data)), pending.Reset(), Guard.Start()), To: changing,
				Text: "has the SGSN on record remove the withdrawn data",
				Spec: spec.Management(),
			}, {
				ID: "hlr-change-acknowledged", From: changing, On: msg.InsertDataAck,
				If: fsm.All(fsm.Sender.Eq(SGSN), msg.Changed.IsNot(msg.None)), Do: done, To: Idle,
				Text: "has the change acknowledged",
				Spec: spec.Insertion("2"),
			}, {
				ID: "hlr-deletion-acknowledged", From: changing, On: msg.DeleteDataAck, Do: done, To: Idle,
				Text: "has the deletion acknowledged",
				Spec: spec.Management(),
			}, {
				ID: "hlr-late-deletion-ack", On: msg.DeleteDataAck, Otherwise: true,
				Text: "discards an answer that belongs to no dialogue in progress",
				Spec: late,
			},
		}...)...),
	}
}

// HeedRetained repairs the Super-Charger's step 9.
func HeedRetained() fsm.Amendment {
	return fsm.Amendment{
		Name: "heed-retained",
		Text: "The HLR takes an SGSN that reports no retained data off the Roaming History List, and so sends it the data.",
		Changes: []fsm.Change{fsm.Extend(
			fsm.When(fsm.Not(msg.Retained), list(fsm.Sender, false)).Named("unlist an SGSN that has retained no data"), "hlr-update-location")},
	}
}
