package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// fromPending is what both combined procedures must assume, as their clauses start them only from MM IDLE.
const fromPending = "A repeated attempt may start though MM is still in LOCATION UPDATING PENDING."

var (
	startAttach  = fsm.NewSignal("start an attach")
	attachFailed = fsm.NewSignal("attach failed")

	permanentID = fsm.If(ms.Encrypts, msg.IDs.Of(msg.ByEMSI), msg.IDs.Of(msg.ByIMSI)).Named("IMSI or EMSI")

	requestAttach = fsm.Do(send(msg.AttachRequest, msg.AttachType.From(attachType),
		msg.Identity.From(fsm.If(PTMSI.Is(msg.None), permanentID, msg.IDs.Of(msg.ByPTMSI))),
		msg.PTMSI.From(PTMSI), msg.OldRAI.From(RAI), msg.BadSignature.From(BadSignature),
		msg.FollowOn.From(ms.UplinkPending), msg.Cell.From(ms.Cell)), T3310.Start())

	// storeAccept is what 4.7.3.1.3 and 4.7.5.1.3 both do with an Accept.
	storeAccept = fsm.Do(RAI.Copy(msg.RAI), Status.Set("GU1"), fsm.When(msg.PTMSI.IsNot(msg.None), PTMSI.Copy(msg.PTMSI)),
		BadSignature.Reset(), ms.Allow, retransmissions.Reset()).Named("store RAI, P-TMSI and signature; GU1")
	obeyForceToStandby = fsm.When(fsm.All(ms.InGSM, msg.ForceStandby), T3314.Stop(), T3312.Start()).Named("obey a force to standby")
	newIdentity        = fsm.Any(msg.PTMSI.IsNot(msg.None), msg.TMSI).Named("a P-TMSI or TMSI is allocated")

	// acceptAttach is 4.7.3.1.3, but for the reset of the RAU attempt counter.
	acceptAttach = fsm.Do(T3310.Stop(), storeAccept, AttachAttempts.Reset(), fsm.When(newIdentity, send(msg.AttachComplete)), obeyForceToStandby)

	failAttach = fsm.Do(T3310.Stop(), retransmissions.Reset(), count(AttachAttempts),
		fsm.When(attachType.Is(msg.Combined), mm.CombinedFailed.Raise(mm.AtLimit.From(AttachAttempts.Is(5)))),
		attachType.Reset(), T3314.Stop(), T3312.Stop(), Connected.Reset(), attachFailed.Raise()).Named("count a failed attach")

	attachCauses = msg.Cause.Is(3, 6, 7, 8, 11, 12, 13, 14, 15)
)

var attach = fsm.Procedure("attach", []fsm.Row{
	{
		ID: "attach-wanted", From: DeregisteredNormal,
		If: fsm.All(ms.WantsGPRS, fsm.Not(barredByList), fsm.Not(radioBusy)), Do: startAttach.Raise(),
		Text: "must attach",
		Spec: spec.L3("4.2.4.2.1"),
	}, {
		ID: "attach-normal", On: startAttach,
		If: fsm.All(canSignal, fsm.Not(combines)),
		Do: fsm.Do(stopRetries, attachType.Set(msg.GPRS), requestAttach,
			fsm.When(ms.Combines, Owed.Set(msg.WithAttach)).Named("during a CS connection, owe a combined update with IMSI attach")),
		To:   RegisteredInitiated,
		Text: "starts a GPRS attach",
		Spec: spec.L3s("4.7.3.1.1", "4.7.5.2.1").And(spec.Attach("1")),
	}, {
		ID: "attach-combined", On: startAttach,
		If:   fsm.All(canSignal, combines),
		Do:   fsm.Do(stopRetries, attachType.Set(msg.Combined), Owed.Reset(), requestAttach, mm.CombinedStarted.Raise()),
		To:   RegisteredInitiated,
		Text: "starts a combined attach",
		Spec: spec.L3("4.7.3.2.1").And(spec.Attach("1")).Assuming(fromPending),
	}, {
		ID: "attach-barred", On: startAttach, If: fsm.Not(canSignal), Do: fsm.Do(stopRetries, attachType.Reset()), To: AttachNeeded,
		Text: "cannot start the attach yet",
		Spec: spec.L3("4.7.3.1.5", "a").And(spec.L3("4.1.3.1.2.3")),
	}, {
		ID: "attach-unbarred", From: AttachNeeded, If: canSignal, Do: startAttach.Raise(),
		Text: "has access again",
		Spec: spec.L3("4.2.4.2.7"),
	}, {
		ID: "attach-accept", From: RegisteredInitiated, On: msg.AttachAccept,
		If:   attachType.Is(msg.GPRS),
		Do:   fsm.Do(acceptAttach, RAUAttempts.Reset(), attachType.Reset()),
		To:   NormalService,
		Text: "is attached for GPRS",
		Spec: spec.L3("4.7.3.1.3").And(spec.Attach("9")),
	}, {
		ID: "attach-accept-combined", From: RegisteredInitiated, On: msg.AttachAccept,
		If:   fsm.All(attachType.Is(msg.Combined), msg.AttachResult.Is(msg.Combined)),
		Do:   fsm.Do(acceptAttach, RAUAttempts.Reset(), attachType.Reset(), mm.CombinedAccepted.Raise(msg.RAI.Echo(), msg.TMSI.Echo())),
		To:   NormalService,
		Text: "is attached for GPRS and CS",
		Spec: spec.L3("4.7.3.2.3.1").And(spec.Attach("9")),
	}, {
		ID: "attach-reject", From: RegisteredInitiated, On: msg.AttachReject, If: attachCauses,
		Do: fsm.Do(T3310.Stop(), fsm.When(msg.Cause.Is(11, 12, 13, 15), AttachAttempts.Reset()),
			fsm.When(fsm.All(msg.Cause.Is(11), attachType.Is(msg.Combined)), RAUAttempts.Reset()), refused.Raise(msg.Cause.Echo())),
		Text: "acts on the reject cause",
		Spec: spec.L3s("4.7.3.1.4", "4.7.3.2.4"),
	},
}...)

