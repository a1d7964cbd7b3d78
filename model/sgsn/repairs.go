package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// umtsOnly changes nothing, but makes an amendment unfit for an edition that has no Iu interface.
var umtsOnly = fsm.Add(IuTable)

// Repairs returns the amendments that change only the SGSN.
func Repairs() []fsm.Amendment {
	return []fsm.Amendment{{
		Name:    "withdraw-cancel",
		Text:    "Insert Subscriber Data for an SGSN's own update withdraws a deferred Cancel Location.",
		Changes: []fsm.Change{withdrawCancel()},
	}, deleteTunnels(), csDetachKeepsGPRS(), {
		Name: "always-associate",
		Text: "In the umts edition too, an SGSN with no association updates the VLR, whether or not the LA has changed.",
		Changes: []fsm.Change{umtsOnly, fsm.Replace(fsm.Row{
			ID: "gs-update", On: associate, If: needsAssociation, Do: requestLU, To: GsRequested,
			Text: "asks the VLR for a location update",
			Spec: spec.UMTSUpdate("13").And(spec.UMTSAttach("8a")),
		})},
	}, {
		Name:    "release-stopped-srns",
		Text:    "After a reject indication the old SGSN releases the Iu connection of the SRNS that it has stopped (umts).",
		Changes: []fsm.Change{umtsOnly, fsm.Extend(fsm.When(iuStopped.Active(), releaseIu.Raise()), "context-request-undone", "sgsn-authentication-failed")},
	}}
}

func deleteTunnels() fsm.Amendment {
	live := fsm.All(Serving.Active(), PDPActive, fsm.Not(Invalid)).Named("the tunnel still ends here")
	return fsm.Amendment{
		Name: "delete-tunnel",
		Text: "An SGSN has the GGSN delete the PDP context when it rejects an update after step 6, and when it is cancelled without having handed the context over.",
		Changes: []fsm.Change{
			fsm.Extend(fsm.When(unfinishedPDP, deleteTunnel), "sgsn-reject"),
			fsm.Restrict(fsm.Not(live), "cancel-removes"),
			fsm.Add(ContextTable, fsm.Row{
				ID: "cancel-deletes-tunnel", On: msg.CancelLocation, If: fsm.All(live, fsm.Not(Timer.Running())), Procedure: "removing the contexts",
				Do: fsm.Do(ackCancel, deleteTunnel, remove), To: NoContext,
				Text: "removes the contexts, at the GGSN too",
				Spec: spec.Repair("delete-tunnel"),
			}),
		},
	}
}

func csDetachKeepsGPRS() fsm.Amendment {
	source := spec.Repair("cs-detach-keeps-gprs")
	return fsm.Amendment{
		Name: "cs-detach-keeps-gprs",
		Text: "The network stays in GMM-REGISTERED through a detach of type \"IMSI detach\", or with cause #2, as the MS does.",
		Changes: []fsm.Change{
			fsm.Restrict(msg.Cause.IsNot(2), "sgsn-network-detach"),
			fsm.Restrict(fsm.Not(forCSOnly), "sgsn-network-detach-accepted", "sgsn-network-detach-timeout", "sgsn-network-detach-failure"),
			fsm.Add(Table, fsm.Procedure("detach", fsm.Row{
				ID: "sgsn-network-detach-imsi-unknown", From: NormalService, On: DetachMS, If: fsm.All(msg.DetachType.Is(msg.NoReattach), msg.Cause.Is(2)),
				Do:   fsm.Do(storeDetach, requestDetach, dissociate.Raise()),
				Text: "tells the MS that it is detached for CS, and keeps its contexts",
				Spec: source,
			}, fsm.Row{
				ID: "sgsn-cs-detach-accepted", On: msg.DetachAccept, If: fsm.All(T3322.Running(), forCSOnly), Do: finish,
				Text: "still holds the MS as attached for GPRS",
				Spec: source,
			}, fsm.Row{
				ID: "sgsn-cs-detach-failure", On: LowerLayerFailure, If: fsm.All(T3322.Running(), forCSOnly), Do: finish,
				Text: "aborts the detach, and still holds the MS as attached for GPRS",
				Spec: source,
			}, fsm.Row{
				ID: "sgsn-cs-detach-timeout", On: T3322, If: fsm.All(retransmissions.Is(4), forCSOnly), Do: finish,
				Text: "aborts the detach, and still holds the MS as attached for GPRS",
				Spec: source,
			})...),
		},
	}
}
