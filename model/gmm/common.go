package gmm

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	inContact = fsm.States{Registered, RAUInitiated, ServiceInitiated, RegisteredInitiated, DeregisteredInitiated}
	// silent holds in the substates that forbid all signalling.
	silent = fsm.Any(Suspended.Active(), DeregisteredSuspended.Active(), UpdateNeeded.Active()).Named("signalling is forbidden")
)

var common = fsm.Procedure("common procedures", []fsm.Row{
	{
		ID: "authenticate", From: inContact, On: msg.AuthRequest, If: fsm.Not(silent),
		Do:   send(msg.AuthResponse, msg.BadResponse.From(ms.WrongKey)),
		Text: "answers the challenge",
		Spec: spec.L3("4.7.7.2").And(spec.L3("4.7.4.1.4", "d")).Assuming("The MS never finds the network's challenge false."),
	}, {
		ID: "authentication-rejected", From: inContact, On: msg.AuthReject, Do: refused.Raise(msg.Cause.With(8)),
		Text: "aborts any procedure, and acts as when neither GPRS nor CS is allowed",
		Spec: spec.L3("4.7.7.5"),
	}, {
		ID: "identify", From: inContact, On: msg.IdentityRequest, If: fsm.Not(silent),
		Do:   send(msg.IdentityResponse, msg.Identity.From(fsm.If(msg.Identity.Is(msg.ByIMSI), permanentID, msg.Identity))),
		Text: "gives the identity that is asked for",
		Spec: spec.L3("4.7.8.2").And(spec.L3("4.7.4.1.4", "d"), spec.Attach("3")),
	}, {
		ID: "reallocate", From: fsm.States{Registered, ServiceInitiated}, On: msg.ReallocationCommand,
		If:   fsm.Not(fsm.Any(silent, IMSIDetachInitiated.Active())),
		Do:   fsm.Do(RAI.Copy(msg.RAI), PTMSI.Copy(msg.PTMSI), send(msg.ReallocationComplete)),
		Text: "stores the new P-TMSI",
		Spec: spec.L3("4.7.6.2"),
	}, {
		ID: "reallocate-ignored", From: fsm.States{RAUInitiated, DeregisteredInitiated, IMSIDetachInitiated}, On: msg.ReallocationCommand,
		Text: "ignores the reallocation and goes on with its own procedure",
		Spec: spec.L3("4.7.5.1.5", "h").And(spec.L3("4.7.4.1.4", "d")),
	}, {
		ID: "information", From: inContact, On: msg.GMMInformation,
		Text: "takes note of the information",
		Spec: spec.L3("4.7.12.2").And(spec.L3("4.7.4.1.4", "d")),
	}, {
		ID: "pdp-deactivated", On: msg.DeactivatePDPRequest, Do: PDPActive.Reset(),
		Text: "deactivates its PDP context",
		Spec: spec.Inter(spec.Closing).Assuming("Session management is one message, with no answer."),
	}, {
		ID: "pdp-modified", On: msg.ModifyPDPRequest,
		Text: "takes the new QoS",
		Spec: spec.Insertion("2").Assuming("Session management is one message, with no answer."),
	},
}...)

// unforeseen gives the rows of 8.4: one for each GMM message that can arrive in a state that has no row for it.
func unforeseen() []fsm.Row {
	var rows []fsm.Row
	for _, m := range []fsm.Message{msg.AttachAccept, msg.AttachReject, msg.RAUAccept, msg.RAUReject, msg.DetachRequest, msg.DetachAccept,
		msg.AuthRequest, msg.AuthReject, msg.IdentityRequest, msg.ReallocationCommand, msg.GMMInformation, msg.ServiceAccept, msg.ServiceReject} {
		rows = append(rows, fsm.Row{
			ID: "unforeseen-" + strings.ReplaceAll(strings.ToLower(m.String()), " ", "-"), On: m, Otherwise: true,
			Do:   fsm.When(fsm.Not(silent), msg.GMMStatus.Send(fsm.Sender)),
			Text: "ignores a message that does not fit its state, and says so",
			Spec: spec.L3("8.4"),
		})
	}
	return fsm.Procedure("unforeseen messages", rows...)
}
