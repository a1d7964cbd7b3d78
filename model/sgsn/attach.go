package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	identify      = fsm.NewSignal("identify the MS", msg.BadSignature)
	attachChecked = fsm.NewSignal("MS checked")

	attachAsUpdate = fsm.If(msg.AttachType.Is(msg.Combined), msg.UpdateTypes.Of(msg.WithAttach), msg.UpdateTypes.Of(msg.RAOnly))
	sameAttach     = fsm.All(Running.Is(Attach), Cell.Eq(msg.Cell), usedIdentity.Eq(msg.Identity), usedPTMSI.Eq(msg.PTMSI),
		oldRAI.Eq(msg.OldRAI), requested.Eq(attachAsUpdate)).Named("it repeats the attach in progress")

	startAttach = fsm.Do(abort, Running.Set(Attach),
		fsm.Do(Cell.Copy(msg.Cell), RAI.Reset(), requested.Copy(attachAsUpdate), usedIdentity.Copy(msg.Identity), usedPTMSI.Copy(msg.PTMSI),
			oldRAI.Copy(msg.OldRAI), Forgot.Reset()).Named("store the request"),
		identify.Raise(msg.BadSignature.Echo()))

	byPTMSI = usedIdentity.Is(msg.ByPTMSI)
	// sameSGSN is all that an SGSN can know of whether its number has changed since the detach.
	sameSGSN = fsm.All(byPTMSI, ownRAI, fsm.Not(Invalid)).Named("the MS was last registered here")
)

func requestIdentification(signature fsm.Arg) fsm.Effect {
	return fsm.Do(msg.IdentificationRequest.Send(oldSGSN, msg.PTMSI.From(usedPTMSI), signature, tag), Guard.Start())
}

func askIdentity(kind msg.ID) fsm.Effect {
	return fsm.Do(asked.Set(kind), toMS(msg.IdentityRequest, msg.Identity.With(kind)), T3370.Start())
}

var attach = fsm.Procedure("attach", []fsm.Row{
	{
		ID: "sgsn-attach-request", From: fsm.States{Deregistered, Registered}, On: msg.AttachRequest, Do: startAttach,
		Text: "starts the attach",
		Spec: spec.Attach("1").And(spec.L3("4.7.3.1.6", "e"), spec.L3("4.7.4.2.4", "d")),
	}, {
		ID: "sgsn-attach-request-supersedes", From: fsm.States{Common, Awaiting}, On: msg.AttachRequest,
		If: fsm.All(fsm.Not(sameAttach), fsm.Any(Common.Active(), Running.Is(Attach))), Do: startAttach,
		Text: "aborts what it was doing and starts the new attach",
		Spec: spec.L3("4.7.3.1.6", "d.1", "d.2").And(spec.L3("4.7.6.4", "c"), spec.L3("4.7.7.6", "c", "d"), spec.L3("4.7.8.4", "c", "d")).
			Assuming("A request from another RA counts as a different one."),
	}, {
		ID: "sgsn-attach-request-repeated", From: fsm.States{Identifying, Authenticating, Awaiting}, On: msg.AttachRequest, If: sameAttach,
		Text: "goes on with the attach in progress",
		Spec: spec.L3("4.7.3.1.6", "d.2").And(spec.L3("4.7.7.6", "d"), spec.L3("4.7.8.4", "d")),
	}, {
		ID: "sgsn-attach-request-after-accept", From: AttachAccepted, On: msg.AttachRequest, If: sameAttach, Do: sendAttachAccept,
		Text: "sends the Attach Accept again",
		Spec: spec.L3("4.7.3.1.6", "d.1"),
	}, {
		ID: "sgsn-attach-by-imsi", On: identify, If: usedIdentity.Is(msg.ByIMSI),
		Do:   fsm.Do(mustValidate.Copy(fsm.Not(HasContext)), secure.Raise()),
		Text: "has the IMSI",
		Spec: spec.Attach("1", "4").Assuming("An SGSN that has obtained no MM context takes it that none exists."),
	}, {
		ID: "sgsn-attach-known", On: identify, If: fsm.All(byPTMSI, ownRAI, knows(usedPTMSI)), Do: secure.Raise(),
		Text: "knows the MS by its P-TMSI",
		Spec: spec.Attach("2"),
	}, {
		ID: "sgsn-attach-unknown", On: identify, If: fsm.All(byPTMSI, ownRAI, fsm.Not(knows(usedPTMSI))),
		Do: fsm.Do(mustValidate.Set(true), askIdentity(msg.ByIMSI)), To: Identifying,
		Text: "does not know the P-TMSI, and asks for the IMSI",
		Spec: spec.Attach("3").And(spec.L3("4.7.8.1")).Assuming("The MS must then be authenticated."),
	}, {
		ID: "sgsn-attach-ask-old-sgsn", On: identify, If: fsm.All(byPTMSI, fsm.Not(ownRAI)),
		Do:   requestIdentification(msg.BadSignature.Echo()),
		To:   AwaitingIMSI,
		Text: "asks the old SGSN for the IMSI",
		Spec: spec.Attach("2"),
	}, {
		ID: "sgsn-identified-by-old-sgsn", From: AwaitingIMSI, On: msg.IdentificationResponse,
		If: fsm.All(ours, accepted), Do: fsm.Do(Guard.Stop(), secure.Raise()),
		Text: "has the IMSI from the old SGSN",
		Spec: spec.Attach("2"),
	}, {
		ID: "sgsn-not-identified", From: AwaitingIMSI, On: msg.IdentificationResponse,
		If: fsm.All(ours, fsm.Not(accepted)), Do: fsm.Do(Guard.Stop(), mustValidate.Set(true), askIdentity(msg.ByIMSI)), To: Identifying,
		Text: "asks the MS for its IMSI",
		Spec: spec.Attach("3").And(spec.L3("4.7.3.1.2")).Assuming("A signature mismatch also leads to an Identity Request. The MS must then be authenticated."),
	}, {
		ID: "sgsn-check-equipment", On: secured, If: fsm.All(Running.Is(Attach), Options), May: true,
		Do: askIdentity(msg.ByIMEI), To: Identifying,
		Text: "checks the equipment",
		Spec: spec.Attach("5").Assuming("The EIR accepts the IMEI."),
	}, {
		ID: "sgsn-skip-equipment-check", On: secured, If: Running.Is(Attach), May: true, Do: attachChecked.Raise(),
		Text: "does not check the equipment",
		Spec: spec.Attach("5"),
	}, {
		ID: "sgsn-attach-new-sgsn", On: attachChecked, If: fsm.Not(sameSGSN), Do: fsm.Do(deleteOldContexts, updateHLR.Raise()),
		Text: "must inform the HLR",
		Spec: spec.Attach("6").And(spec.L3("4.7.3.1.6", "e")).Assuming("An attach by IMSI counts as a first attach. An SGSN that has marked its data invalid takes it that the SGSN has changed."),
	}, {
		ID: "sgsn-attach-same-sgsn", On: attachChecked, If: sameSGSN, Do: fsm.Do(deleteOldContexts, askVLR, located.Raise()),
		Text: "does not inform the HLR, as the SGSN has not changed",
		Spec: spec.Attach("6", "7").And(spec.L3("4.7.3.1.6", "e")).
			Assuming("With no Insert Subscriber Data to start it, a location update starts at once."),
	},
}...)

var deleteOldContexts = fsm.When(fsm.Any(Serving.Active(), HandedOver.Active()), detached.Raise()).Named("delete the contexts of an earlier attach")
