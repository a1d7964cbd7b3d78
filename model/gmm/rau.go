package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	// startRAU carries what is called for: a periodic update, an IMSI attach, or any other update.
	startRAU  = fsm.NewSignal("start an update", msg.UpdateType)
	rauFailed = fsm.NewSignal("update failed")

	combinedRAU   = updateType.Is(msg.Combined, msg.WithAttach).Named("the update is combined")
	wouldCombine  = fsm.All(combines, msg.UpdateType.IsNot(msg.Periodic))
	updateAllowed = fsm.Not(barredByList)
	// imsiAttachDue outlasts an update that was put off, aborted or unsuccessful.
	imsiAttachDue = fsm.Any(msg.UpdateType.Is(msg.WithAttach), Owed.Is(msg.WithAttach), updateType.Is(msg.WithAttach)).Named("an IMSI attach is due")
	// owe puts off the update that is called for. A periodic update never displaces another.
	owe = fsm.Do(fsm.When(fsm.Any(Owed.Is(msg.None), fsm.All(Owed.Is(msg.Periodic), msg.UpdateType.IsNot(msg.Periodic))), Owed.Copy(msg.UpdateType)),
		fsm.When(imsiAttachDue, Owed.Set(msg.WithAttach))).Named("owe the update")
	// heldBack holds while an owed update waits for the end of a CS connection, or gives way to a detach that is to be repeated.
	heldBack = fsm.Any(radioBusy, fsm.All(ms.Combines, mm.Dedicated, Owed.IsNot(msg.Periodic)), fsm.All(detachType.IsNot(msg.None), Updated)).
			Named("a CS connection or a detach comes first")

	requestRAU = fsm.Do(send(msg.RAURequest, msg.UpdateType.From(updateType), msg.PTMSI.From(PTMSI), msg.OldRAI.From(RAI),
		msg.BadSignature.From(BadSignature), msg.PDPActive.From(PDPActive), msg.FollowOn.From(ms.UplinkPending),
		msg.NewConnection.From(fsm.All(ms.InUMTS, fsm.Not(Connected))), msg.Cell.From(ms.Cell)), T3330.Start())

	completeRAU = send(msg.RAUComplete, received()...)

	// acceptRAU is 4.7.5.1.3, but for the reset of the attempt counter.
	acceptRAU = fsm.Do(T3330.Stop(), storeAccept, fsm.When(fsm.Not(msg.PDPActive), PDPActive.Reset()),
		fsm.When(fsm.Any(newIdentity, msg.NPDUNumbers), completeRAU), obeyForceToStandby)

	failRAU = fsm.Do(T3330.Stop(), retransmissions.Reset(), count(RAUAttempts),
		fsm.When(combinedRAU, mm.CombinedFailed.Raise(mm.AtLimit.From(RAUAttempts.Is(5)))), rauFailed.Raise()).Named("count a failed update")

	// Only the combined procedure treats #8 by number.
	rauCauses = fsm.Any(msg.Cause.Is(3, 6, 7, 9, 10, 11, 12, 13, 14, 15), fsm.All(msg.Cause.Is(8), combinedRAU))
)

func update(t msg.Type) fsm.Effect { return startRAU.Raise(msg.UpdateType.With(t)) }

