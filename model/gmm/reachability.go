package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	leaveSuspended = fsm.NewSignal("dedicated mode left")
	serviceAborted = fsm.NewSignal("service request aborted")
	stillWithoutCS = fsm.NewSignal("IMSI attach still to be repeated")

	inService     = fsm.States{NormalService, AttemptingToUpdateMM}
	serviceCauses = msg.Cause.Is(3, 6, 7, 9, 10, 11, 12, 13, 15)

	abortService = fsm.When(ServiceInitiated.Active(), serviceAborted.Raise()).Named("abort any Service Request")
	// A retry timer that runs with no failed update behind it was started by an accept for GPRS only.
	endService = fsm.Do(T3317.Stop(), fsm.When(fsm.All(fsm.Any(T3311.Running(), T3302.Running()), updateType.Is(msg.None)), stillWithoutCS.Raise())).
			Named("stop T3317")
)

func requestService(t msg.Type) fsm.Effect {
	return fsm.Do(T3317.Start(), send(msg.ServiceRequest, msg.ServiceType.With(t), msg.PTMSI.From(PTMSI),
		msg.NewConnection.From(fsm.Not(Connected)), msg.Cell.From(ms.Cell)))
}

var ready = fsm.Procedure("READY, paging and cell update", []fsm.Row{
	{
		ID: "ready-ends", On: T3314, Do: T3312.Start(),
		Text: "enters STANDBY",
		Spec: spec.L3s("4.7.2.1.1", "4.7.2.2"),
	}, {
		ID: "connection-released", On: msg.ConnectionRelease,
		Do:   fsm.When(Connected, Connected.Reset(), T3312.Start()),
		Text: "enters PMM-IDLE",
		Spec: spec.L3s("4.7.2.3", "4.7.2.2"),
	}, {
		ID: "cell-update", From: signalling, On: ms.NewCell, If: fsm.All(T3314.Running(), fsm.Not(retryInNewCell)), Do: send(msg.LLCFrame),
		Text: "makes a cell update",
		Spec: spec.L3("4.7.2.1.1").And(spec.L3("4.7.3.1.5", "e"), spec.L3("4.7.4.1.4", "e"), spec.L3("4.7.5.1.5", "f")),
	}, {
		ID: "no-cell-update", On: ms.NewCell, Otherwise: true,
		Text: "makes no cell update",
		Spec: spec.L3("4.7.2.1.1"),
	}, {
		ID: "paging-answered", From: inService, On: msg.Paging,
		If: fsm.All(msg.Identity.Is(msg.ByPTMSI), ms.InGSM), Do: send(msg.LLCFrame),
		Text: "answers the paging",
		Spec: spec.L3s("4.7.9.1.1", "4.2.5.1.1", "4.2.5.1.7").Assuming("An MS in mode B, which need not answer, does."),
	}, {
		ID: "paging-by-imsi", From: fsm.States{Registered, RAUInitiated, ServiceInitiated, DeregisteredInitiated}, On: msg.Paging, If: msg.Identity.Is(msg.ByIMSI),
		Do: fsm.Do(deleteIdentity, Status.Set("GU2"), release), To: DeregisteredNormal,
		Text: "detaches locally, and must attach again",
		Spec: spec.L3("4.7.9.1.2"),
	}, {
		ID: "paging-ignored", On: msg.Paging, Otherwise: true,
		Text: "ignores the paging",
		Spec: spec.L3s("4.7.9.1", "4.7.9.1.1"),
	},
}...)

