package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	updateHLR = fsm.NewSignal("update the HLR")
	// located follows the HLR's agreement, or the finding that none is needed.
	located = fsm.NewSignal("HLR step done")

	insertion     = fsm.All(ours, msg.Changed.Is(msg.None))
	insertionStep = spec.Inter("9").And(spec.Attach("6e"))
	clearMark     = fsm.When(Running.Is(Attach), Invalid.Reset()).Named("after an attach, clear any invalid mark")
	refuse        = rejected.Raise(msg.Cause.From(Refusal))
)

func acknowledgeInsertion(outcome msg.Answer) fsm.Effect {
	return msg.InsertDataAck.Send(msg.HLR, msg.Outcome.With(outcome), msg.Transaction.Echo())
}

var registration = fsm.Procedure("registration at the HLR", []fsm.Row{
	{
		ID: "sgsn-update-location", On: updateHLR,
		Do: fsm.Do(msg.UpdateLocation.Send(msg.HLR, tag), Guard.Start()), To: AwaitingHLR,
		Text: "informs the HLR",
		Spec: spec.Inter("7").And(spec.Attach("6a")),
	}, {
		ID: "sgsn-data-inserted", From: AwaitingHLR, On: msg.InsertData,
		If:   fsm.All(insertion, RefusesAt.IsNot(Regional), fsm.Not(fsm.All(RefusesAt.Is(Subscribed), Running.Is(Attach)))),
		Do:   fsm.Do(Data.Copy(msg.Subscription), acknowledgeInsertion(msg.Accepted), construct.Raise(), askVLR),
		Text: "stores the subscription data",
		Spec: insertionStep.And(spec.CombinedInter("11"), spec.Attach("7")),
	}, {
		ID: "sgsn-area-restricted", From: AwaitingHLR, On: msg.InsertData, If: fsm.All(insertion, RefusesAt.Is(Regional)), May: true,
		Do:   fsm.Do(acknowledgeInsertion(msg.Restricted), refuse),
		Text: "rejects the MS as barred from this RA, and tells the HLR",
		Spec: insertionStep,
	}, {
		ID: "sgsn-area-restricted-silent", From: AwaitingHLR, On: msg.InsertData, If: fsm.All(insertion, RefusesAt.Is(Regional)), May: true,
		Do:   refuse,
		Text: "rejects the MS as barred from this RA, and does not answer the HLR",
		Spec: insertionStep,
	}, {
		ID: "sgsn-subscription-check-fails", From: AwaitingHLR, On: msg.InsertData,
		If: fsm.All(insertion, RefusesAt.Is(Subscribed), Running.Is(Attach)), Do: fsm.Do(acknowledgeInsertion(msg.Refused), refuse),
		Text: "finds that the subscription does not allow the attach",
		Spec: spec.Attach("6e"),
	}, {
		ID: "sgsn-hlr-updated", From: AwaitingHLR, On: msg.UpdateLocationAck, If: fsm.All(ours, accepted),
		Do:   fsm.Do(clearMark, askVLR, located.Raise()),
		Text: "is registered at the HLR",
		Spec: spec.Inter("10").And(spec.Attach("6f")),
	}, {
		ID: "sgsn-hlr-rejects-attach", From: AwaitingHLR, On: msg.UpdateLocationAck,
		If: fsm.All(ours, msg.Outcome.Is(msg.Refused), Running.Is(Attach)), Do: reject(7),
		Text: "is refused by the HLR",
		Spec: spec.Attach("6f").Assuming("#7 is the appropriate cause."),
	}, {
		ID: "sgsn-await-vlr", On: located, If: GsRequested.Active(), Do: Guard.Start(), To: AwaitingVLR,
		Text: "waits for the VLR",
		Spec: spec.CombinedInter("13").And(spec.CombinedIntra("5"), spec.Attach("7h")),
	}, {
		ID: "sgsn-last-check-fails", On: located, If: fsm.All(fsm.Not(GsRequested.Active()), lastCheckFails), Do: refuse,
		Text: "finds that it may not serve the MS",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.Attach(spec.Closing)),
	}, {
		ID: "sgsn-last-check-passes", On: located, If: fsm.All(fsm.Not(GsRequested.Active()), fsm.Not(lastCheckFails)),
		Do:   fsm.Do(Guard.Stop(), allocate.Raise()),
		Text: "finds that it may serve the MS",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.Attach("8")),
	},
}...)

// lastCheckFails covers regional subscription only where no Insert Subscriber Data is due to check it.
var lastCheckFails = fsm.Any(RefusesAt.Is(Subscribed, Final), fsm.All(RefusesAt.Is(Regional), Running.Is(Intra))).Named("a check fails")

var noGuard = fsm.Assume("No core text limits the wait for a core node. The SGSN gives up before the MS repeats its request, as TS 29.060 7.6 has it for GTP.")

// giveUp gives the rows for answers that never come, and for those that come when nothing awaits them.
func giveUp() []fsm.Row {
	rows := []fsm.Row{{
		ID: "sgsn-give-up", From: Awaiting, On: Guard, Do: fsm.Do(undo, ended.Raise()),
		Text: "gives up the procedure, and what it had received for it",
		Spec: noGuard,
	}, {
		ID: "sgsn-give-up-ggsn", From: AwaitingGGSN, On: Guard, Do: fsm.Do(deactivatePDP, updateHLR.Raise()),
		Text: "cannot reach the GGSN, so deactivates the PDP context and goes on",
		Spec: spec.Inter(spec.Closing).And(noGuard),
	}, {
		ID: "sgsn-give-up-vlr", From: AwaitingVLR, On: Guard,
		Do:   fsm.Do(csRefused.Set(true), csCause.Set(16), dissociate.Raise(), located.Raise()),
		Text: "cannot reach the VLR, and goes on for GPRS only",
		Spec: spec.L3("4.7.5.2.3.2").And(noGuard),
	}}
	for _, late := range []struct {
		message fsm.Message
		awaited fsm.State
	}{
		{msg.IdentificationResponse, AwaitingIMSI}, {msg.ContextResponse, AwaitingContext}, {msg.UpdatePDPResponse, AwaitingGGSN},
		{msg.InsertData, AwaitingHLR}, {msg.UpdateLocationAck, AwaitingHLR}, {msg.GsUpdateAccept, GsRequested}, {msg.GsUpdateReject, GsRequested},
	} {
		rows = append(rows, discardLate(late.message, late.awaited))
	}
	return fsm.Procedure("unanswered requests", rows...)
}

func discardLate(m fsm.Message, awaited fsm.State) fsm.Row {
	return fsm.Row{
		ID: "sgsn-late-" + slug(m), On: m, Otherwise: true,
		If:   fsm.Not(fsm.All(awaited.Active(), ours)),
		Text: "discards an answer that belongs to no request in progress",
		Spec: spec.Delivery().Assuming("MAP and Gs do the same."),
	}
}
