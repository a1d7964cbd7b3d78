package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// What an SGSN must keep to repeat a request.
var (
	repeated         = fsm.Bool.Var(Role, "request repeated")
	repeatedLocation = fsm.Bool.Var(Role, "Update Location repeated")
	badSignature     = fsm.Bool.Var(Role, "wrong signature in the request")
	validated        = fsm.Bool.Var(Role, "MS Validated in the request")
)

// Retransmit is the SGSN's part of a reading in which it repeats a request before it gives up.
func Retransmit() []fsm.Change {
	repeat := func(id string, from fsm.State, request fsm.Effect) fsm.Row {
		return fsm.Row{
			ID: id, From: from, On: Guard, If: fsm.Not(repeated), Do: fsm.Do(repeated.Set(true), request),
			Text: "sends its request again",
			Spec: spec.Delivery().Assuming("N3-REQUESTS is 2. The SGSN Context Response is not repeated."),
		}
	}
	signature := msg.BadSignature.From(badSignature)
	return []fsm.Change{
		fsm.Extend(fsm.Do(repeated.Reset(), validated.Reset(), badSignature.Copy(msg.BadSignature)), "sgsn-rau-inter", "sgsn-attach-ask-old-sgsn"),
		fsm.Extend(fsm.Do(repeated.Reset(), validated.Set(true)), "sgsn-context-request-validated"),
		fsm.Extend(repeated.Reset(), "sgsn-update-ggsn"),
		fsm.Extend(repeatedLocation.Reset(), "sgsn-rau-inter", "sgsn-rau-return", "sgsn-attach-new-sgsn"),
		fsm.Restrict(repeated, "sgsn-give-up-ggsn"),
		fsm.Add(Table, fsm.Procedure("unanswered requests",
			repeat("sgsn-repeat-identification-request", AwaitingIMSI, requestIdentification(signature)),
			repeat("sgsn-repeat-context-request", AwaitingContext, requestContext(signature, msg.MSValidated.From(validated))),
			repeat("sgsn-repeat-update-pdp-request", AwaitingGGSN, requestPDPUpdate),
			fsm.Row{
				ID: "sgsn-repeat-update-location", From: AwaitingHLR, On: Guard, If: fsm.Not(repeatedLocation),
				Do:   fsm.Do(repeatedLocation.Set(true), updateHLR.Raise()),
				Text: "tries the HLR once more",
				Spec: fsm.Assume("No text has the SGSN repeat an Update Location, and none forbids it."),
			})...),
	}
}
