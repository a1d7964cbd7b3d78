package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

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
	acceptDetach   = send(msg.DetachAccept)
	detachCauses   = msg.Cause.Is(3, 6, 7, 8, 11, 12, 13, 14, 15)
	wholeDetach    = msg.DetachType.Is(msg.Reattach, msg.NoReattach)
)

var detachByMS = fsm.Procedure("detach by the MS", []fsm.Row{
	{
		ID: "detach-gprs", From: canDetach, On: ms.Detach,
		If: fsm.Any(msg.DetachType.Is(msg.GPRS), fsm.All(msg.DetachType.Is(msg.Combined), fsm.Not(bothAttached))),
		Do: fsm.Do(abortForDetach, ms.WantsGPRS.Reset(), detachType.Set(msg.GPRS), requestDetach,
			fsm.When(msg.DetachType.Is(msg.GPRS), tellMM(mm.CombinedEnded.Raise())),
			fsm.When(msg.DetachType.Is(msg.Combined), ms.WantsCS.Reset(), tellMM(mm.Deactivate.Raise()))),
		To:   DeregisteredInitiated,
		Text: "starts a GPRS detach",
		Spec: spec.L3s("4.7.4.1.1", "11.2.2").And(spec.L3("4.7.3.1.5", "g"), spec.UMTSDetach()),
	}, {
		ID: "detach-combined", From: canDetach, On: ms.Detach,
		If: fsm.All(msg.DetachType.Is(msg.Combined), bothAttached),
		Do: fsm.Do(abortForDetach, ms.WantsGPRS.Reset(), ms.WantsCS.Reset(), detachType.Set(msg.Combined), requestDetach,
			mm.DetachStarted.Raise()),
		To:   DeregisteredInitiated,
		Text: "starts a combined detach",
		Spec: spec.L3("4.7.4.1.1").And(spec.L3("4.7.3.1.5", "g"), spec.UMTSDetach()),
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
		Do:   fsm.Do(ms.WantsCS.Reset(), tellMM(mm.Deactivate.Raise())),
		Text: "leaves the IMSI detach to MM",
		Spec: spec.L3("4.1.1.2.2").And(spec.UMTSDetach()),
	}, {
		ID: "switch-off", From: signalling, On: ms.SwitchOff,
		Do: fsm.Do(msg.DetachRequest.Send(sgsn, msg.SwitchOff.With(true), msg.Cell.From(ms.Cell),
			msg.DetachType.From(fsm.If(bothAttached, msg.DetachTypes.Of(msg.Combined), msg.DetachTypes.Of(msg.GPRS)))).Named("send Detach Request (switch off)"),
			fsm.When(bothAttached, mm.Fallback.Reset()), tellMM(mm.Deactivate.Raise()), powerDown),
		To:   Null,
		Text: "detaches and switches off",
		Spec: spec.L3s("4.7.4", "4.7.4.1.1").And(spec.L3("4.7.13.5", "f"), spec.UMTSDetach()),
	}, {
		ID: "switch-off-silent", On: ms.SwitchOff, Otherwise: true,
		Do: fsm.Do(tellMM(mm.Deactivate.Raise()), powerDown, ms.OutOfCoverage.Reset()), To: Null,
		Text: "switches off with no GPRS detach",
		Spec: spec.L3s("4.7.4.1.1", "4.1.3.1.3"),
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
		Do: fsm.Do(stopRetries, detachType.Reset(), fsm.When(mm.DetachPending.Active(), mm.DetachEnded.Raise())), To: NormalService,
		Text: "is detached for CS only",
		Spec: spec.L3("4.7.4.1.3").And(spec.L3("4.7.4.1.4", "a", "b")),
	}, {
		ID: "detach-collision", From: detaching, On: msg.DetachRequest, Do: acceptDetach,
		Text: "accepts the network's detach and goes on with its own",
		Spec: spec.L3("4.7.4.1.4", "c"),
	}, {
		ID: "detach-new-ra", From: detaching, On: ms.NewRA, If: fsm.All(updateAllowed, RAI.IsNot(msg.None)),
		Do: fsm.Do(fsm.When(mm.DetachPending.Active(), mm.DetachEnded.Raise()), mm.Fallback.Reset(), tellMM(mm.CellChanged.Raise()),
			update(msg.RAOnly)),
		Text: "aborts the detach and updates first",
		Spec: spec.L3("4.7.4.1.4", "f"),
	}, {
		ID: "detach-new-ra-no-update", From: detaching, On: ms.NewRA, If: fsm.Any(barredByList, RAI.Is(msg.None)),
		Do:   fsm.Do(newRAForMM, detachEnded.Raise()),
		Text: "aborts the detach where it cannot update",
		Spec: spec.L3("4.7.4.1.4", "f").Assuming("An MS with no RAI, or in a forbidden LA, ends the detach as after a lower layer failure."),
	}, {
		ID: "detach-repeat", From: fsm.States{NormalService, AttemptingToUpdateMM}, If: detachType.Is(msg.GPRS, msg.Combined),
		Do: fsm.Do(abortForDetach, requestDetach, fsm.When(mm.UpdatingPending.Active(), mm.CombinedEnded.Raise())), To: DeregisteredInitiated,
		Text: "starts the detach again after the update",
		Spec: spec.L3("4.7.4.1.4", "f"),
	}, {
		ID: "detach-repeat-imsi", From: NormalService, If: detachType.Is(msg.IMSIOnly),
		Do: fsm.Do(abortForDetach, requestDetach), To: IMSIDetachInitiated,
		Text: "starts the IMSI detach again after the update",
		Spec: spec.L3("4.7.4.1.4", "f"),
	},
}...)

