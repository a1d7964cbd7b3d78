package properties

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

func userData() []property {
	var delivered, once []fsm.Cond
	for i, copies := range gmm.Copies {
		delivered = append(delivered, fsm.Any(ggsn.Sent.Below(i+1).At(msg.GGSN), atMS(copies.IsNot(0))))
		once = append(once, atMS(copies.Below(2)))
	}
	forwards := env.AtSome(func(id fsm.NodeID) fsm.Cond { return sgsn.Forwarding.Active().At(id) })
	overdue := env.AtSome(func(id fsm.NodeID) fsm.Cond {
		return fsm.All(sgsn.Forwarding.Active(), fsm.Not(sgsn.Timer.Running())).At(id)
	})
	return []property{{applies: func(s model.Scenario) bool { return startsAttached(s) && changesSGSN(s) && s.Get("edition") != "umts" }, Property: fsm.Property{
		Name: "no-forwarding-after-expiry", Kind: fsm.Always, When: forwards, Holds: fsm.Not(overdue),
		Text:    "The old SGSN forwards N-PDUs only while its timer runs. The umts text has no such rule.",
		Failure: "The old SGSN forwards after its timer has expired", Severity: fsm.Low,
		Harm: "N-PDUs reach the MS late and out of order.",
		Spec: spec.Inter("5"),
	}}, {applies: func(s model.Scenario) bool { return hasPDUs(s) && undisturbed(s) }, Property: fsm.Property{
		Name: "no-pdu-lost", Kind: fsm.AtRest, When: fsm.All(served, env.Unprovoked, atMS(gmm.PDPActive), env.MovesLeft.Is(0).At(msg.Env)), Holds: fsm.All(delivered...),
		Text:    "Where no link loses a message, each downlink N-PDU reaches an MS that has kept its PDP context.",
		Failure: "A downlink N-PDU is lost", Severity: fsm.Low,
		Harm: "Acknowledged mode does not deliver what it promises, and a higher layer must repeat the data.",
		Spec: spec.Inter("5", "12"),
	}}, {applies: hasPDUs, Property: fsm.Property{
		Name: "no-pdu-duplicated", Kind: fsm.Always, Holds: fsm.All(once...),
		Text:    "No downlink N-PDU reaches the user twice.",
		Failure: "A downlink N-PDU is delivered twice", Severity: fsm.Low,
		Harm: "The user's application gets the same data again.",
		Spec: spec.Inter("12"),
	}}}
}
