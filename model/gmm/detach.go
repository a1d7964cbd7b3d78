package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const timedDetach = "T3321 also guards a detach that aborts an attach, as the table of timers has it."

var (
	detachEnded = fsm.NewSignal("detach ended")
	detachedBy  = fsm.NewSignal("detached by the network", msg.DetachType, msg.Cause)

	detaching  = fsm.States{DeregisteredInitiated, IMSIDetachInitiated}
	canDetach  = fsm.States{NormalService, AttemptingToUpdateMM, RegisteredInitiated}
	signalling = fsm.States{NormalService, AttemptingToUpdate, AttemptingToUpdateMM, IMSIDetachInitiated,
		RegisteredInitiated, RAUInitiated, ServiceInitiated, DeregisteredInitiated}
	// bothAttached holds where a CS detach goes through the SGSN.
	bothAttached = fsm.All(ms.Mode.IsNot("C"), ms.NetworkMode.Is("I"), mmActive, fsm.Not(ms.InvalidForCS)).Named("attached for CS in mode I")

	requestDetach  = fsm.Do(send(msg.DetachRequest, msg.DetachType.From(detachType), msg.Cell.From(ms.Cell)), T3321.Start())
	abortForDetach = fsm.Do(stopRetries, attachType.Reset(), updateType.Reset(), Owed.Reset()).Named("abort any other procedure")
	acceptDetach   = fsm.When(fsm.Not(silent), send(msg.DetachAccept)).Named("send Detach Accept, unless signalling is forbidden")
	detachCauses   = msg.Cause.Is(3, 6, 7, 8, 11, 12, 13, 14, 15)
	wholeDetach    = msg.DetachType.Is(msg.Reattach, msg.NoReattach)
	forCSOnly      = fsm.All(msg.DetachType.Is(msg.NoReattach), msg.Cause.Is(2))
	endsGPRS       = fsm.All(wholeDetach, fsm.Not(forCSOnly)).Named("the detach ends GPRS service")
	giveUpCS       = fsm.Do(refuseCS, refuseDetachedCS).Named("bar CS service")
	// detachedForCS is what an IMSI detach by the network does, with or without the Accept.
	detachedForCS = fsm.Do(abortService, tellMM(mm.NotUpdated.Raise()), fsm.When(fsm.All(ms.Combines, updateAllowed), update(msg.WithAttach)))
)

// deactivateCS ends CS service, with an IMSI detach by MM if the condition holds now.
func deactivateCS(byMM fsm.Expr[bool]) fsm.Effect {
	return tellMM(mm.Deactivate.Raise(mm.OwnDetach.From(byMM)))
}

