package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

const (
	awaitingUIDN fsm.State = "AWAITING.UIDN"
	awaitingSRNS fsm.State = "AWAITING.SRNS"
)

var (
	// HasCSI says that the subscriber has GPRS-CSI, so that CAMEL procedures are called.
	HasCSI = fsm.Bool.Var(Role, "GPRS-CSI")
	// RelocatedIn and RelocatedOut stand for a whole SRNS relocation, which the texts refer to and leave out.
	RelocatedIn  = fsm.NewSignal("SRNS relocated to this SGSN", msg.PDPActive)
	RelocatedOut = fsm.NewSignal("SRNS relocated from this SGSN")

	relocated   = fsm.Bool.Var(Role, "contexts came by relocation")
	followOn    = fsm.Bool.Var(Role, "follow-on request")
	refusedOnIu = fsm.NewSignal("rejected, and not detached")
	completed   = fsm.NewSignal("procedure completed")

	camelAttach, camelLeave, camelArrive = fsm.NewSignal("CAMEL: attach"), fsm.NewSignal("CAMEL: old SGSN"), fsm.NewSignal("CAMEL: new SGSN")

	decrypt = fsm.Do(msg.SendIMSI.Send(msg.UIDN, tag), Guard.Start())
)

// UMTS returns what TS 23.060 changes at the SGSN.
func UMTS() []fsm.Change {
	newIu := fsm.All(Bearers.Active(), msg.NewConnection).Named("the request came over another Iu connection")
	fetching := fsm.Any(Bearers.Active(), iuFetching.Active()).Named("the MS is PMM-CONNECTED here")
	return []fsm.Change{
		fsm.AddStates(Table, awaitingUIDN, awaitingSRNS),
		fsm.Add(Table, encryptedIdentity...),
		fsm.Add(Table, umtsUpdate(newIu)...),
		fsm.Add(Table, camel...),
		fsm.Add(ContextTable, umtsContext(fetching)...),
		fsm.Add(DataTable, fsm.Row{
			ID: "data-sent-during-update", From: NotForwarding, Procedure: "user data",
			If: fsm.All(hasUnsent(), Serving.Active(), Running.Is(Intra, Inter, Return), inContact), Do: sendPDUs(),
			Text: "sends its PDUs to the MS, update or not",
			Spec: spec.L3("4.7.5"),
		}),
		fsm.Extend(fsm.When(msg.Cause.IsNot(3, 6, 7, 8, 9, 10, 11, 12, 14), refusedOnIu.Raise()), "sgsn-reject"),
		fsm.Extend(fsm.When(Refusal.IsNot(3, 6, 7, 8, 9, 10, 11, 12, 14), refusedOnIu.Raise()), "sgsn-service-reject"),
		fsm.Restrict(fsm.Not(newIu), "sgsn-rau-intra"),
		fsm.Restrict(fsm.Not(relocated), "sgsn-rau-inter", "sgsn-update-ggsn"),
		fsm.Restrict(fsm.Not(fetching), "context-handed-over"),
		fsm.Extend(fsm.When(iuStopped.Active(), forwardData.Raise()), "context-marked-invalid", "sgsn-intra-secured"),
		fsm.Extend(fsm.When(hasIu, releaseIu.Raise()), "cancel-removes", "cancel-deferred", "context-detached", "mobility-released"),
		fsm.Extend(fsm.When(fsm.All(hasIu, fsm.Not(Bearers.Active())), releaseIu.Raise()), "sgsn-rau-accept", "sgsn-rau-accept-final"),
		fsm.Extend(relocated.Reset(), "sgsn-no-pdp-context", "context-discarded"),
		fsm.Extend(followOn.Copy(msg.FollowOn), "sgsn-attach-request", "sgsn-rau-request"),
		fsm.Extend(fsm.When(Options, completed.Raise()), "sgsn-attach-complete", "sgsn-rau-complete", "sgsn-attach-accept-final", "sgsn-rau-accept-final"),
		fsm.Extend(fsm.When(fsm.All(HasCSI, Running.Is(Attach)), camelAttach.Raise()), "sgsn-last-check-passes"),
		fsm.Extend(fsm.When(fsm.All(HasCSI, Running.Is(Inter)), camelArrive.Raise()), "sgsn-last-check-passes"),
		fsm.Extend(fsm.When(HasCSI, camelLeave.Raise()), "context-marked-invalid"),
		fsm.Replace(fsm.Row{
			ID: "gs-update", On: associate, If: fsm.Any(withIMSIAttach, msg.LAOf(oldRAI).Ne(msg.LAOf(Cell)), Running.Is(Return)),
			Do: requestLU, To: GsRequested,
			Text: "asks the VLR for a location update",
			Spec: spec.UMTSUpdate("13", "4").And(spec.UMTSAttach("8a")),
		}, fsm.Row{
			ID: "timer-without-cancel", On: Timer, If: fsm.Not(Cancelled),
			Text: "has had no Cancel Location, and does nothing",
			Spec: spec.UMTSUpdate("10").Assuming("The text gives no action for this expiry, and no end to forwarding."),
		}),
	}
}