var attachAbnormal = fsm.Procedure("attach: abnormal cases", []fsm.Row{
	{
		ID: "attach-lower-layer-failure", From: RegisteredInitiated, On: ms.LowerLayerFailure, Do: fsm.Do(retryInNewCell.Set(true), failAttach),
		Text: "aborts the attach",
		Spec: spec.L3("4.7.3.1.5", "b"),
	}, {
		ID: "attach-retransmit", From: RegisteredInitiated, On: T3310,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), requestAttach),
		Text: "sends the Attach Request again",
		Spec: spec.L3("4.7.3.1.5", "c"),
	}, {
		ID: "attach-timeout", From: RegisteredInitiated, On: T3310, If: retransmissions.Is(4), Do: failAttach,
		Text: "aborts the attach on the fifth expiry",
		Spec: spec.L3("4.7.3.1.5", "c"),
	}, {
		ID: "attach-reject-other", From: RegisteredInitiated, On: msg.AttachReject, If: fsm.Not(attachCauses), Do: failAttach,
		Text: "counts the reject as a failure",
		Spec: spec.L3("4.7.3.1.5", "d"),
	}, {
		ID: "attach-new-ra", From: RegisteredInitiated, On: ms.NewRA,
		If: fsm.Not(barredByList), Do: fsm.Do(newRAForMM, startAttach.Raise()),
		Text: "aborts the attach and starts it again in the new RA",
		Spec: spec.L3("4.7.3.1.5", "f").Assuming("The Complete is sent as the Accept arrives, so no border is crossed between them."),
	}, {
		ID: "attach-new-ra-forbidden", From: fsm.States{RegisteredInitiated, AttemptingToAttach}, On: ms.NewRA,
		If: barredByList, Do: fsm.Do(release, newRAForMM), To: DeregisteredLimited,
		Text: "does not attach in a forbidden LA",
		Spec: spec.L3s("4.2.4.2.2", "4.2.4.3").Assuming("The forbidden list also keeps an aborted attach from starting again."),
	}, {
		ID: "attach-failed-retry", On: attachFailed, If: AttachAttempts.Below(5), Do: T3311.Start(), To: AttemptingToAttach,
		Text: "will try the attach again after T3311",
		Spec: spec.L3("4.7.3.1.5"),
	}, {
		ID: "attach-failed-limit", On: attachFailed, If: AttachAttempts.Is(5), May: true,
		Do: fsm.Do(deleteIdentity, Status.Set("GU2"), T3302.Start()), To: AttemptingToAttach,
		Text: "deletes its identity and waits for T3302",
		Spec: spec.L3("4.7.3.1.5"),
	}, {
		ID: "attach-failed-plmn-search", On: attachFailed, If: AttachAttempts.Is(5), May: true,
		Do: fsm.Do(deleteIdentity, Status.Set("GU2"), T3302.Start()), To: DeregisteredPLMNSearch,
		Text: "deletes its identity and searches for a PLMN",
		Spec: spec.L3s("4.7.3.1.5", "4.2.4.1.2"),
	}, {
		ID: "attach-retry", From: AttemptingToAttach, On: T3311, Do: startAttach.Raise(),
		Text: "tries the attach again",
		Spec: spec.L3("4.2.4.2.2"),
	}, {
		ID: "attach-retry-t3302", From: AttemptingToAttach, On: T3302, Do: fsm.Do(AttachAttempts.Reset(), startAttach.Raise()),
		Text: "resets the attempt counter and tries the attach again",
		Spec: spec.L3s("4.2.4.2.2", "4.7.3"),
	}, {
		ID: "attach-retry-new-ra", From: AttemptingToAttach, On: ms.NewRA,
		If: fsm.Not(barredByList), Do: fsm.Do(AttachAttempts.Reset(), newRAForMM, startAttach.Raise()),
		Text: "resets the attempt counter and tries the attach in the new RA",
		Spec: spec.L3s("4.2.4.2.2", "4.7.3"),
	}, {
		ID: "attach-retry-new-cell", From: AttemptingToAttach, On: ms.NewCell, If: retryInNewCell, Do: startAttach.Raise(),
		Text: "tries the attach in the new cell, after a lower layer failure",
		Spec: spec.L3("4.2.4.2.2"),
	}, {
		ID: "attach-retry-for-call", From: AttemptingToAttach, On: ms.CallWanted,
		If: ms.Combines, Do: fsm.Do(AttachAttempts.Reset(), startAttach.Raise()),
		Text: "resets the attempt counter and tries the attach at once",
		Spec: spec.L3s("4.2.4.2.2", "4.7.3"),
	},
}...)
