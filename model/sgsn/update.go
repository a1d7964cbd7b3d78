package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	classify   = fsm.NewSignal("find the MS's context", msg.BadSignature, msg.NewConnection)
	updateGGSN = fsm.NewSignal("update the GGSN")

	startUpdate = fsm.Do(abort,
		fsm.Do(Cell.Copy(msg.Cell), RAI.Reset(), requested.Copy(msg.UpdateType), usedPTMSI.Copy(msg.PTMSI), oldRAI.Copy(msg.OldRAI),
			msLacksPDP.Copy(fsm.Not(msg.PDPActive)), Forgot.Reset()).Named("store the request"),
		classify.Raise(msg.BadSignature.Echo(), msg.NewConnection.Echo()))

	knownHere = fsm.All(ownRAI, Attached, knows(usedPTMSI)).Named("this SGSN has the MS's context")
	// confirmPTMSI ends the period in which two P-TMSIs are valid, if the MS has used the new one.
	confirmPTMSI     = fsm.When(usedPTMSI.Eq(PTMSI), OldPTMSI.Reset()).Named("drop the old P-TMSI if the MS used the new")
	requestPDPUpdate = fsm.Do(msg.UpdatePDPRequest.Send(msg.GGSN, tag), Guard.Start())
	// deactivatePDP is the PDP context deactivation that the SGSN initiates.
	deactivatePDP = fsm.Do(deletePDP, toMS(msg.DeactivatePDPRequest)).Named("deactivate the PDP context")
)

func requestContext(args ...fsm.Arg) fsm.Effect {
	return fsm.Do(msg.ContextRequest.Send(oldSGSN, append(args, msg.PTMSI.From(usedPTMSI), tag)...), Guard.Start())
}

