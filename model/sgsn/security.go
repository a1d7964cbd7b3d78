package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	secure  = fsm.NewSignal("security functions")
	secured = fsm.NewSignal("security functions done")

	challenge     = fsm.Do(toMS(msg.AuthRequest), T3360.Start())
	answered      = retransmissions.Reset()
	securitySteps = spec.Inter("3").And(spec.Intra("2"), spec.Attach("4"))
	// tellOldSGSN is the reject indication, for which GTP uses a Context Acknowledge with a cause.
	tellOldSGSN = fsm.When(fsm.All(Running.Is(Inter), Arriving.Active()), msg.ContextAcknowledge.Send(oldSGSN, msg.Outcome.With(msg.Refused))).
			Named("send the old SGSN a reject indication")
)

var security = fsm.Procedure("authentication and identification", []fsm.Row{
	{
		ID: "sgsn-authenticate", On: secure, If: fsm.Any(mustValidate, Security.IsNot("never")), May: true,
		Do: challenge, To: Authenticating,
		Text: "authenticates the MS",
		Spec: securitySteps.And(spec.L3("4.7.7.1")),
	}, {
		ID: "sgsn-skip-security", On: secure, If: fsm.All(fsm.Not(mustValidate), Security.IsNot("always")), May: true, Do: secured.Raise(),
		Text: "runs no security functions",
		Spec: securitySteps,
	}, {
		ID: "sgsn-authenticated", From: Authenticating, On: msg.AuthResponse, If: fsm.Not(msg.BadResponse),
		Do:   fsm.Do(T3360.Stop(), answered, secured.Raise()),
		Text: "has authenticated the MS",
		Spec: spec.L3("4.7.7.3"),
	}, {
		ID: "sgsn-authentication-failed", From: Authenticating, On: msg.AuthResponse, If: msg.BadResponse,
		Do:   fsm.Do(toMS(msg.AuthReject), tellOldSGSN, undo, ended.Raise()),
		Text: "rejects the MS, which has failed authentication",
		Spec: spec.Inter("4").And(spec.L3("4.7.7.5")).Assuming("The Authentication Reject is the rejection. Any contexts stay, as the MS may be an impostor."),
	}, {
		ID: "sgsn-authentication-retransmit", From: Authenticating, On: T3360,
		If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), challenge),
		Text: "sends the challenge again",
		Spec: spec.L3("4.7.7.6", "b"),
	}, {
		ID: "sgsn-authentication-timeout", From: Authenticating, On: T3360,
		If: retransmissions.Is(4), Do: fsm.Do(tellOldSGSN, undo, ended.Raise()),
		Text: "aborts the authentication on the fifth expiry",
		Spec: spec.L3("4.7.7.6", "b").And(spec.Inter("4")).Assuming("The procedure that needed it ends too, as when authentication fails."),
	}, {
		ID: "sgsn-identified", From: Identifying, On: msg.IdentityResponse,
		If:   fsm.All(Running.Is(Attach), asked.Is(msg.ByIMSI), msg.Identity.Is(msg.ByIMSI)),
		Do:   fsm.Do(T3370.Stop(), answered, asked.Reset(), secure.Raise()),
		Text: "has the IMSI from the MS",
		Spec: spec.Attach("3").And(spec.L3("4.7.8.3")),
	}, {
		ID: "sgsn-equipment-checked", From: Identifying, On: msg.IdentityResponse,
		If:   fsm.All(Running.Is(Attach), asked.Is(msg.ByIMEI), msg.Identity.Is(msg.ByIMEI)),
		Do:   fsm.Do(T3370.Stop(), answered, asked.Reset(), attachChecked.Raise()),
		Text: "has checked the equipment",
		Spec: spec.Attach("5").And(spec.L3("4.7.8.3")),
	}, {
		ID: "sgsn-identified-alone", From: Identifying, On: msg.IdentityResponse, If: Running.IsNot(Attach),
		Do:   fsm.Do(T3370.Stop(), answered, asked.Reset(), secured.Raise()),
		Text: "has the identity that it asked for",
		Spec: spec.L3("4.7.8.3"),
	}, {
		ID: "sgsn-identification-retransmit", From: Identifying, On: T3370, If: retransmissions.Below(4),
		Do:   fsm.Do(retransmissions.Inc(), toMS(msg.IdentityRequest, msg.Identity.From(asked)), T3370.Start()),
		Text: "sends the Identity Request again",
		Spec: spec.L3("4.7.8.4", "b"),
	}, {
		ID: "sgsn-identification-timeout", From: Identifying, On: T3370, If: retransmissions.Is(4), Do: fsm.Do(undo, ended.Raise()),
		Text: "aborts every procedure on the fifth expiry",
		Spec: spec.L3("4.7.8.4", "b"),
	}, {
		ID: "sgsn-common-procedure-done", On: secured, If: Running.Is(msg.None), Do: ended.Raise(),
		Text: "has nothing more to do",
		Spec: spec.L3("4.1.3.3.1.2"),
	},
}...)
