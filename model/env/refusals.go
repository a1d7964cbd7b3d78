package env

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
	"github.com/gmmcheck/gmmcheck/model/uidn"
	"github.com/gmmcheck/gmmcheck/model/vlr"
)

// What a cause is chosen for.
const (
	forRegion       = "a regional restriction"
	forSubscription = "a failed subscription check"
	forSGSN         = "a reject by the SGSN"
	forGs           = "a reject over Gs"
	forMM           = "a reject by the VLR"
	forDetach       = "a detach"
)

var (
	purposes     = fsm.Enum(forRegion, forSubscription, forSGSN, forGs, forMM, forDetach)
	purpose      = purposes.Field("for")
	chooseCause  = fsm.NewSignal("choose a cause", purpose)
	causeAllowed = switches(msg.Reasons.Values(), "allows cause %s")

	sgsnsAccept = fsm.Not(AtSome(func(id fsm.NodeID) fsm.Cond { return sgsn.RefusesAt.IsNot(msg.None).At(id) })).Named("no SGSN refuses the MS yet")
	vlrsAccept  = fsm.Not(fsm.Any(vlr.RefusesGs, vlr.RefusesMM)).At(msg.VLR1).Named("no VLR refuses the MS yet")
)

func choose(p string) fsm.Effect { return chooseCause.Raise(purpose.With(p)) }

func atVLRs(e fsm.Effect) fsm.Effect {
	return fsm.Do(e.At(msg.VLR1), e.At(msg.VLR2)).Named("at each VLR: " + e.String())
}

// A refusal stands for the rest of the run.
var refusals = optional("refusals", []fsm.Row{
	{
		ID: "region-restricted", If: atRest("regional-refusal", sgsnsAccept),
		Do:   fsm.Do(count, provokeForGood, sgsn.RefusesAt.Set(sgsn.Regional).At(msg.SGSNB), choose(forRegion)),
		Text: "the subscription excludes SGSN-B's area",
		Spec: spec.Inter("9").And(spec.Attach("6e")),
	}, {
		ID: "subscription-restricted", If: atRest("subscription-refusal", sgsnsAccept),
		Do:   fsm.Do(count, provokeForGood, sgsn.RefusesAt.Set(sgsn.Subscribed).At(msg.SGSNB), choose(forSubscription)),
		Text: "the subscription fails SGSN-B's check",
		Spec: spec.Inter("11").And(spec.Attach("6e")),
	}, {
		ID: "sgsns-refuse", If: atRest("sgsn-refusal", sgsnsAccept),
		Do:   fsm.Do(count, provokeForGood, everywhere(sgsn.RefusesAt.Set(sgsn.Final)), choose(forSGSN)),
		Text: "the SGSNs can no longer accept the MS",
		Spec: spec.Inter("11").And(spec.Intra("3"), spec.Attach(spec.Closing)),
	}, {
		ID: "hlr-refuses", If: atRest("hlr-refusal", fsm.Not(hlr.Refuses).At(msg.HLR)), Do: fsm.Do(count, provokeForGood, hlr.Refuses.Set(true).At(msg.HLR)),
		Text: "the HLR will reject each Update Location",
		Spec: spec.Attach("6f"),
	}, {
		ID: "ggsn-refuses", If: atRest("ggsn-refusal", fsm.Not(ggsn.Refuses).At(msg.GGSN)), Do: fsm.Do(count, ggsn.Refuses.Set(true).At(msg.GGSN)),
		Text: "the GGSN will refuse each update",
		Spec: spec.Inter(spec.Closing),
	}, {
		ID: "vlrs-refuse-gs", If: atRest("gs-refusal", vlrsAccept), Do: fsm.Do(count, atVLRs(vlr.RefusesGs.Set(true)), choose(forGs)),
		Text: "location updates through the SGSN will fail",
		Spec: spec.CombinedInter(spec.Closing).And(spec.CombinedIntra(spec.Closing)),
	}, {
		ID: "vlrs-refuse-mm", If: atRest("vlr-refusal", vlrsAccept), Do: fsm.Do(count, provokeForGood, atVLRs(vlr.RefusesMM.Set(true)), choose(forMM)),
		Text: "the VLRs will reject the MS's own location updates",
		Spec: spec.L3("4.4.4.7"),
	}, {
		ID: "key-wrong", If: atRest("wrong-key", atMS(fsm.Not(ms.WrongKey))), Do: fsm.Do(count, provokeForGood, ms.WrongKey.Set(true).At(msg.MS)),
		Text: "the MS cannot pass authentication",
		Spec: spec.Inter("4"),
	}, {
		ID: "signature-wrong", If: atRest("wrong-signature", atMS(fsm.All(fsm.Not(gmm.BadSignature), gmm.PTMSI.IsNot(msg.None)))),
		Do:   fsm.Do(count, gmm.BadSignature.Set(true).At(msg.MS)),
		Text: "the MS's P-TMSI signature no longer matches",
		Spec: spec.Inter("2"),
	},
}...)

