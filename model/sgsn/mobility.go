package sgsn

import (
	"time"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The mobility states of stage 2. IDLE means detached; PMM-IDLE does not.
const (
	Idle         fsm.State = "IDLE"
	Ready        fsm.State = "READY"
	Standby      fsm.State = "STANDBY"
	PMMDetached  fsm.State = "PMM-DETACHED"
	PMMConnected fsm.State = "PMM-CONNECTED"
	PMMIdle      fsm.State = "PMM-IDLE"
)

// The timers of reachability. The wait before an implicit detach depends on configuration.
var (
	T3314           = fsm.NewTimer(Role, "T3314", 44*time.Second, fsm.Periodic)
	MobileReachable = fsm.NewTimer(Role, "mobile reachable timer", 58*time.Minute, fsm.Periodic)
	ImplicitDetach  = fsm.NewTimer(Role, "implicit detach timer", 2*time.Hour, fsm.Periodic)
	T3313           = fsm.NewTimer(Role, "T3313", 0, fsm.Slow)
)

// Release has the SGSN release the PS signalling connection.
var Release = fsm.NewSignal("release the connection")

var (
	heard = fsm.NewSignal("MS heard")
	left  = fsm.NewSignal("MS no longer attached")

	unattached      = fsm.Any(Idle.Active(), PMMDetached.Active())
	inContact       = fsm.Any(Ready.Active(), PMMConnected.Active()).Named("the MS can be sent data")
	stopSupervision = fsm.Do(T3314.Stop(), MobileReachable.Stop(), ImplicitDetach.Stop(), T3313.Stop()).Named("stop supervising the MS")
	forced          = fsm.All(ForcesStandby, Running.IsNot(msg.None))
)

// MobilityTable says whether the SGSN can reach the MS.
var MobilityTable = &fsm.Table{
	Name: "sgsn-mobility", Title: "SGSN: READY, STANDBY and the PMM states", Role: Role,
	States: fsm.States{Idle, Ready, Standby, PMMDetached, PMMConnected, PMMIdle},
	Rows: fsm.Procedure("reachability", []fsm.Row{
		{
			ID: "mobility-ready", From: fsm.States{Idle, Ready, Standby}, On: heard, If: fsm.Not(forced),
			Do: fsm.Do(stopSupervision, T3314.Start()), To: Ready,
			Text: "holds the MS as READY",
			Spec: spec.L3s("4.7.2.1.1", "4.7.2.2").And(spec.Attach()).Assuming("The READY timer starts with the Accept, not with each frame."),
		}, {
			ID: "mobility-forced-to-standby", From: fsm.States{Idle, Ready, Standby}, On: heard, If: forced,
			Do: fsm.Do(stopSupervision, MobileReachable.Start()), To: Standby,
			Text: "forces the MS to STANDBY",
			Spec: spec.L3s("4.7.2.1.1", "4.7.2.2"),
		}, {
			ID: "mobility-frame", On: msg.LLCFrame, Do: fsm.When(Attached, heard.Raise()),
			Text: "hears from the MS",
			Spec: spec.L3s("4.7.2.1.1", "4.7.9.1.1"),
		}, {
			ID: "mobility-standby", From: Ready, On: T3314, Do: MobileReachable.Start(), To: Standby,
			Text: "holds the MS as in STANDBY",
			Spec: spec.L3s("4.7.2.1.1", "4.7.2.2"),
		}, {
			ID: "mobility-connected", From: fsm.States{PMMDetached, PMMConnected, PMMIdle}, On: heard, Do: stopSupervision, To: PMMConnected,
			Text: "holds the MS as PMM-CONNECTED",
			Spec: spec.L3s("4.7.2.3", "4.7.2.2").And(spec.UMTSAttach()),
		}, {
			ID: "mobility-released", From: PMMConnected, On: Release,
			Do: fsm.Do(toMS(msg.ConnectionRelease), MobileReachable.Start()), To: PMMIdle,
			Text: "releases the PS signalling connection",
			Spec: spec.L3s("4.7.2.3", "4.7.2.2"),
		}, {
			ID: "mobility-unreachable", From: fsm.States{Standby, PMMIdle}, On: MobileReachable, Do: ImplicitDetach.Start(),
			Text: "stops paging the MS",
			Spec: spec.L3("4.7.2.2"),
		}, {
			ID: "mobility-implicit-detach", From: fsm.States{Standby, PMMIdle}, On: ImplicitDetach,
			Do:   fsm.Do(Forgot.Set(true), abort, detached.Raise(), ended.Raise()),
			Text: "detaches the MS without telling it",
			Spec: spec.UMTSDetach().And(spec.L3("4.7.2.2")).Assuming("GSM, whose text is not at hand, has the same implicit detach. The MS stays attached for CS."),
		}, {
			ID: "mobility-idle", From: fsm.States{Ready, Standby}, On: left, Do: stopSupervision, To: Idle,
			Text: "holds the MS as IDLE",
			Spec: spec.L3("11.2.2"),
		}, {
			ID: "mobility-detached", From: fsm.States{PMMConnected, PMMIdle}, On: left, Do: stopSupervision, To: PMMDetached,
			Text: "holds the MS as PMM-DETACHED",
			Spec: spec.UMTSDetach(),
		}, {
			ID: "mobility-page", From: fsm.States{Standby, PMMIdle},
			If:   fsm.All(hasUnsent(), deliverable, MobileReachable.Running(), fsm.Not(T3313.Running())),
			Do:   fsm.Do(toMS(msg.Paging, msg.Identity.With(msg.ByPTMSI)), T3313.Start()),
			Text: "pages the MS for its data",
			Spec: spec.L3("4.7.9.1.1"),
		}, {
			ID: "mobility-page-unanswered", On: T3313, Do: fsm.When(deliverable, dropPDUs()),
			Text: "gives up paging and drops the data",
			Spec: spec.L3("4.7.9.1.1").Assuming("The SGSN pages once."),
		},
	}...),
}
