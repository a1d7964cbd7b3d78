package env

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	pdus = msg.PDUs.Var(role, "N-PDUs to send")
	// serves is all that the SGSN can know: the MS may be in the middle of something.
	serves = AtLocal(fsm.All(sgsn.Serving.Active(), sgsn.NormalService.Active(), fsm.Not(sgsn.T3322.Running()))).Named("the SGSN holds the MS as attached")
)

func operator() []fsm.Row {
	common := func(id string, s fsm.Signal, text, clause string) fsm.Row {
		return fsm.Row{ID: id, If: may("common-procedure", serves), Do: fsm.Do(count, locally(s.Raise())), Text: text, Spec: spec.L3(clause)}
	}
	reallocates := common("operator-reallocates", sgsn.Reallocate, "the operator has the P-TMSI reallocated", "4.7.6")
	reallocates.If = fsm.All(reallocates.If, AtLocal(sgsn.RAI.IsNot(msg.None)))
	rows := []fsm.Row{
		{
			ID: "packet-arrives", If: fsm.All(fsm.All(ggsn.Sent.Less(pdus.At(msg.Env)), ggsn.Active.Active()).At(msg.GGSN)),
			Do:   ggsn.Downlink.Raise().At(msg.GGSN),
			Text: "a packet for the MS reaches the GGSN",
			Spec: spec.Inter("5"),
		}, {
			ID: "operator-detaches-reattach", If: may("network-detach", serves),
			Do:   fsm.Do(count, provoke, locally(sgsn.DetachMS.Raise(msg.DetachType.With(msg.Reattach)))),
			Text: "the operator detaches the MS, which is to attach again",
			Spec: spec.L3("4.7.4.2.1"),
		}, {
			ID: "operator-detaches", If: may("network-detach", serves), Do: fsm.Do(count, choose(forDetach)),
			Text: "the operator detaches the MS",
			Spec: spec.L3("4.7.4.2.1"),
		}, {
			ID: "operator-detaches-imsi", If: may("network-imsi-detach", serves, AtLocal(sgsn.Associated.Active())),
			Do:   fsm.Do(count, locally(sgsn.DetachMS.Raise(msg.DetachType.With(msg.IMSIOnly)))),
			Text: "the operator detaches the MS for CS only",
			Spec: spec.L3("4.7.4.2.1"),
		}, {
			ID: "operator-pages-by-imsi", If: atRest("sgsn-restart", AtLocal(fsm.All(sgsn.Forgot, sgsn.NoContext.Active(), sgsn.Deregistered.Active()))),
			Do:   fsm.Do(count, locally(sgsn.PageByIMSI.Raise())),
			Text: "the restarted SGSN is asked to reach the MS",
			Spec: spec.L3("4.7.9.1.2"),
		},
		common("operator-authenticates", sgsn.Authenticate, "the operator has the MS authenticated", "4.7.7"),
		common("operator-identifies", sgsn.Identify, "the operator has the MS identified", "4.7.8"),
		reallocates,
		common("operator-informs", sgsn.Inform, "the operator has the MS informed", "4.7.12"),
	}
	for _, id := range msg.SGSNs() {
		name := strings.ToLower(string(id))
		rows = append(rows, fsm.Row{
			ID: "restart-" + name, If: atRest("sgsn-restart", sgsn.HasContext.At(id)),
			Do: fsm.Do(count, provoke, sgsn.Restart.Raise().At(id),
				fsm.When(fsm.All(ggsn.Active.Active(), ggsn.SGSN.Is(id)), ggsn.PeerRestarted.Raise()).At(msg.GGSN)),
			Text: string(id) + " restarts",
			Spec: spec.L3("4.7.9.1.2"),
		}, fsm.Row{
			ID: "purge-" + name, If: atRest("purge", fsm.Any(sgsn.Detached.Active(), fsm.All(sgsn.HandedOver.Active(), sgsn.Invalid)).At(id)),
			Do:   fsm.Do(count, sgsn.Purge.Raise().At(id)),
			Text: string(id) + " needs the space",
			Spec: fsm.Assume("An SGSN may free the data of an MS that it does not serve."),
		})
	}
	return optional("the operator", rows...)
}

// SubscriptionChanges adds the changes of subscription that the Super-Charger edition describes.
func SubscriptionChanges() fsm.Change {
	change := func(c msg.Change, text string) fsm.Row {
		return fsm.Row{
			ID: "subscription-" + string(c), If: may("subscription-change", hlr.Data.IsNot("v3").At(msg.HLR)),
			Do:   fsm.Do(count, hlr.Change.Raise(msg.Changed.With(c)).At(msg.HLR)),
			Text: text,
			Spec: spec.Management(),
		}
	}
	return fsm.Add(Table, optional("the operator",
		change(msg.General, "the operator changes the subscription"),
		change(msg.QoS, "the operator changes the subscribed QoS"),
		change(msg.VPLMNBarred, "the operator forbids a GGSN in the visited PLMN"),
		change(msg.Withdrawal, "the operator withdraws a PDP subscription"))...)
}
