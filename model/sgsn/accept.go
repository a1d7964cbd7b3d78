package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	allocate = fsm.NewSignal("choose the P-TMSI")
	answer   = fsm.NewSignal("accept the request")

	// allocatePTMSI keeps valid the P-TMSI that the MS has used, if this SGSN gave it.
	allocatePTMSI = fsm.Do(OldPTMSI.Copy(fsm.If(ownRAI, usedPTMSI, msg.TemporaryIDs.Of(msg.None))), renewPTMSI).Named("allocate a P-TMSI; the old stays valid")
	renewPTMSI    = fsm.Do(PTMSI.Copy(fsm.If(OldPTMSI.Is("P1"), msg.TemporaryIDs.Of("P2"), msg.TemporaryIDs.Of("P1"))), newPTMSI.Set(true))

	csAccepted = fsm.All(combined, fsm.Not(csRefused))
	acceptArgs = []fsm.Arg{msg.Cause.From(csCause), msg.RAI.From(RAI), msg.TMSI.From(newTMSI), msg.ForceStandby.From(ForcesStandby),
		msg.PTMSI.From(fsm.If(newPTMSI, PTMSI, msg.TemporaryIDs.Of(msg.None)))}

	sendAttachAccept = toMS(msg.AttachAccept, append([]fsm.Arg{
		msg.AttachResult.From(fsm.If(csAccepted, msg.AttachTypes.Of(msg.Combined), msg.AttachTypes.Of(msg.GPRS))),
	}, acceptArgs...)...).Named("send Attach Accept")
	sendRAUAccept = toMS(msg.RAUAccept, append([]fsm.Arg{
		msg.UpdateResult.From(fsm.If(csAccepted, msg.UpdateResults.Of(msg.Combined), msg.UpdateResults.Of(msg.RAOnly))),
		msg.NPDUNumbers.From(fsm.All(Running.Is(Inter), PDPActive, Access.Is(msg.GSM))), msg.PDPActive.From(PDPActive),
	}, acceptArgs...)...).Named("send RAU Accept")

	takeOn = fsm.Do(RAI.Copy(Cell), fsm.When(fsm.All(PDPActive, msLacksPDP), deletePDP).Named("deactivate a PDP context that the MS lacks"),
		serve.Raise(), heard.Raise(), answer.Raise())
	needsComplete = fsm.Any(newPTMSI, newTMSI).Named("a P-TMSI or TMSI is allocated")
	complete      = fsm.Do(OldPTMSI.Reset(), fsm.When(newTMSI, msg.TMSIComplete.Send(vlr)), finish)

	// detaches holds for the causes after which the MS is in GMM-DEREGISTERED.
	detaches = fsm.Any(Running.Is(Attach), msg.Cause.Is(3, 6, 7, 9, 10, 11, 12, 14), fsm.All(combined, msg.Cause.Is(8)))
)