var rauTriggers = fsm.Procedure("update: triggers", []fsm.Row{
	{
		ID: "rau-new-ra", From: fsm.States{NormalService, UpdateNeeded, LimitedService, ServiceInitiated}, On: ms.NewRA,
		If: updateAllowed, Do: fsm.Do(newRAForMM, update(msg.RAOnly)),
		Text: "must update in the new RA",
		Spec: spec.L3s("4.7.5.1", "4.7.5.2.1", "4.1.3.1.3.6").And(spec.L3("4.7.13.5", "e")),
	}, {
		ID: "rau-new-ra-attempting", From: fsm.States{AttemptingToUpdate, PLMNSearch}, On: ms.NewRA,
		If: updateAllowed, Do: fsm.Do(RAUAttempts.Reset(), newRAForMM, update(msg.RAOnly)),
		Text: "resets the attempt counter and updates in the new RA",
		Spec: spec.L3s("4.2.5.1.4", "4.7.5").Assuming("PLMN-SEARCH counts as ATTEMPTING-TO-UPDATE, in which it ends."),
	}, {
		ID: "rau-new-ra-attempting-mm", From: AttemptingToUpdateMM, On: ms.NewRA,
		If: updateAllowed, Do: fsm.Do(newRAForMM, update(msg.WithAttach)),
		Text: "asks for an IMSI attach in the new RA",
		Spec: spec.L3("4.2.5.1.7"),
	}, {
		ID: "rau-new-ra-forbidden", On: ms.NewRA,
		From: fsm.States{NormalService, UpdateNeeded, LimitedService, AttemptingToUpdate, AttemptingToUpdateMM, PLMNSearch,
			IMSIDetachInitiated, RAUInitiated, ServiceInitiated},
		If: barredByList,
		Do: fsm.Do(fsm.When(RAUInitiated.Active(), Status.Set("GU2")), stopRetries, updateType.Reset(),
			mm.Fallback.Reset(), endIMSIDetach, tellMM(mm.CombinedEnded.Raise())),
		To:   LimitedService,
		Text: "does not update in a forbidden LA",
		Spec: spec.L3s("4.1.3.1.3.6", "4.2.5.1.4", "4.2.5.1.7").And(spec.Inter(spec.Closing)).
			Assuming("The forbidden list also keeps an aborted procedure from starting again."),
	}, {
		ID: "rau-imsi-attach", From: NormalService, On: ms.AttachCS,
		Do:   fsm.Do(ms.WantsCS.Set(true), detachType.Reset(), mm.Activate.Raise(), fsm.When(ms.Combines, update(msg.WithAttach))),
		Text: "wants CS service too",
		Spec: spec.L3("4.7.5.2.1").And(spec.Attach()),
	}, {
		ID: "rau-unknown-in-vlr", From: NormalService, On: ms.UnknownInVLR,
		Do:   fsm.Do(mm.NotUpdated.Raise(), fsm.When(ms.Combines, update(msg.WithAttach))),
		Text: "learns that the VLR does not know it",
		Spec: spec.L3s("4.7.5.2.1", "4.4.1"),
	}, {
		ID: "rau-new-capability", From: NormalService, On: ms.NewCapability, Do: update(msg.RAOnly),
		Text: "must report new capabilities",
		Spec: spec.L3s("4.7.5.1", "4.7.5.2.1"),
	}, {
		ID: "rau-reestablish", From: NormalService, On: ms.Reestablish, Do: fsm.Do(Connected.Reset(), update(msg.RAOnly)),
		Text: "enters PMM-IDLE and must update at once",
		Spec: spec.L3s("4.7.2.5", "4.7.5.2.1"),
	}, {
		ID: "rau-periodic", From: NormalService, On: T3312, Do: update(msg.Periodic),
		Text: "must make a periodic update",
		Spec: spec.L3("4.7.2.2"),
	}, {
		ID: "rau-periodic-delayed", From: attached, On: T3312, Do: fsm.When(Owed.Is(msg.None), Owed.Set(msg.Periodic)),
		Text: "delays the periodic update until it has normal service",
		Spec: spec.L3("4.7.2.2"),
	}, {
		ID: "rau-owed", From: fsm.States{NormalService, UpdateNeeded},
		If:   fsm.All(Owed.IsNot(msg.None), fsm.If(UpdateNeeded.Active(), canSignal, fsm.Not(heldBack))),
		Do:   startRAU.Raise(msg.UpdateType.From(Owed)),
		Text: "can now make the update that it owes",
		Spec: spec.L3s("4.7.2.2", "4.2.5.1.3", "4.7.5.2.1"),
	},
}...)

