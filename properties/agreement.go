package properties

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
	"github.com/gmmcheck/gmmcheck/model/vlr"
)

func atMS(conds ...fsm.Cond) fsm.Expr[bool] { return fsm.All(conds...).At(msg.MS) }

var (
	// registered leaves out an MS that its SGSN has dropped unannounced, by a restart or an implicit detach, as the texts allow.
	registered = fsm.All(atMS(gmm.Registered.Active(), gmm.Updated), fsm.Not(env.AtLocal(sgsn.Forgot))).Named("the MS is registered in its RA")
	// served narrows it to an SGSN that has a context, so that one fault is not reported under every name.
	served = fsm.All(registered, env.AtLocal(sgsn.Attached)).Named("the MS is registered in its RA, and its SGSN has a context")
)

// agreement gives what the nodes must agree on once all is quiet. The serving SGSN is that of the MS's RA.
func agreement() []property {
	stale := env.AtSome(func(id fsm.NodeID) fsm.Cond {
		retains := fsm.All(sgsn.SuperCharged, sgsn.HandedOver.Active(), sgsn.Invalid, hlr.SuperCharged.At(msg.HLR))
		return fsm.All(env.Local.IsNot(id), fsm.All(sgsn.Attached, fsm.Not(retains)).At(id))
	})
	var associated []fsm.Cond
	for _, id := range msg.VLRs() {
		associated = append(associated, fsm.All(atMS(msg.VLROf(ms.LA).Is(id)), hlr.VLR.Is(id).At(msg.HLR),
			fsm.All(vlr.Confirmed.Active(), vlr.Attached, vlr.SGSN.Eq(env.Local)).At(id)))
	}
	return []property{{Property: fsm.Property{
		Name: "serving-has-context", Kind: fsm.AtRest, When: registered, Holds: env.AtLocal(sgsn.Attached),
		Text:    "The SGSN at which the MS is registered has its context.",
		Failure: "The serving SGSN has no context", Severity: fsm.High,
		Harm: "The MS shows service, but can neither send nor receive until it attaches again.",
		Spec: spec.Inter("9", "11"),
	}}, {Property: fsm.Property{
		Name: "hlr-points-at-serving", Kind: fsm.AtRest, When: registered, Holds: hlr.SGSN.Eq(env.Local).At(msg.HLR),
		Text:    "The HLR has the serving SGSN on record.",
		Failure: "The HLR points at the wrong SGSN", Severity: fsm.High,
		Harm: "Short messages and changes of subscription go to an SGSN that the MS has left.",
		Spec: spec.Inter("4", "7"),
	}}, {applies: hasPDP, Property: fsm.Property{
		Name: "ggsn-points-at-serving", Kind: fsm.AtRest, When: fsm.All(registered, atMS(gmm.PDPActive), ggsn.Active.Active().At(msg.GGSN)),
		Holds:   ggsn.SGSN.Eq(env.Local).At(msg.GGSN),
		Text:    "The GGSN tunnels an active PDP context to the serving SGSN.",
		Failure: "The GGSN tunnels to the wrong SGSN", Severity: fsm.High,
		Harm: "Downlink packets never reach the MS.",
		Spec: spec.Inter("4", "6"),
	}}, {applies: combines, Property: fsm.Property{
		Name: "vlr-points-at-serving", Kind: fsm.AtRest,
		When:    fsm.All(served, atMS(mm.NormalService.Active(), mm.Updated, fsm.Not(mm.Alone), fsm.Not(mm.UpdatedByMM), gmm.NormalService.Active())),
		Holds:   fsm.Any(associated...),
		Text:    "After a combined procedure, the HLR has the VLR of the MS's location area on record, and that VLR is associated with the serving SGSN.",
		Failure: "The VLR is not associated with the serving SGSN", Severity: fsm.High,
		Harm: "The MS is not paged for calls.",
		Spec: spec.CombinedInter("11", "12"),
	}}, {Property: fsm.Property{
		Name: "single-context", Kind: fsm.AtRest, When: registered, Holds: fsm.Not(stale),
		Text:    "No other SGSN holds the MS as attached, but for contexts that the Super-Charger retains and has marked invalid.",
		Failure: "An SGSN that the MS has left keeps its context", Severity: fsm.Low,
		Harm: "The stale context takes up room, and can answer for an MS that is elsewhere.",
		Spec: spec.Inter("8"),
	}}, {Property: fsm.Property{
		Name: "has-subscription-data", Kind: fsm.AtRest, When: served, Holds: env.AtLocal(sgsn.Data.IsNot(msg.None)),
		Text:    "The serving SGSN has subscription data.",
		Failure: "The SGSN serves the MS with no subscription data", Severity: fsm.High,
		Harm: "The SGSN can check no restriction, and can allow no PDP context.",
		Spec: spec.Inter("9").And(spec.Attach("6d")),
	}}, {Property: fsm.Property{
		Name: "subscription-current", Kind: fsm.AtRest, When: served, Holds: env.AtLocal(fsm.Any(sgsn.Data.Is(msg.None), sgsn.Data.Eq(hlr.Data.At(msg.HLR)))),
		Text:    "The serving SGSN's subscription data are those of the HLR.",
		Failure: "The serving SGSN has outdated subscription data", Severity: fsm.Medium,
		Harm: "A change or a barring does not take effect.",
		Spec: spec.Management().And(spec.Inter("9")),
	}}, {Property: fsm.Property{
		Name: "ms-and-network-agree", Kind: fsm.AtRest, When: served,
		Holds: env.AtLocal(fsm.All(sgsn.Serving.Active(),
			fsm.Any(sgsn.PTMSI.Eq(gmm.PTMSI.At(msg.MS)), sgsn.OldPTMSI.Eq(gmm.PTMSI.At(msg.MS))))),
		Text:    "The serving SGSN holds itself to serve the MS, and knows the P-TMSI that the MS has.",
		Failure: "The MS and its SGSN disagree on the registration", Severity: fsm.Medium,
		Harm: "The SGSN sends the MS nothing, or does not recognise it.",
		Spec: spec.L3("4.7.1.5.1").And(spec.Inter("2", "11")),
	}}, {applies: hasPDP, Property: fsm.Property{
		Name: "no-dangling-tunnel", Kind: fsm.AtRest, When: ggsn.Active.Active().At(msg.GGSN),
		Holds: env.AtSome(func(id fsm.NodeID) fsm.Cond {
			return fsm.Any(fsm.All(ggsn.SGSN.Is(id).At(msg.GGSN), sgsn.PDPActive), sgsn.AskedDeletion).At(id)
		}),
		Text:    "The GGSN's tunnel ends at an SGSN that has the PDP context, unless an SGSN has asked for its deletion.",
		Failure: "The GGSN tunnels to an SGSN with no PDP context", Severity: fsm.Low,
		Harm: "Downlink packets are dropped, and the GGSN keeps the PDP address in use.",
		Spec: spec.Inter("6", spec.Closing),
	}}, {applies: func(s model.Scenario) bool { return allows(s, "regional-refusal") }, Property: fsm.Property{
		Name: "restriction-enforced", Kind: fsm.Always, When: fsm.All(sgsn.RefusesAt.Is(sgsn.Regional), sgsn.Running.Is(sgsn.Inter)).At(msg.SGSNB),
		Holds:   fsm.Not(sgsn.RAUAccepted.Active()).At(msg.SGSNB),
		Text:    "An SGSN accepts no update into an area that the subscription excludes.",
		Failure: "The MS is let into an area that its subscription excludes", Severity: fsm.Medium,
		Harm: "Regional subscription is not enforced.",
		Spec: spec.Inter("9"),
	}}}
}
