package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	// own is the number of the MS's last request here; latest also counts those that other SGSNs pass on.
	own    = msg.Numbers.Var(Role, "request number")
	latest = msg.Numbers.Var(Role, "latest request number")
	// markedBefore lets a reject indication take back the mark that step 2 now sets.
	markedBefore = fsm.Bool.Var(Role, "marked invalid before the request")
)

// withdrawCancel has the HLR's data for the SGSN's own update call off a removal that waits for the timer.
func withdrawCancel() fsm.Change {
	return fsm.Extend(Cancelled.Reset().Named("withdraw any deferred removal"), "sgsn-data-inserted")
}

// OrderUpdates is the SGSN's part of ordered-updates.
func OrderUpdates() []fsm.Change {
	source := spec.Repair("ordered-updates")
	older := msg.Number.Less(latest).Named("a later request has been seen")
	note := fsm.Do(own.Copy(msg.Number), fsm.When(latest.Less(own), latest.Copy(own))).Named("store the request number")
	numbered := func(m fsm.Message) fsm.Change { return fsm.Carry(m, Role, msg.Number.From(own)) }
	superseded := func(id string, from fsm.State, answer fsm.Message) fsm.Row {
		return fsm.Row{
			ID: id, From: from, On: answer, If: fsm.All(ours, msg.Outcome.Is(msg.Superseded)), Do: fsm.Do(undo, ended.Raise()),
			Text: "drops an update that a later one has overtaken",
			Spec: source,
		}
	}
	return []fsm.Change{
		numbered(msg.ContextRequest), numbered(msg.UpdatePDPRequest), numbered(msg.UpdateLocation),
		numbered(msg.AttachAccept), numbered(msg.AttachReject), numbered(msg.RAUAccept), numbered(msg.RAUReject),
		fsm.Extend(note, "sgsn-rau-request", "sgsn-rau-request-before-complete", "sgsn-rau-request-during-security",
			"sgsn-attach-request", "sgsn-attach-request-supersedes", "sgsn-attach-during-detach"),
		fsm.Restrict(fsm.Not(own.Less(msg.Number)), "sgsn-rau-request-repeated"),
		fsm.Restrict(fsm.Not(older), "context-request", "context-request-mismatch", "context-request-unknown"),
		fsm.Extend(fsm.Do(latest.Copy(msg.Number), markedBefore.Copy(Invalid), Invalid.Set(true)), "context-request"),
		fsm.Extend(fsm.When(fsm.Not(fsm.Any(markedBefore, Cancelled)), Invalid.Reset(), resumeService), "context-request-undone"),
		withdrawCancel(),
		fsm.Add(Table, fsm.Procedure("routeing area update", fsm.Row{
			ID: "sgsn-rau-request-later", From: fsm.States{Awaiting, Identifying, Authenticating}, On: msg.RAURequest,
			If: own.Less(msg.Number), Do: fsm.Do(startUpdate, note),
			Text: "drops its procedure for the MS's later request",
			Spec: source,
		},
			superseded("sgsn-context-superseded", AwaitingContext, msg.ContextResponse),
			superseded("sgsn-ggsn-superseded", AwaitingGGSN, msg.UpdatePDPResponse),
			superseded("sgsn-hlr-superseded", AwaitingHLR, msg.UpdateLocationAck))...),
		fsm.Add(ContextTable, fsm.Row{
			ID: "context-request-superseded", On: msg.ContextRequest, If: older, Do: respond(msg.ContextResponse, msg.Superseded), Procedure: "handing over",
			Text: "refuses a request that a later one has overtaken",
			Spec: source,
		}),
	}
}