var acceptance = fsm.Procedure("accept and reject", []fsm.Row{
	{
		ID: "sgsn-allocate-ptmsi", On: allocate, May: true, Do: fsm.Do(allocatePTMSI, takeOn),
		Text: "allocates a new P-TMSI",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.Attach("8"), spec.L3("4.7.1.5.1")),
	}, {
		ID: "sgsn-keep-ptmsi", On: allocate, If: fsm.All(Options, ownRAI, knows(usedPTMSI)), May: true,
		Do:   fsm.Do(PTMSI.Copy(usedPTMSI), OldPTMSI.Reset(), takeOn),
		Text: "lets the MS keep its P-TMSI",
		Spec: spec.Intra("3").And(spec.Attach("8"), spec.L3s("4.7.3.1.3", "4.7.5.1.3")),
	}, {
		ID: "sgsn-attach-accept", On: answer, If: fsm.All(Running.Is(Attach), needsComplete),
		Do: fsm.Do(sendAttachAccept, T3350.Start()), To: AttachAccepted,
		Text: "accepts the attach and waits for the Complete",
		Spec: spec.Attach("8").And(spec.L3s("4.7.3.1.3", "4.7.3.2.3.1")),
	}, {
		ID: "sgsn-attach-accept-final", On: answer, If: fsm.All(Running.Is(Attach), fsm.Not(needsComplete)),
		Do: fsm.Do(sendAttachAccept, finish), To: NormalService,
		Text: "accepts the attach",
		Spec: spec.Attach("8").And(spec.L3("4.7.3.1.3")),
	}, {
		ID: "sgsn-rau-accept", On: answer, If: fsm.All(Running.IsNot(Attach), needsComplete),
		Do: fsm.Do(sendRAUAccept, T3350.Start()), To: RAUAccepted,
		Text: "accepts the update and waits for the Complete",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.L3s("4.7.5.1.3", "4.7.5.2.3.1", "9.4.15")),
	}, {
		ID: "sgsn-rau-accept-final", On: answer, If: fsm.All(Running.IsNot(Attach), fsm.Not(needsComplete)),
		Do: fsm.Do(sendRAUAccept, finish), To: NormalService,
		Text: "accepts the update",
		Spec: spec.Intra("3").And(spec.L3s("4.7.5.1.3", "11.2.2")).Assuming("With no new identity no Complete is awaited, as the table of timers has it."),
	}, {
		ID: "sgsn-attach-complete", From: AttachAccepted, On: msg.AttachComplete, Do: complete, To: NormalService,
		Text: "holds the new identities as the valid ones",
		Spec: spec.Attach("9", "10").And(spec.L3("4.7.3.1.3")),
	}, {
		ID: "sgsn-rau-complete", From: RAUAccepted, On: msg.RAUComplete,
		Do: fsm.Do(fsm.When(Running.Is(Inter), discardConfirmed()), complete), To: NormalService,
		Text: "holds the new identities as the valid ones",
		Spec: spec.Inter("12").And(spec.Intra("4"), spec.CombinedInter("16"), spec.CombinedIntra("8")),
	}, {
		ID: "sgsn-attach-accept-retransmit", From: AttachAccepted, On: T3350,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), sendAttachAccept, T3350.Start()),
		Text: "sends the Attach Accept again",
		Spec: spec.L3("4.7.3.1.6", "c"),
	}, {
		ID: "sgsn-rau-accept-retransmit", From: RAUAccepted, On: T3350,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), sendRAUAccept, T3350.Start()),
		Text: "sends the RAU Accept again",
		Spec: spec.L3("4.7.5.1.6", "c"),
	}, {
		ID: "sgsn-complete-timeout", From: fsm.States{AttachAccepted, RAUAccepted, Reallocating}, On: T3350,
		If: retransmissions.Is(4), Do: finish, To: NormalService,
		Text: "stops waiting on the fifth expiry; the old and the new P-TMSI stay valid",
		Spec: spec.L3("4.7.3.1.6", "c").And(spec.L3("4.7.5.1.6", "c"), spec.L3("4.7.6.4", "b")).Assuming("With no Complete, the SGSN still holds the MS as registered."),
	}, {
		ID: "sgsn-reject", On: rejected,
		Do: fsm.Do(fsm.When(Running.Is(Attach), toMS(msg.AttachReject, msg.Cause.Echo())), fsm.When(Running.IsNot(Attach), toMS(msg.RAUReject, msg.Cause.Echo())),
			fsm.When(fsm.All(detaches, Serving.Active()), detached.Raise()), abort, ended.Raise()),
		Text: "rejects the request, and builds no context for it",
		Spec: spec.Inter(spec.Closing).And(spec.Attach(spec.Closing), spec.L3s("4.7.3.1.4", "4.7.5.1.4"), spec.L3("4.7.3.1.6", "b"), spec.L3("4.7.5.1.6", "b")).
			Assuming("An SGSN that rejects an MS it serves, with a cause that detaches the MS, detaches it too."),
	}, {
		ID: "sgsn-ended-registered", On: ended, If: Attached, To: NormalService,
		Text: "still holds a context for the MS",
		Spec: spec.L3("4.1.3.3.1.3"),
	}, {
		ID: "sgsn-ended-deregistered", On: ended, If: fsm.Not(Attached), To: Deregistered,
		Text: "holds the MS as not attached",
		Spec: spec.L3("4.1.3.3.1.1"),
	},
}...)
