package mm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	mayStart = fsm.All(Alone, fsm.Not(ms.Barred))
	start    = fsm.Do(T3211.Stop(), T3212.Stop(), T3210.Start(), UpdatedByMM.Set(true))
	fail     = fsm.Do(T3210.Stop(), fsm.When(Attempts.Below(4), Attempts.Inc()), updateFailed.Raise())
	treated  = msg.Cause.Is(2, 3, 6, 11, 12, 13, 15)
)

var locationUpdating = fsm.Procedure("location updating", []fsm.Row{
	{
		ID: "lu-start", From: UpdateNeeded, If: mayStart,
		Do:   fsm.Do(owed.Set(msg.Normal), msg.LURequest.Send(vlr, msg.LUType.With(msg.Normal)), start),
		To:   UpdatingInitiated,
		Text: "starts a normal location update",
		Spec: spec.L3("4.4.4.1").And(spec.L3("4.4.4.9", "a"), spec.Attach()),
	}, {
		ID: "lu-start-owed", From: NormalService,
		If:   fsm.All(mayStart, owed.IsNot(msg.None), fsm.Not(T3211.Running())),
		Do:   fsm.Do(msg.LURequest.Send(vlr, msg.LUType.From(owed)), start),
		To:   UpdatingInitiated,
		Text: "starts the location update that is due",
		Spec: spec.L3s("4.4.2", "4.4.3", "4.4.4.1", "4.4.4.9"),
	}, {
		ID: "lu-accept", From: UpdatingInitiated, On: msg.LUAccept,
		Do: fsm.Do(LAI.Copy(msg.LAI), T3210.Stop(), Attempts.Reset(), Status.Set("U1"), ms.Allow, owed.Reset(),
			fsm.When(msg.TMSI, TMSI.Set(true), msg.TMSIComplete.Send(fsm.Sender)), toIdle),
		To:   NormalService,
		Text: "stores the LAI and any TMSI",
		Spec: spec.L3s("4.4.4.6", "4.4.4.8").Assuming("The RR connection is released at once."),
	}, {
		ID: "lu-reject", From: UpdatingInitiated, On: msg.LUReject, If: treated,
		Do: fsm.Do(owed.Reset(), fsm.When(msg.Cause.Is(11), ms.ForbiddenPLMN.Set(true)), fsm.When(msg.Cause.Is(12, 13, 15), ms.ForbidLA),
			Refused.Raise(msg.Cause.Echo())),
		Text: "acts on the reject cause",
		Spec: spec.L3("4.4.4.7").Assuming("The RR connection is released at once."),
	}, {
		ID: "lu-reject-other", From: UpdatingInitiated, On: msg.LUReject, If: fsm.Not(treated), Do: fail,
		Text: "counts the reject as a failure",
		Spec: spec.L3("4.4.4.9", "g"),
	}, {
		ID: "lu-connection-failure", From: UpdatingInitiated, On: ms.RRFailure, Do: fail,
		Text: "aborts the location update, as its connection is gone",
		Spec: spec.L3("4.4.4.9", "d", "f", "h"),
	}, {
		ID: "lu-timeout", From: UpdatingInitiated, On: T3210, Do: fail,
		Text: "aborts the location update",
		Spec: spec.L3("4.4.4.9", "e"),
	}, {
		ID: "lu-failed-updated", From: UpdatingInitiated, On: updateFailed,
		If: fsm.All(Updated, Attempts.Below(4)), Do: T3211.Start(), To: NormalService,
		Text: "stays updated and will try again",
		Spec: spec.L3("4.4.4.9"),
	}, {
		ID: "lu-failed", From: UpdatingInitiated, On: updateFailed,
		If: fsm.Not(fsm.All(Updated, Attempts.Below(4))),
		Do: fsm.Do(deleteIdentity, Status.Set("U2"), owed.Reset(),
			fsm.When(Attempts.Below(4), T3211.Start()), fsm.When(Attempts.Is(4), T3212.Start())),
		To:   AttemptingToUpdate,
		Text: "deletes its LAI and TMSI, and will try again",
		Spec: spec.L3("4.4.4.9"),
	}, {
		ID: "lu-retry", On: T3211, Do: fsm.When(AttemptingToUpdate.Active(), toIdle),
		Text: "is free to try the location update again",
		Spec: spec.L3s("4.4.4.9", "11.2"),
	}, {
		ID: "lu-periodic", On: T3212, If: Alone,
		Do:   fsm.Do(fsm.When(AttemptingToUpdate.Active(), Attempts.Reset(), toIdle), fsm.When(owed.Is(msg.None), owed.Set(msg.Periodic))),
		Text: "owes a periodic location update",
		Spec: spec.L3s("4.4.2", "4.4.4.5"),
	}, {
		ID: "lu-periodic-ignored", On: T3212, Otherwise: true,
		Text: "ignores T3212 while combined procedures apply",
		Spec: spec.L3("4.1.1.2.1"),
	}, {
		ID: "lu-accept-unforeseen", On: msg.LUAccept, Otherwise: true,
		Text: "ignores a message that does not fit its state",
		Spec: spec.L3("8.4"),
	}, {
		ID: "lu-reject-unforeseen", On: msg.LUReject, Otherwise: true,
		Text: "ignores a message that does not fit its state",
		Spec: spec.L3("8.4"),
	},
}...)