// causes gives the rows that pick a cause out of those that fit, and put it to use.
func causes() []fsm.Row {
	fits := map[string][]msg.Reason{
		forRegion:       {12, 13, 15},
		forSubscription: {7, 11, 14},
		forSGSN:         {3, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 17, 40, msg.OtherReason},
		forGs:           {0, 2, 16, 17, 22, msg.OtherReason},
		forMM:           {2, 3, 6, 11, 12, 13, 15, 17},
		forDetach:       {0, 2, 3, 6, 7, 8, 11, 12, 13, 14, 15},
	}
	var rows []fsm.Row
	// No cause comes last, so that of two equally short runs the one with a cause is shown.
	for _, c := range append(msg.Reasons.Values()[1:], 0) {
		fitting := slices.DeleteFunc(purposes.Values(), func(p string) bool { return !slices.Contains(fits[p], c) })
		text := "the cause is #" + c.String()
		if c == 0 {
			text = "no cause is given"
		}
		rows = append(rows, fsm.Row{
			ID: "cause-is-" + c.String(), On: chooseCause, If: fsm.All(causeAllowed[c], purpose.Is(fitting...)), Do: use(c),
			Text: text,
			Spec: spec.L3("10.5.5.14"),
		})
	}
	return append(optional("causes", rows...), fsm.Row{
		ID: "cause-is-usual", On: chooseCause, Otherwise: true, Procedure: "causes",
		Do: fsm.Do(fsm.When(purpose.Is(forRegion), use(12)), fsm.When(purpose.Is(forSubscription, forSGSN, forDetach), use(7)),
			fsm.When(purpose.Is(forGs, forMM), use(17))).Named("use #12 for a region, #17 at a VLR, and otherwise #7"),
		Text: "the cause is the usual one",
		Spec: spec.L3("10.5.5.14"),
	})
}

func use(c msg.Reason) fsm.Effect {
	detach := locally(sgsn.DetachMS.Raise(msg.DetachType.With(msg.NoReattach), msg.Cause.With(c)))
	if c != 2 { // #2 leaves the MS attached for GPRS (TS 24.008 4.7.4.2.2).
		detach = fsm.Do(provoke, detach)
	}
	return fsm.Do(
		fsm.When(purpose.Is(forRegion, forSubscription), sgsn.Refusal.Set(c).At(msg.SGSNB)),
		fsm.When(purpose.Is(forSGSN), everywhere(sgsn.Refusal.Set(c))),
		fsm.When(purpose.Is(forGs, forMM), atVLRs(vlr.Refusal.Set(c))),
		fsm.When(purpose.Is(forDetach), detach)).Named("use cause " + c.String())
}

// UIDNRefusal adds the failure of the node that only the umts edition has.
func UIDNRefusal() fsm.Change {
	return fsm.Add(Table, optional("refusals", fsm.Row{
		ID: "uidn-fails", If: atRest("uidn-refusal", fsm.Not(uidn.Refuses).At(msg.UIDN)), Do: fsm.Do(count, provokeForGood, uidn.Refuses.Set(true).At(msg.UIDN)),
		Text: "the UIDN will fail to decrypt the EMSI",
		Spec: spec.UMTSAttach("2"),
	})...)
}
