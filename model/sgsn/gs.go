package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The states of the association with a VLR.
const (
	GsNull      fsm.State = "Gs-NULL"
	GsRequested fsm.State = "Gs-LA-UPDATE-REQUESTED"
	Associated  fsm.State = "Gs-ASSOCIATED"
)

// LA is the location area for which the SGSN is associated.
var LA = msg.LAs.Var(Role, "associated LA")

var (
	associate    = fsm.NewSignal("update the VLR")
	dissociate   = fsm.NewSignal("drop the association")
	gprsDetached = fsm.NewSignal("tell the VLR of the GPRS detach")

	vlrAsked  = fsm.Bool.Var(Role, "VLR step begun")
	newTMSI   = fsm.Bool.Var(Role, "TMSI allocated")
	csRefused = fsm.Bool.Var(Role, "location update failed")
	csCause   = msg.Reasons.Var(Role, "GMM cause")

	combined = requested.Is(msg.Combined, msg.WithAttach).Named("the request is combined")
	vlr      = msg.VLROf(msg.LAOf(Cell)).Named("the VLR")
	vlrDue   = fsm.All(combined, fsm.Not(vlrAsked)).Named("the VLR's step is still to begin")
	// askVLR begins the VLR's step at the first of the points that allow it.
	askVLR = fsm.When(vlrDue, vlrAsked.Set(true), associate.Raise()).Named("if combined, turn to the VLR")

	withIMSIAttach   = requested.Is(msg.WithAttach)
	needsAssociation = fsm.Any(fsm.Not(Associated.Active()), withIMSIAttach, LA.Ne(msg.LAOf(Cell)))
	requestLU        = fsm.Do(LA.Copy(msg.LAOf(Cell)), msg.GsUpdateRequest.Send(vlr, tag,
		msg.LUType.From(fsm.If(withIMSIAttach, msg.LUTypes.Of(msg.IMSIAttach), msg.LUTypes.Of(msg.Normal)))))
	goOn     = fsm.When(AwaitingVLR.Active(), located.Raise())
	vlrSteps = spec.CombinedInter("11").And(spec.CombinedIntra("3"))
)

// GsTable is the association with a VLR.
var GsTable = &fsm.Table{
	Name: "sgsn-gs", Title: "SGSN: the Gs association", Role: Role,
	States:  fsm.States{GsNull, GsRequested, Associated},
	Waiting: fsm.States{GsRequested},
	Rows: fsm.Procedure("Gs association", []fsm.Row{
		{
			ID: "gs-update", On: associate, If: needsAssociation,
			Do: requestLU, To: GsRequested,
			Text: "asks the VLR for a location update",
			Spec: vlrSteps.And(spec.Attach("7a")),
		}, {
			ID: "gs-no-update", On: associate, Otherwise: true,
			Text: "skips the VLR, as the LA has not changed",
			Spec: vlrSteps.Assuming("With no reject from a VLR, the Accept says that the combined update succeeded."),
		}, {
			ID: "gs-accepted", From: GsRequested, On: msg.GsUpdateAccept, If: ours, Do: fsm.Do(newTMSI.Copy(msg.TMSI), goOn), To: Associated,
			Text: "is associated with the VLR",
			Spec: spec.CombinedInter("13").And(spec.CombinedIntra("5"), spec.Attach("7h")),
		}, {
			ID: "gs-rejected", From: GsRequested, On: msg.GsUpdateReject, If: ours,
			Do: fsm.Do(csRefused.Set(true), csCause.Copy(msg.Cause), LA.Reset(), goOn), To: GsNull,
			Text: "will tell the MS that only GPRS succeeded",
			Spec: spec.CombinedInter(spec.Closing).And(spec.CombinedIntra(spec.Closing), spec.L3s("4.7.3.2.3", "4.7.5.2.3")).
				Assuming("The reject is a message of its own, whose cause is passed on."),
		}, {
			ID: "gs-dropped", On: dissociate, Do: LA.Reset(), To: GsNull,
			Text: "has no association with a VLR",
			Spec: spec.Inter("4").Assuming("The association also ends with the context, and with a request that is given up."),
		}, {
			ID: "gs-gprs-detach", On: gprsDetached, Do: fsm.When(Associated.Active(), msg.GPRSDetach.Send(msg.VLROf(LA)), dissociate.Raise()),
			Text: "tells the VLR that the MS is detached for GPRS, unless a new attach has turned to it",
			Spec: fsm.Assume("TS 29.018, which is not at hand, has the SGSN end the association."),
		},
	}...),
}