var rau = fsm.Procedure("update", []fsm.Row{
	{
		ID: "rau-normal", On: startRAU,
		If: fsm.All(canSignal, fsm.Not(wouldCombine)),
		Do: fsm.Do(stopRetries, fsm.Do(owe, fsm.When(fsm.Any(fsm.Not(ms.Combines), Owed.Is(msg.Periodic)), Owed.Reset())).
			Named("in mode I, owe a combined update that a CS connection holds back"),
			updateType.Copy(fsm.If(msg.UpdateType.Is(msg.Periodic), msg.UpdateType, msg.UpdateTypes.Of(msg.RAOnly))),
			requestRAU),
		To:   RAUInitiated,
		Text: "starts a routeing area update",
		Spec: spec.L3s("4.7.5.1.1", "4.7.5.2.1").And(spec.Inter("1"), spec.Intra("1")).Assuming("A new attempt stops T3311 and T3302."),
	}, {
		ID: "rau-combined", On: startRAU,
		If: fsm.All(canSignal, wouldCombine),
		Do: fsm.Do(stopRetries,
			updateType.Copy(fsm.If(fsm.Any(imsiAttachDue, mm.UpdatedByMM), msg.UpdateTypes.Of(msg.WithAttach), msg.UpdateTypes.Of(msg.Combined))),
			Owed.Reset(), requestRAU, mm.CombinedStarted.Raise()),
		To:   RAUInitiated,
		Text: "starts a combined RA/LA update",
		Spec: spec.L3("4.7.5.2.1").And(spec.CombinedInter("1"), spec.CombinedIntra("1")).Assuming(fromPending),
	}, {
		ID: "rau-barred", On: startRAU, If: fsm.Not(canSignal),
		Do: fsm.Do(stopRetries, owe, updateType.Reset(), tellMM(mm.CombinedEnded.Raise())), To: UpdateNeeded,
		Text: "cannot start the update yet",
		Spec: spec.L3("4.7.5.1.5", "a").And(spec.L3("4.1.3.1.3.3")),
	}, {
		ID: "rau-accept", From: RAUInitiated, On: msg.RAUAccept,
		If:   fsm.Not(combinedRAU),
		Do:   fsm.Do(acceptRAU, RAUAttempts.Reset(), updateType.Reset()),
		To:   NormalService,
		Text: "is updated",
		Spec: spec.L3("4.7.5.1.3").And(spec.Inter("12"), spec.Intra("4")),
	}, {
		ID: "rau-accept-combined", From: RAUInitiated, On: msg.RAUAccept,
		If:   fsm.All(combinedRAU, msg.UpdateResult.Is(msg.Combined)),
		Do:   fsm.Do(acceptRAU, RAUAttempts.Reset(), updateType.Reset(), mm.CombinedAccepted.Raise(msg.RAI.Echo(), msg.TMSI.Echo())),
		To:   NormalService,
		Text: "is updated for GPRS and CS",
		Spec: spec.L3s("4.7.5.2.3", "4.7.5.2.3.1").And(spec.CombinedInter("15"), spec.CombinedIntra("7")),
	}, {
		ID: "rau-reject", From: RAUInitiated, On: msg.RAUReject, If: rauCauses,
		Do: fsm.Do(T3330.Stop(), fsm.When(msg.Cause.Is(12, 13, 15), RAUAttempts.Reset()),
			refused.Raise(msg.Cause.Echo(), staysRegistered.With(true))),
		Text: "acts on the reject cause",
		Spec: spec.L3s("4.7.5.1.4", "4.7.5.2.4"),
	},
}...)