var detachByNetwork = fsm.Procedure("detach by the network", []fsm.Row{
	{
		ID: "network-detach", From: attached, On: msg.DetachRequest, If: wholeDetach,
		Do:   detachedBy.Raise(msg.DetachType.Echo(), msg.Cause.Echo()),
		Text: "lets the network's detach go ahead",
		Spec: spec.L3("4.7.4.2.2").And(spec.L3("4.7.5.1.5", "g"), spec.L3("4.7.13.5", "g")),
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
		Do:   fsm.Do(acceptDetach, tellMM(mm.NotUpdated.Raise()), fsm.When(ms.Combines, update(msg.WithAttach))),
		Text: "accepts the IMSI detach and, in mode I, attaches for CS again",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "network-detach-imsi-unanswered", From: fsm.States{Registered, ServiceInitiated}, On: msg.DetachRequest, May: true,
		If:   fsm.All(msg.DetachType.Is(msg.IMSIOnly), ms.Combines),
		Do:   fsm.Do(tellMM(mm.NotUpdated.Raise()), update(msg.WithAttach)),
		Text: "attaches for CS again with no Detach Accept",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-reattach", On: detachedBy, If: msg.DetachType.Is(msg.Reattach),
		Do: fsm.Do(acceptDetach, release), To: DeregisteredNormal,
		Text: "is detached, and must attach again",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-with-cause", On: detachedBy, If: fsm.All(msg.DetachType.Is(msg.NoReattach), detachCauses),
		Do:   fsm.Do(acceptDetach, fsm.When(msg.Cause.Is(12, 13, 15), AttachAttempts.Reset()), refused.Raise(msg.Cause.Echo())),
		Text: "accepts the detach and acts on its cause",
		Spec: spec.L3("4.7.4.2.2"),
	}, {
		ID: "detached-for-cs", On: detachedBy, If: fsm.All(msg.DetachType.Is(msg.NoReattach), msg.Cause.Is(2)),
		Do:   fsm.Do(tellMM(mm.Refused.Raise(msg.Cause.Echo())), fsm.When(attachType.Is(msg.Combined), attachType.Set(msg.GPRS)), fsm.When(combinedRAU, updateType.Set(msg.RAOnly))),
		Text: "gives up CS service, and stays attached for GPRS",
		Spec: spec.L3("4.7.4.2.2").Assuming("A combined procedure in progress goes on as a normal one."),
	}, {
		ID: "detached-other-cause", On: detachedBy, If: fsm.All(msg.DetachType.Is(msg.NoReattach), fsm.Not(detachCauses), msg.Cause.IsNot(2)),
		Do: fsm.Do(acceptDetach, ms.WantsGPRS.Reset(), release), To: DeregisteredNormal,
		Text: "is detached",
		Spec: spec.L3("4.7.4.2.2").Assuming("It attaches again only when its user asks."),
	},
}...)