var serviceRequest = fsm.Procedure("service request", []fsm.Row{
	{
		ID: "service-paged", From: inService, On: msg.Paging,
		If: fsm.All(msg.Identity.Is(msg.ByPTMSI), ms.InUMTS, fsm.Not(Connected)), Do: requestService(msg.PageResponse), To: ServiceInitiated,
		Text: "answers the paging with a Service Request",
		Spec: spec.L3s("4.7.9.1.1", "4.7.13.1", "4.2.5.1.1", "4.2.5.1.7"),
	}, {
		ID: "service-signalling", From: inService, On: ms.UplinkWanted, May: true,
		If: fsm.All(ms.InUMTS, canSignal, fsm.Not(Connected)), Do: requestService(msg.Signalling), To: ServiceInitiated,
		Text: "asks for a signalling connection",
		Spec: spec.L3("4.7.13", "a").And(spec.L3("4.7.13.1")),
	}, {
		ID: "service-data", From: inService, On: ms.UplinkWanted, May: true,
		If: fsm.All(ms.InUMTS, canSignal, PDPActive), Do: requestService(msg.Data), To: ServiceInitiated,
		Text: "asks for radio access bearers",
		Spec: spec.L3("4.7.13", "b").And(spec.L3("4.7.13.1")).Assuming("The MS does not remember which bearers it has, or has asked for."),
	}, {
		ID: "service-not-started", On: ms.UplinkWanted, Otherwise: true,
		Text: "starts no Service Request",
		Spec: spec.L3("4.7.13").And(spec.L3("4.7.13.5", "a")),
	}, {
		ID: "service-secured", From: ServiceInitiated, On: msg.SecurityModeCommand, Do: endService, To: NormalService,
		Text: "takes the security mode procedure as acceptance",
		Spec: spec.L3("4.7.13.3").Assuming("Either sign of success counts, whichever PMM mode the request began in."),
	}, {
		ID: "security-mode", On: msg.SecurityModeCommand, Otherwise: true,
		Text: "leaves the security mode procedure to RRC",
		Spec: spec.L3("4.1.1.1.1"),
	}, {
		ID: "service-accept", From: ServiceInitiated, On: msg.ServiceAccept, Do: endService, To: NormalService,
		Text: "has its Service Request accepted",
		Spec: spec.L3("4.7.13.3"),
	}, {
		ID: "service-reject", From: ServiceInitiated, On: msg.ServiceReject, If: serviceCauses,
		Do:   fsm.Do(T3317.Stop(), fsm.When(msg.Cause.Is(3, 6, 11), refuseDetachedCS), refused.Raise(msg.Cause.Echo(), staysRegistered.With(true))),
		Text: "acts on the reject cause",
		Spec: spec.L3("4.7.13.4"),
	}, {
		ID: "service-reject-other", From: ServiceInitiated, On: msg.ServiceReject, If: fsm.Not(serviceCauses),
		Do: fsm.Do(endService, fsm.When(msg.Cause.Is(40), PDPActive.Reset())), To: NormalService,
		Text: "aborts the Service Request, and for #40 deactivates its PDP context",
		Spec: spec.L3("4.7.13.4").And(spec.L3("4.7.13.5", "d")),
	}, {
		ID: "service-lower-layer-failure", From: ServiceInitiated, On: ms.LowerLayerFailure, Do: endService, To: NormalService,
		Text: "aborts the Service Request",
		Spec: spec.L3("4.7.13.5", "b"),
	}, {
		ID: "service-timeout", From: ServiceInitiated, On: T3317, Do: fsm.Do(endService, Connected.Reset(), T3312.Start()), To: NormalService,
		Text: "aborts the Service Request and releases the connection",
		Spec: spec.L3("4.7.13.5", "c").Assuming("The connection is released whichever PMM mode the request began in."),
	}, {
		ID: "service-aborted", From: ServiceInitiated, On: serviceAborted, Do: T3317.Stop(), To: NormalService,
		Text: "aborts the Service Request for the network's detach",
		Spec: spec.L3("4.7.13.5", "g"),
	}, {
		ID: "service-ends-without-cs", From: NormalService, On: stillWithoutCS, To: AttemptingToUpdateMM,
		Text: "goes on waiting to ask for the IMSI attach again",
		Spec: spec.L3("4.1.3.1.3.7").Assuming("A Service Request returns to the substate in which it began."),
	},
}...)

var suspension = fsm.Procedure("suspension", []fsm.Row{
	{
		ID: "suspend", From: NormalService, If: radioBusy,
		Do: msg.Suspend.Send(sgsn), To: Suspended,
		Text: "suspends GPRS for its CS connection",
		Spec: spec.L3("4.1.3.1.3.2"),
	}, {
		ID: "suspend-for-update", From: NormalService, If: fsm.All(singleRadio, mm.UpdatingInitiated.Active()), May: true,
		Do: msg.Suspend.Send(sgsn), To: Suspended,
		Text: "suspends GPRS for its location update",
		Spec: spec.L3("4.1.3.1.3.2").Assuming("A location update may also run beside GMM procedures."),
	}, {
		ID: "suspend-deregistered", From: DeregisteredNormal, If: fsm.All(radioBusy, fsm.Not(barredByList)), To: DeregisteredSuspended,
		Text: "cannot use GPRS during its CS connection",
		Spec: spec.L3("4.1.3.1.2.8"),
	}, {
		ID: "unsuspend-deregistered", From: DeregisteredSuspended, If: fsm.Not(mm.Dedicated), To: DeregisteredPLMNSearch,
		Text: "can use GPRS again",
		Spec: spec.L3("4.1.3.1.2.8"),
	}, {
		ID: "suspended-new-ra", From: Suspended, On: ms.NewRA, Do: newRAForMM,
		Text: "sends nothing while suspended",
		Spec: spec.L3("4.2.5.1.2"),
	}, {
		ID: "unsuspend", From: Suspended, If: fsm.Not(mm.Dedicated), Do: fsm.Do(missedPeriodic, leaveSuspended.Raise()), To: NormalService,
		Text: "leaves dedicated mode",
		Spec: spec.L3s("4.1.3.1.3.2", "4.7.2.2"),
	}, {
		ID: "resumed", On: leaveSuspended, If: RAI.Eq(ms.Cell), May: true, Do: msg.Resume.Send(sgsn),
		Text: "has GPRS resumed by the BSS",
		Spec: spec.L3("4.7.5").Assuming("The BSS's Resume is a message from the MS."),
	}, {
		ID: "resume-by-update", On: leaveSuspended, If: updateAllowed, May: true, Do: update(msg.RAOnly),
		Text: "must update, as GPRS was not resumed or the RA has changed",
		Spec: spec.L3s("4.7.5.1", "4.7.5.2.1"),
	}, {
		ID: "resume-forbidden", On: leaveSuspended, Otherwise: true, Do: fsm.Do(stopRetries, updateType.Reset()), To: LimitedService,
		Text: "finds itself in a forbidden LA",
		Spec: spec.L3("4.1.3.1.3.6"),
	},
}...)