var encryptedIdentity = fsm.Procedure("encrypted identity", []fsm.Row{
	{
		ID: "sgsn-attach-by-emsi", On: identify, If: usedIdentity.Is(msg.ByEMSI), Do: decrypt, To: awaitingUIDN,
		Text: "asks the UIDN to decrypt the EMSI",
		Spec: spec.UMTSAttach("2"),
	}, {
		ID: "sgsn-identified-by-emsi", From: Identifying, On: msg.IdentityResponse,
		If: fsm.All(Running.Is(Attach), asked.Is(msg.ByIMSI), msg.Identity.Is(msg.ByEMSI)),
		Do: fsm.Do(T3370.Stop(), answered, asked.Reset(), decrypt), To: awaitingUIDN,
		Text: "asks the UIDN to decrypt the EMSI that the MS gave",
		Spec: spec.UMTSAttach("4", "2"),
	}, {
		ID: "sgsn-emsi-decrypted", From: awaitingUIDN, On: msg.SendIMSIAck, If: fsm.All(ours, accepted),
		Do:   fsm.Do(Guard.Stop(), mustValidate.Copy(fsm.Not(HasContext)), secure.Raise()),
		Text: "has the IMSI from the UIDN",
		Spec: spec.UMTSAttach("2").Assuming("The attach goes on at step 5."),
	}, {
		ID: "sgsn-emsi-not-decrypted", From: awaitingUIDN, On: msg.SendIMSIAck, If: fsm.All(ours, fsm.Not(accepted)), Do: reject(3),
		Text: "cannot learn the IMSI",
		Spec: spec.UMTSAttach("2").Assuming("#3 is the appropriate cause."),
	},
	discardLate(msg.SendIMSIAck, awaitingUIDN),
}...)

func umtsUpdate(newIu fsm.Cond) []fsm.Row {
	return fsm.Procedure("Iu mode", []fsm.Row{
		{
			ID: "sgsn-rau-intra-new-iu", On: classify, If: fsm.All(knownHere, fsm.Not(Invalid), newIu),
			Do: fsm.Do(Running.Set(Intra), confirmPTMSI, fetch.Raise(), Guard.Start()), To: awaitingSRNS,
			Text: "treats it as an intra-SGSN update over a new Iu connection",
			Spec: spec.UMTSUpdate("2a").And(spec.L3("4.7.5")),
		}, {
			ID: "sgsn-rau-after-relocation", On: classify, If: fsm.All(fsm.Not(ownRAI), relocated),
			Do:   fsm.Do(Running.Set(Inter), arrived.Raise(msg.PDPActive.From(PDPActive)), secure.Raise()),
			Text: "has the contexts from the relocation, so asks for none",
			Spec: spec.UMTSUpdate("2"),
		}, {
			ID: "sgsn-ggsn-updated-by-relocation", On: updateGGSN, If: fsm.All(PDPActive, relocated), Do: fsm.Do(relocated.Reset(), updateHLR.Raise()),
			Text: "has updated the GGSN during the relocation",
			Spec: spec.UMTSUpdate("8"),
		}, {
			ID: "sgsn-release-after-reject", On: refusedOnIu,
			Do:   fsm.Do(fsm.When(PMMConnected.Active(), Release.Raise()), fsm.When(fsm.Not(PMMConnected.Active()), toMS(msg.ConnectionRelease))),
			Text: "releases the PS signalling connection after the reject",
			Spec: spec.L3s("4.7.3.1.5", "4.7.5.1.5").Assuming("The connection is also released after #13, #15 and a Service Reject."),
		}, {
			ID: "sgsn-keep-connection", On: completed, May: true, Do: followOn.Reset(),
			Text: "keeps the Iu connection",
			Spec: spec.UMTSAttach("1").And(spec.UMTSUpdate("1"), spec.L3s("4.7.3.1.3", "4.7.5.1.3")),
		}, {
			ID: "sgsn-release-connection", On: completed, If: fsm.Not(followOn), May: true, Do: Release.Raise(),
			Text: "releases the Iu connection, as the MS has nothing pending",
			Spec: spec.UMTSAttach("1").And(spec.UMTSUpdate("1")),
		}, {
			ID: "sgsn-ignore-follow-on", On: completed, If: followOn, May: true, Do: fsm.Do(followOn.Reset(), Release.Raise()),
			Text: "releases the Iu connection despite the follow-on request",
			Spec: spec.UMTSAttach("1").And(spec.UMTSUpdate("1")),
		},
	}...)
}

