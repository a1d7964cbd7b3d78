package sgsn

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// DetachMS has the SGSN start a detach.
var DetachMS = fsm.NewSignal("operator detaches the MS", msg.DetachType, msg.Cause)

var (
	detachWanted = fsm.NewSignal("MS asks to detach", msg.DetachType, msg.SwitchOff)

	requestDetach = fsm.Do(toMS(msg.DetachRequest, msg.DetachType.From(detachType), msg.Cause.From(detachCause)), T3322.Start())
	storeDetach   = fsm.Do(detachType.Copy(msg.DetachType), detachCause.Copy(msg.Cause))
	acceptDetach  = fsm.When(fsm.Not(msg.SwitchOff), toMS(msg.DetachAccept))
	passOn        = detachWanted.Raise(msg.DetachType.Echo(), msg.SwitchOff.Echo())
	endService    = fsm.When(Attached, detached.Raise())
	detachFromCS  = fsm.Do(msg.IMSIDetach.Send(vlr), dissociate.Raise())
	forCSOnly     = fsm.Any(detachType.Is(msg.IMSIOnly), detachCause.Is(2)).Named("the detach is meant for CS only")
	unannounced   = fsm.When(fsm.Not(forCSOnly), Forgot.Set(true)).Named("the MS may not know of the detach")
	// checking holds while a common procedure must be completed before a detach is answered.
	checking = fsm.All(fsm.Any(Identifying.Active(), Authenticating.Active()), fsm.Not(msg.SwitchOff))
)

