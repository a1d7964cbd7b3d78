package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Latitude adds choices that the texts grant and that real SGSNs take. Replay applies it. A search
// does not, as each choice ends as one of the tables' own does, and would only multiply the states.
func Latitude() fsm.Amendment {
	refusal := spec.L3s("4.7.3.1.4", "4.7.5.1.4")
	resend := func(id string, from fsm.State, guard fsm.Cond, send fsm.Effect) fsm.Row {
		return fsm.Row{ID: id, From: from, If: guard, May: true, Do: send, Text: "repeats a GTP message that has had no answer", Spec: spec.Delivery()}
	}
	settled := fsm.Any(Registered.Active(), Reallocating.Active(), AttachAccepted.Active(), RAUAccepted.Active())
	session := func(id string, send fsm.Effect) fsm.Row {
		return fsm.Row{ID: id, From: Serving, If: settled, May: true, Do: send,
			Text: "modifies or deactivates a PDP context",
			Spec: fsm.Assume("Session management, which the tables leave out, may send this at any time.")}
	}
	return fsm.Amendment{Name: "latitude", Changes: []fsm.Change{
		fsm.Add(Table, fsm.Procedure("latitude", fsm.Row{
			ID: "sgsn-refuse-attach-at-once", On: identify, May: true, Do: refuse,
			Text: "cannot accept the attach",
			Spec: spec.L3("4.7.3.1.4"),
		}, fsm.Row{
			ID: "sgsn-refuse-update-at-once", On: classify, May: true, Do: refuse,
			Text: "cannot accept the update",
			Spec: spec.L3("4.7.5.1.4"),
		}, fsm.Row{
			ID: "sgsn-refuse-midway", From: fsm.States{Identifying, Authenticating, Awaiting}, If: Running.Is(Attach, Intra, Inter, Return), May: true, Do: refuse,
			Text: "finds that it cannot accept the request",
			Spec: refusal,
		}, fsm.Row{
			ID: "sgsn-refuse-once-secured", On: secured, If: Running.Is(Attach, Intra, Inter, Return), May: true, Do: refuse,
			Text: "finds that it cannot accept the request",
			Spec: refusal,
		}, fsm.Row{
			ID: "sgsn-attach-by-imsi-same-sgsn", On: attachChecked, If: fsm.All(HasContext, fsm.Not(Invalid)), May: true,
			Do:   fsm.Do(deleteOldContexts, askVLR, located.Raise()),
			Text: "does not inform the HLR, as it still has the MS's context",
			Spec: spec.Attach("6"),
		},
			resend("sgsn-may-repeat-identification", AwaitingIMSI, nil, msg.IdentificationRequest.Send(oldSGSN, tag)),
			resend("sgsn-may-repeat-context-request", AwaitingContext, nil, msg.ContextRequest.Send(oldSGSN, tag)),
			resend("sgsn-may-repeat-pdp-update", AwaitingGGSN, nil, msg.UpdatePDPRequest.Send(msg.GGSN, tag)),
		)...),
		fsm.Add(ContextTable, fsm.Procedure("latitude",
			session("session-updates-tunnel", msg.UpdatePDPRequest.Send(msg.GGSN, tag)),
			session("session-deletes-tunnel", msg.DeletePDPRequest.Send(msg.GGSN)),
			session("session-modifies", toMS(msg.ModifyPDPRequest)),
			session("session-deactivates", toMS(msg.DeactivatePDPRequest)),
			resend("context-repeat-response", HandedOver, fsm.All(fsm.Not(Invalid), NewSGSN.IsNot(fsm.NoNode)), msg.ContextResponse.Send(NewSGSN)),
			fsm.Row{
				ID: "context-repeat-acknowledge", From: fsm.States{Arriving, Constructed, Serving}, On: msg.ContextResponse, If: accepted, Otherwise: true, May: true,
				Do:   msg.ContextAcknowledge.Send(fsm.Sender),
				Text: "acknowledges a repeated response again",
				Spec: spec.Delivery(),
			})...),
	}}
}