var rauAbnormal = fsm.Procedure("update: abnormal cases", []fsm.Row{
	{
		ID: "rau-lower-layer-failure", From: RAUInitiated, On: ms.LowerLayerFailure, Do: fsm.Do(retryInNewCell.Set(true), failRAU),
		Text: "aborts the update",
		Spec: spec.L3("4.7.5.1.5", "b"),
	}, {
		ID: "rau-retransmit", From: RAUInitiated, On: T3330,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), requestRAU),
		Text: "sends the RAU Request again",
		Spec: spec.L3("4.7.5.1.5", "c"),
	}, {
		ID: "rau-timeout", From: RAUInitiated, On: T3330, If: retransmissions.Is(4),
		Do:   fsm.Do(fsm.When(Connected, Connected.Reset(), T3312.Start()), failRAU),
		Text: "aborts the update on the fifth expiry",
		Spec: spec.L3("4.7.5.1.5", "c"),
	}, {
		ID: "rau-reject-other", From: RAUInitiated, On: msg.RAUReject, If: fsm.Not(rauCauses), Do: failRAU,
		Text: "counts the reject as a failure",
		Spec: spec.L3("4.7.5.1.5", "d").Assuming("MM's state follows 4.7.5.2.5, though 4.7.5.2.4 enters MM IDLE on any reject."),
	}, {
		ID: "rau-restart-new-ra", From: RAUInitiated, On: ms.NewRA, If: updateAllowed,
		Do:   fsm.Do(Status.Set("GU2"), newRAForMM, update(msg.RAOnly)),
		Text: "aborts the update and starts it again in the new RA",
		Spec: spec.L3("4.7.5.1.5", "e"),
	}, {
		ID: "rau-failed-updated", On: rauFailed,
		If: fsm.All(RAUAttempts.Below(5), Updated), Do: fsm.Do(T3311.Start(), retryInNewCell.Reset()), To: NormalService,
		Text: "stays updated, and will try again after T3311",
		Spec: spec.L3("4.7.5.1.5"),
	}, {
		ID: "rau-failed-retry", On: rauFailed,
		If: fsm.All(RAUAttempts.Below(5), fsm.Not(Updated)), Do: fsm.Do(T3311.Start(), Status.Set("GU2")), To: AttemptingToUpdate,
		Text: "is not updated, and will try again after T3311",
		Spec: spec.L3("4.7.5.1.5"),
	}, {
		ID: "rau-failed-limit", On: rauFailed, If: RAUAttempts.Is(5), May: true,
		Do: fsm.Do(T3302.Start(), Status.Set("GU2")), To: AttemptingToUpdate,
		Text: "stays registered after the fifth failure, and waits for T3302",
		Spec: spec.L3("4.7.5.1.5"),
	}, {
		ID: "rau-failed-plmn-search", On: rauFailed, If: RAUAttempts.Is(5), May: true,
		Do: fsm.Do(T3302.Start(), Status.Set("GU2")), To: PLMNSearch,
		Text: "searches for a PLMN after the fifth failure",
		Spec: spec.L3s("4.7.5.1.5", "4.2.5.1.8"),
	}, {
		ID: "rau-retry", From: fsm.States{NormalService, AttemptingToUpdate}, On: T3311,
		Do:   startRAU.Raise(msg.UpdateType.From(updateType)),
		Text: "tries the update again",
		Spec: spec.L3s("4.7.5.1.5", "4.2.5.1.4"),
	}, {
		ID: "rau-retry-t3302", From: AttemptingToUpdate, On: T3302,
		Do:   fsm.Do(RAUAttempts.Reset(), update(msg.RAOnly)),
		Text: "resets the attempt counter and tries the update again",
		Spec: spec.L3s("4.2.5.1.4", "4.7.5"),
	}, {
		ID: "rau-retry-new-cell", From: AttemptingToUpdate, On: ms.NewCell, If: retryInNewCell,
		Do:   startRAU.Raise(msg.UpdateType.From(updateType)),
		Text: "tries the update in the new cell, after a lower layer failure",
		Spec: spec.L3("4.2.5.1.4"),
	}, {
		ID: "rau-retry-for-call", From: AttemptingToUpdate, On: ms.CallWanted,
		If: ms.Combines, Do: fsm.Do(fsm.When(T3302.Running(), RAUAttempts.Reset()), update(msg.RAOnly)),
		Text: "acts as if T3311 or T3302 had expired",
		Spec: spec.L3s("4.2.5.1.4", "4.7.5"),
	}, {
		ID: "rau-retry-delayed", From: fsm.States{Suspended, NoCellAvailable}, On: T3311, Do: Owed.Copy(updateType),
		Text: "delays the new attempt until it can signal",
		Spec: spec.L3s("4.2.5.1.2", "4.1.3.1.3.5").Assuming("The attempt is put off, as a periodic update is."),
	},
}...)
