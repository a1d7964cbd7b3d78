// Package mm is the MM table of the mobile station (TS 24.008 V5.7.0 4.1.2 and
// 4.4), with the parts of the combined GMM procedures that concern it.
package mm

import (
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
)

// The states (4.1.2.1).
const (
	Null               fsm.State = "MM-NULL"
	Idle               fsm.State = "MM-IDLE"
	NormalService      fsm.State = "MM-IDLE.NORMAL-SERVICE"
	AttemptingToUpdate fsm.State = "MM-IDLE.ATTEMPTING-TO-UPDATE"
	LimitedService     fsm.State = "MM-IDLE.LIMITED-SERVICE"
	NoIMSI             fsm.State = "MM-IDLE.NO-IMSI"
	NoCellAvailable    fsm.State = "MM-IDLE.NO-CELL-AVAILABLE"
	UpdateNeeded       fsm.State = "MM-IDLE.LOCATION-UPDATE-NEEDED"
	UpdatingInitiated  fsm.State = "MM-LOCATION-UPDATING-INITIATED"
	UpdatingPending    fsm.State = "MM-LOCATION-UPDATING-PENDING"
	DetachPending      fsm.State = "MM-IMSI-DETACH-PENDING"
	ConnectionActive   fsm.State = "MM-CONNECTION-ACTIVE"
)

// The variables.
var (
	Status   = fsm.Enum("U2", "U1", "U3").Var(ms.Role, "update status")
	LAI      = msg.LAs.Var(ms.Role, "LAI")
	TMSI     = fsm.Bool.Var(ms.Role, "has TMSI")
	Attempts = fsm.UpTo(4).Var(ms.Role, "location update attempts")
	// Fallback makes MM act as in network mode II or III after combined procedures have failed.
	Fallback = fsm.Bool.Var(ms.Role, "MM acts alone")
	// UpdatedByMM says that the last attempt to update the LA was an MM procedure.
	UpdatedByMM = fsm.Bool.Var(ms.Role, "last LA update by MM")
	// owed is the type of an update that is due though the MS is updated in this LA.
	owed = msg.LUTypes.Var(ms.Role, "location update owed")
)

// The timers (11.2). The network broadcasts T3212's value.
var (
	T3210 = fsm.NewTimer(ms.Role, "T3210", 20*time.Second, fsm.Slow)
	T3211 = fsm.NewTimer(ms.Role, "T3211", 15*time.Second, fsm.Slow)
	T3212 = fsm.NewTimer(ms.Role, "T3212", 0, fsm.Periodic)
)

// The fields of GMM's signals.
var (
	// AtLimit says that GMM's attempt counter has reached 5.
	AtLimit = fsm.Bool.Field("counter at 5")
	// OwnDetach says that the IMSI detach is MM's to make.
	OwnDetach = fsm.Bool.Field("IMSI detach by MM")
)

// What GMM tells MM.
var (
	Activate         = fsm.NewSignal("CS activated")
	Deactivate       = fsm.NewSignal("CS deactivated", OwnDetach)
	CellChanged      = fsm.NewSignal("serving cell changed")
	CombinedStarted  = fsm.NewSignal("combined procedure started")
	CombinedAccepted = fsm.NewSignal("combined procedure accepted", msg.RAI, msg.TMSI)
	CombinedFailed   = fsm.NewSignal("combined procedure failed", AtLimit)
	// CombinedEnded returns MM to MM IDLE with its update status as it is.
	CombinedEnded = fsm.NewSignal("combined procedure ended")
	// ActAlone lets MM run its own procedures in network mode I.
	ActAlone      = fsm.NewSignal("MM procedures reactivated")
	DetachStarted = fsm.NewSignal("combined detach started")
	DetachEnded   = fsm.NewSignal("combined detach ended")
	NotUpdated    = fsm.NewSignal("IMSI detached by the network")
	// Refused carries a cause that bars CS service too.
	Refused = fsm.NewSignal("CS refused", msg.Cause)

	selectSubstate = fsm.NewSignal("select the service state")
	updateFailed   = fsm.NewSignal("location update failed")
)

var (
	// Updated holds while the MS is registered in the LA of its cell, as far as it knows.
	Updated = fsm.All(Status.Is("U1"), LAI.Eq(ms.LA)).Named("U1 in this LA")
	// Alone holds where MM runs its own procedures (4.1.1.2).
	Alone = fsm.Any(ms.NetworkMode.IsNot("I"), Fallback, fsm.Not(ms.UsesGPRS)).Named("MM procedures apply")
	// Dedicated holds while MM has an RR connection.
	Dedicated = fsm.Any(ConnectionActive.Active(), UpdatingInitiated.Active()).Named("MM has a connection")

	deleteIdentity = fsm.Do(LAI.Reset(), TMSI.Reset()).Named("delete LAI and TMSI")
	stopTriggers   = fsm.Do(T3211.Stop(), T3212.Stop(), owed.Reset()).Named("stop T3211 and T3212")
	toIdle         = selectSubstate.Raise().Named("select the substate of MM IDLE")
	vlr            = msg.VLROf(ms.LA).Named("the VLR")
)

// Table is the MM table.
var Table = &fsm.Table{
	Name: "mm", Title: "MS: MM (TS 24.008)", Role: ms.Role,
	States: fsm.States{Null, NormalService, AttemptingToUpdate, LimitedService, NoIMSI, NoCellAvailable, UpdateNeeded,
		UpdatingInitiated, UpdatingPending, DetachPending, ConnectionActive},
	Waiting: fsm.States{UpdatingInitiated, UpdatingPending, DetachPending},
	Rows:    slices.Concat(serviceState, combined, locationUpdating, connection),
}
