// Package gmm is the GMM table of the mobile station (TS 24.008 V5.7.0 4.1.3,
// 4.2.4, 4.2.5 and 4.7), with a file for each procedure.
package gmm

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// The states (4.1.3.1).
const (
	Null                  fsm.State = "GMM-NULL"
	RegisteredInitiated   fsm.State = "GMM-REGISTERED-INITIATED"
	DeregisteredInitiated fsm.State = "GMM-DEREGISTERED-INITIATED"
	RAUInitiated          fsm.State = "GMM-ROUTING-AREA-UPDATING-INITIATED"
	ServiceInitiated      fsm.State = "GMM-SERVICE-REQUEST-INITIATED"

	Deregistered           fsm.State = "GMM-DEREGISTERED"
	DeregisteredNormal     fsm.State = "GMM-DEREGISTERED.NORMAL-SERVICE"
	DeregisteredLimited    fsm.State = "GMM-DEREGISTERED.LIMITED-SERVICE"
	AttachNeeded           fsm.State = "GMM-DEREGISTERED.ATTACH-NEEDED"
	AttemptingToAttach     fsm.State = "GMM-DEREGISTERED.ATTEMPTING-TO-ATTACH"
	NoIMSI                 fsm.State = "GMM-DEREGISTERED.NO-IMSI"
	DeregisteredNoCell     fsm.State = "GMM-DEREGISTERED.NO-CELL-AVAILABLE"
	DeregisteredPLMNSearch fsm.State = "GMM-DEREGISTERED.PLMN-SEARCH"
	DeregisteredSuspended  fsm.State = "GMM-DEREGISTERED.SUSPENDED"

	Registered           fsm.State = "GMM-REGISTERED"
	NormalService        fsm.State = "GMM-REGISTERED.NORMAL-SERVICE"
	Suspended            fsm.State = "GMM-REGISTERED.SUSPENDED"
	UpdateNeeded         fsm.State = "GMM-REGISTERED.UPDATE-NEEDED"
	AttemptingToUpdate   fsm.State = "GMM-REGISTERED.ATTEMPTING-TO-UPDATE"
	NoCellAvailable      fsm.State = "GMM-REGISTERED.NO-CELL-AVAILABLE"
	LimitedService       fsm.State = "GMM-REGISTERED.LIMITED-SERVICE"
	AttemptingToUpdateMM fsm.State = "GMM-REGISTERED.ATTEMPTING-TO-UPDATE-MM"
	IMSIDetachInitiated  fsm.State = "GMM-REGISTERED.IMSI-DETACH-INITIATED"
	PLMNSearch           fsm.State = "GMM-REGISTERED.PLMN-SEARCH"
)

// The variables. An attempt counter stops at 5, past which no clause tells values apart.
var (
	Status         = fsm.Enum("GU2", "GU1", "GU3").Var(ms.Role, "GPRS update status")
	RAI            = msg.RAs.Var(ms.Role, "RAI")
	PTMSI          = msg.TemporaryIDs.Var(ms.Role, "P-TMSI")
	BadSignature   = fsm.Bool.Var(ms.Role, "wrong P-TMSI signature")
	AttachAttempts = fsm.UpTo(5).Var(ms.Role, "attach attempts")
	RAUAttempts    = fsm.UpTo(5).Var(ms.Role, "RAU attempts")
	PDPActive      = fsm.Bool.Var(ms.Role, "PDP context active")
	Connected      = fsm.Bool.Var(ms.Role, "PMM-CONNECTED")
	// Owed is an update that waits for the MS to be able to start it.
	Owed = msg.UpdateTypes.Var(ms.Role, "update owed")
	// Copies counts, up to 2, how often each N-PDU has reached the user.
	Copies = [msg.MaxPDUs]fsm.Var[int]{
		fsm.UpTo(2).Var(ms.Role, "copies of N-PDU 1"), fsm.UpTo(2).Var(ms.Role, "copies of N-PDU 2"), fsm.UpTo(2).Var(ms.Role, "copies of N-PDU 3"),
	}

	retransmissions = fsm.UpTo(4).Var(ms.Role, "retransmissions")
	attachType      = msg.AttachTypes.Var(ms.Role, "attach type")
	updateType      = msg.UpdateTypes.Var(ms.Role, "update type")
	// retryInNewCell says that the last attempt ended in a lower layer failure.
	retryInNewCell = fsm.Bool.Var(ms.Role, "retry in a new cell")
	// detachType outlives a detach that an update has aborted, so that it is repeated.
	detachType = msg.DetachTypes.Var(ms.Role, "detach type")
)