func umtsContext(fetching fsm.Cond) []fsm.Row {
	relocation := spec.UMTSUpdate().Assuming("A relocation moves the contexts and updates the GGSN in one step.")
	return fsm.Procedure("handing over", []fsm.Row{
		{
			ID: "context-needs-srns", On: handOver, If: fetching, Do: fetch.Raise(),
			Text: "needs the old SRNS's sequence numbers first",
			Spec: spec.UMTSUpdate("2a"),
		}, {
			ID: "context-relocated-in", On: RelocatedIn, Do: fsm.Do(relocated.Set(true), PDPActive.Copy(msg.PDPActive)),
			Text: "has the MS's contexts from the relocation",
			Spec: relocation,
		}, {
			ID: "context-relocated-out", From: Serving, On: RelocatedOut, Do: fsm.When(hasIu, releaseIu.Raise()), To: HandedOver,
			Text: "has given up the MS's contexts in the relocation",
			Spec: relocation,
		},
	}...)
}

var lostFigure = fsm.Assume("The figure that places the call is lost.")

var camel = fsm.Procedure("CAMEL", []fsm.Row{
	{
		ID: "camel-attach", On: camelAttach,
		Text: "calls CAMEL-GPRS-Attach-Request",
		Spec: spec.UMTSAttach("C1").And(lostFigure),
	}, {
		ID: "camel-old-sgsn", On: camelLeave,
		Text: "calls the CAMEL disconnection of each PDP context, and the CAMEL detach; both continue",
		Spec: spec.UMTSUpdate("C1", "C2").And(lostFigure),
	}, {
		ID: "camel-new-sgsn", On: camelArrive,
		Text: "calls the CAMEL update of the session and of each PDP context; both continue",
		Spec: spec.UMTSUpdate("C3", "C4").And(lostFigure),
	},
}...)

// ConnectedInStep8 is the reading of the condition on the UMTS update of the GGSN.
func ConnectedInStep8() fsm.Reading {
	return fsm.Reading{
		Name:     "step-8-connected",
		Question: "The GGSN is updated if the MS is PMM-CONNECTED in the new SGSN. Does the connection that carries the request count?",
		Spec:     spec.UMTSUpdate("8"),
		Options: []fsm.Amendment{
			{Name: "by-the-request", Text: "Step 8 counts the MS as PMM-CONNECTED once it has sent its request."},
			{Name: "before-the-request", Text: "Step 8 updates the GGSN only for an MS that began the update in PMM-CONNECTED.", Changes: []fsm.Change{
				fsm.Add(Table, fsm.Row{
					ID: "sgsn-ggsn-not-informed", On: updateGGSN, If: fsm.All(PDPActive, fsm.Not(relocated), Running.Is(Inter)),
					Do: updateHLR.Raise(), Procedure: "Iu mode",
					Text: "does not update the GGSN, as the MS was in PMM-IDLE",
					Spec: spec.UMTSUpdate("8"),
				}),
				fsm.Restrict(Running.IsNot(Inter), "sgsn-update-ggsn"),
			}},
		},
	}
}