var update = fsm.Procedure("routeing area update", []fsm.Row{
	{
		ID: "sgsn-rau-request", From: fsm.States{Deregistered, Registered}, On: msg.RAURequest, Do: startUpdate,
		Text: "starts the update",
		Spec: spec.Inter("1").And(spec.Intra("1"), spec.L3("4.7.4.2.4", "e")),
	}, {
		ID: "sgsn-rau-request-before-complete", From: fsm.States{AttachAccepted, RAUAccepted, Reallocating}, On: msg.RAURequest,
		Do:   fsm.Do(fsm.When(AttachAccepted.Active(), OldPTMSI.Reset()), startUpdate),
		Text: "stops waiting for the Complete and starts the update",
		Spec: spec.L3("4.7.3.1.6", "f").And(spec.L3("4.7.6.4", "e")).Assuming("An update that awaits its Complete is treated as a reallocation."),
	}, {
		ID: "sgsn-rau-request-during-security", From: fsm.States{Identifying, Authenticating}, On: msg.RAURequest,
		If: fsm.Not(fsm.All(Running.Is(Intra, Inter, Return), oldRAI.Eq(msg.OldRAI))), Do: startUpdate,
		Text: "starts the update, which runs its own security functions",
		Spec: spec.L3("4.7.7.6", "e").And(spec.L3("4.7.8.4", "e")).Assuming("The update's own security step stands for the procedure that runs beside it."),
	}, {
		ID: "sgsn-rau-request-repeated", From: fsm.States{Identifying, Authenticating}, On: msg.RAURequest,
		If: fsm.All(Running.Is(Intra, Inter, Return), oldRAI.Eq(msg.OldRAI)), Do: fsm.Do(Cell.Copy(msg.Cell), requested.Copy(msg.UpdateType)),
		Text: "goes on with both the update and its security functions",
		Spec: spec.L3("4.7.7.6", "e").And(spec.L3("4.7.8.4", "e")),
	}, {
		ID: "sgsn-rau-intra", On: classify, If: fsm.All(knownHere, fsm.Not(Invalid)),
		Do:   fsm.Do(Running.Set(Intra), confirmPTMSI, secure.Raise()),
		Text: "treats it as an intra-SGSN update",
		Spec: spec.Intra("1").And(spec.L3("4.7.1.5.1")),
	}, {
		ID: "sgsn-rau-return", On: classify, If: fsm.All(knownHere, Invalid),
		Do:   fsm.Do(Running.Set(Return), Invalid.Reset(), confirmPTMSI, secure.Raise()),
		Text: "finds its data marked invalid, so must update the GGSN, the HLR and the VLR",
		Spec: spec.Inter("4").Assuming("The mark is cleared when these updates begin, and set again if they are given up."),
	}, {
		ID: "sgsn-rau-detached", On: classify, If: fsm.All(ownRAI, Detached.Active()), Do: reject(10),
		Text: "holds the MS as detached",
		Spec: spec.L3("4.7.5.1.4").Assuming("Stage 2 has no case for an MS that the SGSN has detached; #10 is meant for it."),
	}, {
		ID: "sgsn-rau-unknown", On: classify, If: fsm.All(ownRAI, fsm.Not(knownHere), fsm.Not(Detached.Active())), Do: reject(9),
		Text: "does not know the MS",
		Spec: spec.L3("4.7.5.1.4").Assuming("Stage 2 has no case for an MS that the SGSN does not know; #9 is meant for it."),
	}, {
		ID: "sgsn-rau-inter", On: classify, If: fsm.Not(ownRAI),
		Do: fsm.Do(Running.Set(Inter), requestContext(msg.BadSignature.Echo())), To: AwaitingContext,
		Text: "asks the old SGSN for the MM and PDP contexts",
		Spec: spec.Inter("2"),
	}, {
		ID: "sgsn-context-received", From: AwaitingContext, On: msg.ContextResponse, If: fsm.All(ours, accepted),
		Do:   fsm.Do(Guard.Stop(), arrived.Raise(msg.PDPActive.Echo()), secure.Raise()),
		Text: "has the contexts",
		Spec: spec.Inter("2"),
	}, {
		ID: "sgsn-context-signature-mismatch", From: AwaitingContext, On: msg.ContextResponse,
		If: fsm.All(ours, msg.Outcome.Is(msg.Mismatch)), Do: fsm.Do(Guard.Stop(), mustValidate.Set(true), secure.Raise()),
		Text: "must authenticate the MS itself",
		Spec: spec.Inter("2").Assuming("After a signature mismatch the SGSN does authenticate, as the text says it should."),
	}, {
		ID: "sgsn-context-not-known", From: AwaitingContext, On: msg.ContextResponse,
		If: fsm.All(ours, msg.Outcome.Is(msg.NotKnown)), Do: reject(9),
		Text: "cannot get the MS's contexts",
		Spec: spec.Inter("2").And(spec.L3("4.7.5.1.4")).Assuming("Stage 2 gives the new SGSN no action here; #9 is meant for it."),
	}, {
		ID: "sgsn-context-request-validated", On: secured, If: fsm.All(Running.Is(Inter), mustValidate),
		Do: fsm.Do(mustValidate.Reset(), requestContext(msg.MSValidated.With(true))), To: AwaitingContext,
		Text: "asks again, having authenticated the MS",
		Spec: spec.Inter("2"),
	}, {
		ID: "sgsn-context-acknowledge", On: secured, If: fsm.All(Running.Is(Inter), fsm.Not(mustValidate)),
		Do:   fsm.Do(msg.ContextAcknowledge.Send(oldSGSN), updateGGSN.Raise()),
		Text: "acknowledges the contexts",
		Spec: spec.Inter("4"),
	}, {
		ID: "sgsn-return-secured", On: secured, If: Running.Is(Return), Do: updateGGSN.Raise(),
		Text: "goes on as from step 6",
		Spec: spec.Inter("4"),
	}, {
		ID: "sgsn-intra-secured", On: secured, If: Running.Is(Intra), Do: fsm.Do(askVLR, located.Raise()),
		Text: "needs neither the GGSN nor the HLR",
		Spec: spec.Intra("3").And(spec.CombinedIntra("3")),
	}, {
		ID: "sgsn-update-ggsn", On: updateGGSN, If: PDPActive,
		Do: requestPDPUpdate, To: AwaitingGGSN,
		Text: "asks the GGSN to tunnel to it",
		Spec: spec.Inter("6"),
	}, {
		ID: "sgsn-no-pdp-context", On: updateGGSN, If: fsm.Not(PDPActive), Do: updateHLR.Raise(),
		Text: "has no PDP context to update",
		Spec: spec.Inter("6"),
	}, {
		ID: "sgsn-ggsn-updated", From: AwaitingGGSN, On: msg.UpdatePDPResponse, If: fsm.All(ours, accepted), Do: updateHLR.Raise(),
		Text: "has the GGSN's tunnel",
		Spec: spec.Inter("6"),
	}, {
		ID: "sgsn-ggsn-not-updated", From: AwaitingGGSN, On: msg.UpdatePDPResponse, If: fsm.All(ours, msg.Outcome.Is(msg.Refused)),
		Do:   fsm.Do(deactivatePDP, updateHLR.Raise()),
		Text: "deactivates the PDP context and goes on with the update",
		Spec: spec.Inter(spec.Closing),
	},
}...)
