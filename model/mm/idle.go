package mm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

var (
	valid    = fsm.Not(ms.InvalidForCS)
	camped   = fsm.All(valid, fsm.Not(ms.OutOfCoverage))
	allowed  = fsm.All(camped, fsm.Not(ms.Forbidden)).Named("the cell can give normal service")
	keepTime = fsm.When(fsm.All(Alone, fsm.Not(T3212.Running())), T3212.Start())
)

var serviceState = fsm.Procedure("service state", []fsm.Row{
	{
		ID: "mm-activate", From: Null, On: Activate,
		Do:   fsm.Do(Attempts.Reset(), fsm.When(Updated, owed.Set(msg.IMSIAttach)), toIdle),
		To:   UpdateNeeded,
		Text: "activates the IMSI for CS service",
		Spec: spec.L3("4.4.3").And(spec.Attach()).Assuming("The ATT flag is set. In network mode I the IMSI attach stays due until a combined procedure succeeds."),
	}, {
		ID: "mm-deactivate", On: Deactivate,
		Do: fsm.Do(fsm.When(fsm.All(OwnDetach, NormalService.Active()), msg.IMSIDetach.Send(vlr)),
			stopTriggers, T3210.Stop(), Attempts.Reset(), Fallback.Reset()),
		To:   Null,
		Text: "leaves CS service, with an IMSI detach of its own where MM procedures apply",
		Spec: spec.L3s("4.1.1.2.2", "4.4.2").And(spec.Attach()).Assuming("Clause 4.3.4 is not at hand: the IMSI detach is one message, sent only from NORMAL SERVICE."),
	}, {
		ID: "mm-cell-changed", From: Idle, On: CellChanged,
		Do:   fsm.Do(fsm.When(fsm.Not(Updated), Attempts.Reset(), T3211.Stop()), toIdle),
		Text: "compares the cell's LA with the stored one",
		Spec: spec.L3s("4.1.2.1.2", "4.4.4.5").Assuming("An MS that is not updated takes any new RA for a new LA."),
	}, {
		ID: "mm-cell-changed-busy", On: CellChanged, Otherwise: true,
		Text: "leaves the new cell until MM is idle",
		Spec: spec.L3("4.4"),
	}, {
		ID: "mm-normal-service", From: Idle, On: selectSubstate,
		If: fsm.All(allowed, Updated), Do: keepTime, To: NormalService,
		Text: "has normal CS service",
		Spec: spec.L3("4.1.2.1.2", "19.1").And(spec.L3("4.4.2")),
	}, {
		ID: "mm-update-needed", From: Idle, On: selectSubstate,
		If: fsm.All(allowed, fsm.Not(Updated)), To: UpdateNeeded,
		Text: "needs a location update",
		Spec: spec.L3("4.1.2.1.2", "19.6"),
	}, {
		ID: "mm-limited-service", From: Idle, On: selectSubstate,
		If: fsm.All(camped, ms.Forbidden), To: LimitedService,
		Text: "has only limited CS service",
		Spec: spec.L3("4.1.2.1.2", "19.3"),
	}, {
		ID: "mm-no-cell", From: Idle, On: selectSubstate,
		If: fsm.All(valid, ms.OutOfCoverage), To: NoCellAvailable,
		Text: "has no cell for CS service",
		Spec: spec.L3("4.1.2.1.2", "19.5"),
	}, {
		ID: "mm-no-imsi", From: Idle, On: selectSubstate,
		If: ms.InvalidForCS, Do: stopTriggers, To: NoIMSI,
		Text: "has no valid SIM for CS service",
		Spec: spec.L3("4.1.2.1.2", "19.4"),
	},
}...)

var connection = fsm.Procedure("CS connection", []fsm.Row{
	{
		ID: "mm-call-starts", From: NormalService, On: ms.CallStarts,
		Do: fsm.Do(T3211.Stop(), T3212.Stop()), To: ConnectionActive,
		Text: "sets up a CS connection",
		Spec: spec.L3("4.1.2.1.1", "6").And(spec.L3("4.4.2")).Assuming("Clause 4.5 is not at hand: a connection is set up, and released, in one step."),
	}, {
		ID: "mm-call-ends", From: ConnectionActive, On: ms.CallEnds,
		Do: toIdle, To: UpdateNeeded,
		Text: "releases the CS connection",
		Spec: spec.L3("4.1.2.1.1", "19"),
	},
}...)