var detach = fsm.Procedure("detach", []fsm.Row{
	{
		ID: "sgsn-detach-request", On: msg.DetachRequest, If: fsm.Not(checking),
		Do:   fsm.Do(fsm.When(fsm.All(unfinishedPDP, msg.DetachType.IsNot(msg.IMSIOnly)), deleteTunnel), abort, Cell.Copy(msg.Cell), passOn),
		Text: "aborts any procedure for the MS's detach",
		Spec: spec.L3("4.7.4.1.2").And(spec.L3("4.7.6.4", "d"), spec.L3("4.7.7.6", "d"), spec.L3("4.7.8.4", "d"), spec.L3("4.7.4.2.4", "c")).
			Assuming("An attach or update that waits for a core node is aborted too."),
	}, {
		ID: "sgsn-detach-collision", From: DeregisteredInitiated, On: msg.DetachRequest, If: fsm.Not(msg.SwitchOff),
		Do:   fsm.Do(acceptDetach, fsm.When(msg.DetachType.IsNot(msg.GPRS), detachFromCS)),
		Text: "accepts the MS's detach and goes on with its own",
		Spec: spec.L3("4.7.4.2.4", "c"),
	}, {
		ID: "sgsn-detach-request-deferred", From: fsm.States{Identifying, Authenticating}, On: msg.DetachRequest, If: checking,
		Do:   fsm.Do(Running.Set(Detach), detachType.Copy(msg.DetachType)),
		Text: "completes the common procedure before it answers the detach",
		Spec: spec.L3("4.7.7.6", "d").And(spec.L3("4.7.8.4", "d")),
	}, {
		ID: "sgsn-detach-resumed", On: secured, If: Running.Is(Detach),
		Do:   fsm.Do(detachWanted.Raise(msg.DetachType.From(detachType)), undo),
		Text: "turns to the detach that it deferred",
		Spec: spec.L3("4.7.7.6", "d").And(spec.L3("4.7.8.4", "d")),
	}, {
		ID: "sgsn-detach-gprs", On: detachWanted, If: msg.DetachType.Is(msg.GPRS), Do: fsm.Do(acceptDetach, endService), To: Deregistered,
		Text: "detaches the MS for GPRS, and answers unless it is switching off",
		Spec: spec.L3("4.7.4.1.2").And(spec.UMTSDetach()),
	}, {
		ID: "sgsn-detach-combined", On: detachWanted, If: msg.DetachType.Is(msg.Combined),
		Do: fsm.Do(acceptDetach, detachFromCS, endService), To: Deregistered,
		Text: "detaches the MS for GPRS and CS, and answers unless it is switching off",
		Spec: spec.L3("4.7.4.1.3").And(spec.UMTSDetach()).Assuming("The VLR is told, as in TS 29.018."),
	}, {
		ID: "sgsn-detach-imsi", On: detachWanted, If: msg.DetachType.Is(msg.IMSIOnly), Do: fsm.Do(acceptDetach, detachFromCS, ended.Raise()),
		Text: "detaches the MS for CS only",
		Spec: spec.L3("4.7.4.1.3").And(spec.UMTSDetach()).Assuming("The VLR is told, as in TS 29.018."),
	}, {
		ID: "sgsn-network-detach", From: NormalService, On: DetachMS, If: msg.DetachType.IsNot(msg.IMSIOnly),
		Do: fsm.Do(storeDetach, requestDetach, endService), To: DeregisteredInitiated,
		Text: "deactivates the PDP contexts and tells the MS that it is detached",
		Spec: spec.L3("4.7.4.2.1").And(spec.UMTSDetach()).Assuming("Any paging that it needs first is left out."),
	}, {
		ID: "sgsn-network-detach-imsi", From: NormalService, On: DetachMS, If: msg.DetachType.Is(msg.IMSIOnly),
		Do:   fsm.Do(storeDetach, requestDetach, dissociate.Raise()),
		Text: "tells the MS that it is detached for CS",
		Spec: spec.L3("4.7.4.2.1").And(spec.UMTSDetach()).Assuming("The association ends, and no VLR is told."),
	}, {
		ID: "sgsn-network-detach-accepted", On: msg.DetachAccept, If: T3322.Running(), Do: fsm.Do(finish, endService), To: Deregistered,
		Text: "enters GMM-DEREGISTERED, whatever the type of detach",
		Spec: spec.L3("4.7.4.2.3"),
	}, {
		ID: "sgsn-network-detach-retransmit", On: T3322, If: retransmissions.Below(4), Do: fsm.Do(retransmissions.Inc(), requestDetach),
		Text: "sends the Detach Request again",
		Spec: spec.L3("4.7.4.2.4", "a"),
	}, {
		ID: "sgsn-network-detach-timeout", On: T3322, If: retransmissions.Is(4), Do: fsm.Do(unannounced, finish, endService), To: Deregistered,
		Text: "aborts the detach on the fifth expiry, and enters GMM-DEREGISTERED",
		Spec: spec.L3("4.7.4.2.4", "a"),
	}, {
		ID: "sgsn-network-detach-failure", On: LowerLayerFailure, If: T3322.Running(), Do: fsm.Do(unannounced, finish, endService), To: Deregistered,
		Text: "aborts the detach, and enters GMM-DEREGISTERED",
		Spec: spec.L3("4.7.4.2.4", "b"),
	}, {
		ID: "sgsn-attach-during-detach", From: DeregisteredInitiated, On: msg.AttachRequest, If: detachType.Is(msg.Reattach), Do: startAttach,
		Text: "aborts the detach and starts the attach",
		Spec: spec.L3("4.7.4.2.4", "d"),
	}, {
		ID: "sgsn-attach-during-detach-ignored", From: DeregisteredInitiated, On: msg.AttachRequest, If: detachType.Is(msg.NoReattach),
		Text: "ignores the attach",
		Spec: spec.L3("4.7.4.2.4", "d"),
	}, {
		ID: "sgsn-rau-during-detach", From: DeregisteredInitiated, On: msg.RAURequest,
		Text: "ignores the update",
		Spec: spec.L3("4.7.4.2.4", "e"),
	}, {
		ID: "sgsn-service-during-detach", On: msg.ServiceRequest, If: T3322.Running(),
		Text: "ignores the Service Request",
		Spec: spec.L3("4.7.4.2.4", "f"),
	},
}...)