// The timers (11.2.2).
var (
	T3302 = fsm.NewTimer(ms.Role, "T3302", 12*time.Minute, fsm.Periodic)
	T3310 = fsm.NewTimer(ms.Role, "T3310", 15*time.Second, fsm.Slow)
	T3311 = fsm.NewTimer(ms.Role, "T3311", 15*time.Second, fsm.Slow)
	T3312 = fsm.NewTimer(ms.Role, "T3312", 54*time.Minute, fsm.Periodic)
	T3314 = fsm.NewTimer(ms.Role, "T3314", 44*time.Second, fsm.Periodic)
	T3317 = fsm.NewTimer(ms.Role, "T3317", 10*time.Second, fsm.Slow)
	T3321 = fsm.NewTimer(ms.Role, "T3321", 15*time.Second, fsm.Slow)
	T3330 = fsm.NewTimer(ms.Role, "T3330", 15*time.Second, fsm.Slow)
)

// Updated holds while the MS is registered in the RA of its cell, as far as it knows.
var Updated = fsm.All(Status.Is("GU1"), RAI.Eq(ms.Cell)).Named("GU1 in this RA")

var (
	sgsn = msg.SGSNOf(ms.Cell).Named("the SGSN")
	// attached lists the states in which the MS has a GMM context and is not giving it up.
	attached = fsm.States{Registered, RAUInitiated, ServiceInitiated}
	// singleRadio holds for an MS that cannot use GPRS channels in dedicated mode.
	singleRadio  = fsm.All(ms.InGSM, ms.Mode.Is("B")).Named("mode B in GSM")
	radioBusy    = fsm.All(singleRadio, mm.ConnectionActive.Active()).Named("a CS connection keeps the MS off GPRS")
	canSignal    = fsm.Not(fsm.Any(ms.Barred, ms.OutOfCoverage, radioBusy)).Named("access is possible")
	barredByList = fsm.Any(ms.Forbidden, ms.ForbiddenForGPRS).Named("the PLMN or LA is forbidden for GPRS")
	// combines holds where an attach or update would be a combined one now.
	combines = fsm.All(ms.Combines, fsm.Not(mm.Dedicated))
	// endIMSIDetach takes MM out of IMSI DETACH PENDING when GMM gives the detach up.
	endIMSIDetach = fsm.When(mm.DetachPending.Active(), mm.DetachEnded.Raise())
	mmActive      = fsm.Not(mm.Null.Active()).Named("IMSI attached")

	stopRetries = fsm.Do(T3310.Stop(), T3311.Stop(), T3317.Stop(), T3321.Stop(), T3330.Stop(), T3302.Stop(),
		retransmissions.Reset(), retryInNewCell.Reset()).
		Named("stop the timers of any other procedure")
	deleteIdentity = fsm.Do(PTMSI.Reset(), BadSignature.Reset(), RAI.Reset()).Named("delete P-TMSI, signature and RAI")
	// release gives up the GMM context. MM then settles any combined procedure that this cuts short.
	release = fsm.Do(stopRetries, T3312.Stop(), T3314.Stop(), Connected.Reset(), PDPActive.Reset(), Owed.Reset(),
		attachType.Reset(), updateType.Reset(), detachType.Reset(),
		endIMSIDetach, tellMM(mm.CombinedEnded.Raise())).
		Named("end any procedure and release the GMM and PDP contexts")
)

// send transmits to the SGSN of the cell, which starts the READY timer or enters PMM-CONNECTED (4.7.2).
func send(m fsm.Message, args ...fsm.Arg) fsm.Effect {
	sending := m.Send(sgsn, args...)
	return fsm.Do(sending, fsm.When(ms.InGSM, T3314.Start()), fsm.When(ms.InUMTS, Connected.Set(true)), T3312.Stop()).
		Named("send " + m.String())
}

func tellMM(e fsm.Effect) fsm.Effect { return fsm.When(mmActive, e) }

func count(attempts fsm.Var[int]) fsm.Effect {
	return fsm.When(attempts.Below(5), attempts.Inc()).Named("increment " + attempts.String())
}

// Table is the GMM table.
var Table = &fsm.Table{
	Name: "gmm", Title: "MS: GMM (TS 24.008)", Role: ms.Role,
	States: fsm.States{Null,
		DeregisteredNormal, DeregisteredLimited, AttachNeeded, AttemptingToAttach, NoIMSI, DeregisteredNoCell, DeregisteredPLMNSearch, DeregisteredSuspended,
		RegisteredInitiated,
		NormalService, Suspended, UpdateNeeded, AttemptingToUpdate, NoCellAvailable, LimitedService, AttemptingToUpdateMM, IMSIDetachInitiated, PLMNSearch,
		RAUInitiated, ServiceInitiated, DeregisteredInitiated},
	Waiting: fsm.States{RegisteredInitiated, RAUInitiated, ServiceInitiated, DeregisteredInitiated, IMSIDetachInitiated},
	Rows: slices.Concat(power, coverage, attach, attachAbnormal, rauTriggers, rau, rauAbnormal, gprsOnly, rejectCauses,
		detachByMS, detachByNetwork, common, ready, serviceRequest, suspension, userData, unforeseen()),
}
