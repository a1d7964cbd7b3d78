package mm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	abnormal = spec.L3s("4.7.3.2.5", "4.7.5.2.5")
	fallBack = spec.L3s("4.7.3.2.3.2", "4.7.5.2.3.2").And(abnormal)
	rejects  = spec.L3s("4.7.3.2.4", "4.7.5.2.4", "4.7.3.1.4", "4.7.5.1.4", "4.7.4.2.2", "4.4.4.7")
)

var combined = fsm.Procedure("combined procedures", []fsm.Row{
	{
		ID: "mm-combined-started", From: fsm.States{Idle, UpdatingPending}, On: CombinedStarted,
		Do: UpdatedByMM.Reset(), To: UpdatingPending,
		Text: "leaves the location update to GMM",
		Spec: spec.L3s("4.7.3.2.1", "4.7.5.2.1").Assuming("A repeated attempt may start though MM is still in LOCATION UPDATING PENDING."),
	}, {
		ID: "mm-combined-accepted", From: UpdatingPending, On: CombinedAccepted,
		Do: fsm.Do(LAI.Copy(msg.LAOf(msg.RAI)), Attempts.Reset(), Status.Set("U1"), fsm.When(msg.TMSI, TMSI.Set(true)),
			stopTriggers, Fallback.Reset()),
		To:   NormalService,
		Text: "stores the LAI and any TMSI, and is updated for CS",
		Spec: spec.L3s("4.7.3.2.3.1", "4.7.5.2.3.1"),
	}, {
		ID: "mm-combined-failed-updated", From: UpdatingPending, On: CombinedFailed,
		If: fsm.All(fsm.Not(AtLimit), Updated), To: NormalService,
		Text: "stays updated for CS in the same LA",
		Spec: abnormal,
	}, {
		ID: "mm-combined-failed-pending", From: UpdatingPending, On: CombinedFailed,
		If:   fsm.All(fsm.Not(AtLimit), fsm.Not(Updated)),
		Do:   fsm.Do(deleteIdentity, Status.Set("U2")),
		Text: "deletes its LAI and TMSI, and remains in LOCATION UPDATING PENDING",
		Spec: abnormal,
	}, {
		ID: "mm-combined-failed-limit", From: UpdatingPending, On: CombinedFailed,
		If: AtLimit, Do: fsm.Do(deleteIdentity, Status.Set("U2"), ActAlone.Raise()), To: AttemptingToUpdate,
		Text: "deletes its LAI and TMSI after the fifth failure",
		Spec: abnormal.Assuming("The closing sentences, on MM's own procedures, belong to this case alone."),
	}, {
		ID: "mm-act-alone", From: fsm.States{Idle, UpdatingPending}, On: ActAlone, May: true,
		Do: fsm.Do(Fallback.Set(true), toIdle), To: UpdateNeeded,
		Text: "turns to MM procedures, as in network mode II or III",
		Spec: fallBack,
	}, {
		ID: "mm-decline-to-act-alone", From: fsm.States{Idle, UpdatingPending}, On: ActAlone, May: true,
		If: ms.Mode.Is("B"), Do: fsm.When(UpdatingPending.Active(), CombinedEnded.Raise()),
		Text: "does not turn to MM procedures, which mode B leaves open",
		Spec: fallBack.Assuming("An MS that declines does not act as in network mode II or III either."),
	}, {
		ID: "mm-combined-ended", From: fsm.States{Idle, UpdatingPending}, On: CombinedEnded,
		Do: toIdle, To: UpdateNeeded,
		Text: "returns to MM IDLE",
		Spec: spec.L3s("4.7.3.2.4", "4.7.5.2.4", "4.7.4.1.1", "4.7.4.2.2").Assuming("MM also returns to MM IDLE when a combined procedure is aborted."),
	}, {
		ID: "mm-combined-ended-busy", On: CombinedEnded, Otherwise: true,
		Text: "goes on with its own MM procedure or connection",
		Spec: spec.L3("4.4"),
	}, {
		ID: "mm-imsi-detached", On: NotUpdated,
		Do:   fsm.Do(Status.Set("U2"), fsm.When(Idle.Active(), toIdle)),
		Text: "is no longer updated for CS",
		Spec: spec.L3s("4.7.4.2.2", "4.4.1").Assuming("Clause 4.5.1.1 is not at hand: a CM Service Reject with #4 does the same."),
	}, {
		ID: "mm-detach-started", On: DetachStarted,
		Do: fsm.Do(stopTriggers, T3210.Stop(), Attempts.Reset(), Fallback.Reset()), To: DetachPending,
		Text: "leaves the IMSI detach to GMM",
		Spec: spec.L3("4.7.4.1.1").And(spec.UMTSDetach()),
	}, {
		ID: "mm-detach-ended", On: DetachEnded, To: Null,
		Text: "is detached for CS",
		Spec: spec.L3("4.7.4.1.3").And(spec.L3("4.7.4.1.4", "a", "b")),
	}, {
		ID: "mm-refused-sim", On: Refused,
		If: msg.Cause.Is(2, 3, 6, 8),
		Do: fsm.Do(Status.Set("U3"), deleteIdentity, ms.InvalidForCS.Set(true), stopTriggers, T3210.Stop()), To: NoIMSI,
		Text: "considers its SIM invalid for CS service",
		Spec: rejects.And(spec.L3s("4.7.3.2.3.2", "4.7.5.2.3.2", "4.7.7.5")),
	}, {
		ID: "mm-refused-inactive", From: Null, On: Refused,
		Do:   fsm.Do(Status.Set("U3"), deleteIdentity, fsm.When(msg.Cause.Is(2, 3, 6, 8), ms.InvalidForCS.Set(true))),
		Text: "deletes its LAI and TMSI, though it is not IMSI attached",
		Spec: spec.L3s("4.7.3.1.4", "4.7.4.2.2", "4.7.7.5", "4.7.13.4"),
	}, {
		ID: "mm-refused-area", On: Refused,
		If: msg.Cause.Is(11, 12),
		Do: fsm.Do(Status.Set("U3"), deleteIdentity, Attempts.Reset(), T3210.Stop(), T3211.Stop()), To: LimitedService,
		Text: "deletes its LAI and TMSI, and has only limited CS service",
		Spec: rejects.Assuming("A CS connection ends at once, where the text would wait for its release."),
	}, {
		ID: "mm-refused-roaming", On: Refused,
		If: msg.Cause.Is(13, 15),
		Do: fsm.Do(Status.Set("U3"), Attempts.Reset(), T3210.Stop(), T3211.Stop()), To: LimitedService,
		Text: "keeps its LAI and TMSI, and has only limited CS service",
		Spec: spec.L3s("4.7.5.1.4", "4.7.5.2.4", "4.7.13.4", "4.4.4.7"),
	},
}...)