var detachByMS = fsm.Procedure("detach by the MS", []fsm.Row{
	{
		ID: "detach-gprs", From: canDetach, On: ms.Detach,
		If: fsm.Any(msg.DetachType.Is(msg.GPRS), fsm.All(msg.DetachType.Is(msg.Combined), fsm.Not(bothAttached))),
		Do: fsm.Do(abortForDetach, ms.WantsGPRS.Reset(), detachType.Set(msg.GPRS), requestDetach,
			fsm.When(msg.DetachType.Is(msg.GPRS), tellMM(mm.CombinedEnded.Raise())),
			fsm.When(msg.DetachType.Is(msg.Combined), ms.WantsCS.Reset(), deactivateCS(mm.Alone))),
		To:   DeregisteredInitiated,
		Text: "starts a GPRS detach",
		Spec: spec.L3s("4.7.4.1.1", "11.2.2").And(spec.L3("4.7.3.1.5", "g"), spec.UMTSDetach()).Assuming(timedDetach),
	}, {
		ID: "detach-combined", From: canDetach, On: ms.Detach,
		If: fsm.All(msg.DetachType.Is(msg.Combined), bothAttached),
		Do: fsm.Do(abortForDetach, ms.WantsGPRS.Reset(), ms.WantsCS.Reset(), detachType.Set(msg.Combined), requestDetach,
			mm.DetachStarted.Raise()),
		To:   DeregisteredInitiated,
		Text: "starts a combined detach",
		Spec: spec.L3s("4.7.4.1.1", "11.2.2").And(spec.L3("4.7.3.1.5", "g"), spec.UMTSDetach()).Assuming(timedDetach),
	}, {
		ID: "detach-imsi", From: fsm.States{NormalService, AttemptingToUpdateMM}, On: ms.Detach,
		If:   fsm.All(msg.DetachType.Is(msg.IMSIOnly), bothAttached),
		Do:   fsm.Do(abortForDetach, ms.WantsCS.Reset(), detachType.Set(msg.IMSIOnly), requestDetach, mm.DetachStarted.Raise()),
		To:   IMSIDetachInitiated,
		Text: "starts an IMSI detach through the SGSN",
		Spec: spec.L3("4.7.4.1.1").And(spec.UMTSDetach()),
	}, {
		ID: "detach-imsi-by-mm", From: fsm.States{NormalService, Deregistered}, On: ms.Detach,
		If:   fsm.All(msg.DetachType.Is(msg.IMSIOnly), fsm.Any(fsm.Not(bothAttached), Deregistered.Active())),
		Do:   fsm.Do(ms.WantsCS.Reset(), deactivateCS(mm.Alone)),
		Text: "leaves the IMSI detach to MM",
		Spec: spec.L3("4.1.1.2.2").And(spec.UMTSDetach()),
	}, {
		ID: "switch-off", From: signalling, On: ms.SwitchOff,
		Do: fsm.Do(msg.DetachRequest.Send(sgsn, msg.SwitchOff.With(true), msg.Cell.From(ms.Cell),
			msg.DetachType.From(fsm.If(bothAttached, msg.DetachTypes.Of(msg.Combined), msg.DetachTypes.Of(msg.GPRS)))).Named("send Detach Request (switch off)"),
			deactivateCS(fsm.Not(bothAttached)), powerDown),
		To:   Null,
		Text: "detaches and switches off",
		Spec: spec.L3s("4.7.4", "4.7.4.1.1").And(spec.L3("4.7.13.5", "f"), spec.UMTSDetach()).
			Assuming("The duty to detach overrides 4.1.3.1.3.4, which allows only an update in ATTEMPTING-TO-UPDATE."),
	}, {
		ID: "switch-off-silent", On: ms.SwitchOff, Otherwise: true,
		Do: fsm.Do(deactivateCS(mm.Alone), powerDown), To: Null,
		Text: "switches off with no GPRS detach",
		Spec: spec.L3s("4.7.4.1.1", "4.1.3.1.3").Assuming("An MS that has no normal service and is in no procedure does not detach."),
	}, {
		ID: "detach-accept", From: detaching, On: msg.DetachAccept, Do: detachEnded.Raise(),
		Text: "has its detach confirmed",
		Spec: spec.L3s("4.7.4.1.2", "4.7.4.1.3"),
	}, {
		ID: "detach-retransmit", From: detaching, On: T3321,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), requestDetach),
		Text: "sends the Detach Request again",
		Spec: spec.L3("4.7.4.1.4", "a"),
	}, {
		ID: "detach-timeout", From: detaching, On: T3321, If: retransmissions.Is(4), Do: detachEnded.Raise(),
		Text: "aborts the detach on the fifth expiry",
		Spec: spec.L3("4.7.4.1.4", "a"),
	}, {
		ID: "detach-lower-layer-failure", From: detaching, On: ms.LowerLayerFailure, Do: detachEnded.Raise(),
		Text: "aborts the detach",
		Spec: spec.L3("4.7.4.1.4", "b"),
	}, {
		ID: "detach-ended", From: DeregisteredInitiated, On: detachEnded, Do: release, To: DeregisteredNormal,
		Text: "is detached",
		Spec: spec.L3s("4.7.4.1.2", "4.7.4.1.3").And(spec.L3("4.7.4.1.4", "a", "b")),
	}, {
		ID: "detach-ended-imsi", From: IMSIDetachInitiated, On: detachEnded,
		Do: fsm.Do(stopRetries, detachType.Reset(), endIMSIDetach), To: NormalService,
		Text: "is detached for CS only",
		Spec: spec.L3("4.7.4.1.3").And(spec.L3("4.7.4.1.4", "a", "b")),
	}, {
		ID: "detach-collision", From: detaching, On: msg.DetachRequest,
		If: fsm.Any(DeregisteredInitiated.Active(), fsm.Not(endsGPRS)), Do: acceptDetach,
		Text: "accepts the network's detach and goes on with its own",
		Spec: spec.L3("4.7.4.1.4", "c"),
	}, {
		ID: "detach-new-ra", From: detaching, On: ms.NewRA, If: fsm.All(updateAllowed, RAI.IsNot(msg.None)),
		Do:   fsm.Do(endIMSIDetach, newRAForMM, update(msg.RAOnly)),
		Text: "aborts the detach and updates first",
		Spec: spec.L3("4.7.4.1.4", "f").Assuming("An MS that was detaching for CS is in MM NULL until it repeats the detach, so the update is a normal one."),
	}, {
		ID: "detach-new-ra-no-update", From: DeregisteredInitiated, On: ms.NewRA, If: fsm.Any(barredByList, RAI.Is(msg.None)),
		Do:   fsm.Do(newRAForMM, detachEnded.Raise()),
		Text: "aborts the detach where it cannot update",
		Spec: spec.L3("4.7.4.1.4", "f").Assuming("An MS with no RAI, or in a forbidden LA, ends the detach as after a lower layer failure."),
	}, {
		ID: "detach-repeat", From: fsm.States{NormalService, AttemptingToUpdateMM}, If: fsm.All(detachType.Is(msg.GPRS, msg.Combined), Updated),
		Do: fsm.Do(abortForDetach, requestDetach, fsm.When(mm.UpdatingPending.Active(), mm.CombinedEnded.Raise()),
			fsm.When(detachType.Is(msg.Combined), mm.DetachStarted.Raise())),
		To:   DeregisteredInitiated,
		Text: "starts the detach again after the update",
		Spec: spec.L3("4.7.4.1.4", "f"),
	}, {
		ID: "detach-repeat-imsi", From: NormalService, If: fsm.All(detachType.Is(msg.IMSIOnly), Updated),
		Do: fsm.Do(abortForDetach, requestDetach, mm.DetachStarted.Raise()), To: IMSIDetachInitiated,
		Text: "starts the IMSI detach again after the update",
		Spec: spec.L3("4.7.4.1.4", "f"),
	},
}...)

var detachByNetwork = fsm.Procedure("detach by the network", []fsm.Row{
	{
		ID: "network-detach", From: attached, On: msg.DetachRequest, If: wholeDetach,
		Do:   detachedBy.Raise(msg.DetachType.Echo(), msg.Cause.Echo()),
		Text: "lets the network's detach go ahead",
		Spec: spec.L3("4.7.4.2.2").And(spec.L3("4.7.5.1.5", "g"), spec.L3("4.7.13.5", "g"), spec.L3("4.7.4.1.4", "c")),
	}, {
		ID: "network-detach-during-attach", From: RegisteredInitiated, On: msg.DetachRequest,
		If: msg.DetachType.Is(msg.NoReattach), Do: detachedBy.Raise(msg.DetachType.Echo(), msg.Cause.Echo()),
		Text: "lets the network's detach go ahead of its attach",
		Spec: spec.L3("4.7.3.1.5", "h"),
	}, {
		ID: "network-detach-ignored-attach", From: RegisteredInitiated, On: msg.DetachRequest, If: msg.DetachType.IsNot(msg.NoReattach),
		Text: "ignores the detach and goes on with its attach",
		Spec: spec.L3("4.7.3.1.5", "h"),
	}, {
		ID: "network-detach-ignored-rau", From: RAUInitiated, On: msg.DetachRequest, If: msg.DetachType.Is(msg.IMSIOnly),
		Text: "ignores the IMSI detach and goes on with its update",
		Spec: spec.L3("4.7.5.1.5", "g"),
	}, {
		ID: "network-detach-imsi", From: fsm.States{Registered, ServiceInitiated}, On: msg.DetachRequest, May: true,
		If:   msg.DetachType.Is(msg.IMSIOnly),
		Do:   fsm.Do(acceptDetach, detachedForCS),
		Text: "accepts the IMSI detach and, in mode I, attaches for CS again",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "network-detach-imsi-unanswered", From: fsm.States{Registered, ServiceInitiated}, On: msg.DetachRequest, May: true,
		If:   fsm.All(msg.DetachType.Is(msg.IMSIOnly), ms.Combines),
		Do:   detachedForCS,
		Text: "attaches for CS again with no Detach Accept",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-reattach", On: detachedBy, If: msg.DetachType.Is(msg.Reattach),
		Do: fsm.Do(acceptDetach, fsm.When(bothAttached, mm.T3212.Start()), release), To: DeregisteredNormal,
		Text: "is detached, and must attach again",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-with-cause", On: detachedBy, If: fsm.All(msg.DetachType.Is(msg.NoReattach), detachCauses),
		Do: fsm.Do(acceptDetach, fsm.When(msg.Cause.Is(12, 13, 15), AttachAttempts.Reset()),
			fsm.When(msg.Cause.Is(3, 6, 11), refuseDetachedCS), refused.Raise(msg.Cause.Echo())),
		Text: "accepts the detach and acts on its cause",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-for-cs", From: fsm.States{Registered, ServiceInitiated}, On: detachedBy, If: forCSOnly,
		Do:   fsm.Do(abortService, giveUpCS),
		Text: "gives up CS service, stays attached for GPRS, and sends no Detach Accept",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-for-cs-during-attach", From: RegisteredInitiated, On: detachedBy, If: forCSOnly,
		Do: fsm.Do(giveUpCS, release), To: DeregisteredNormal,
		Text: "gives up CS service and aborts its attach",
		Spec: spec.L3("4.7.4.2.2").And(spec.L3("4.7.3.1.5", "h")),
	}, {
		ID: "detached-for-cs-during-rau", From: RAUInitiated, On: detachedBy, If: forCSOnly,
		Do: fsm.Do(giveUpCS, stopRetries, updateType.Reset(), Owed.Set(msg.RAOnly)), To: NormalService,
		Text: "gives up CS service and aborts its update",
		Spec: spec.L3("4.7.4.2.2").And(spec.L3("4.7.5.1.5", "g")).Assuming("Being still attached for GPRS, it then updates anew."),
	}, {
		ID: "detached-other-cause", On: detachedBy, If: fsm.All(msg.DetachType.Is(msg.NoReattach), fsm.Not(detachCauses), msg.Cause.IsNot(2)),
		Do: fsm.Do(acceptDetach, ms.WantsGPRS.Reset(), release), To: DeregisteredNormal,
		Text: "is detached",
		Spec: spec.L3("4.7.4.2.2").Assuming("The MS attaches again only when its user asks."),
	},
}...)
