package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// powerDown leaves only what the SIM stores.
var powerDown = fsm.Do(stopRetries, T3312.Stop(), T3314.Stop(), Connected.Reset(), PDPActive.Reset(), Owed.Reset(),
	attachType.Reset(), updateType.Reset(), detachType.Reset(), AttachAttempts.Reset(), RAUAttempts.Reset(), ms.Forget,
	ms.OutOfCoverage.Reset()).
	Named("stop every timer and forget all but the SIM")

var (
	newRAForMM     = fsm.Do(mm.Fallback.Reset(), tellMM(mm.CellChanged.Raise())).Named("tell MM of the new RA")
	missedPeriodic = fsm.When(fsm.All(Owed.Is(msg.Periodic), ms.Combines), Owed.Set(msg.WithAttach)).
			Named("in mode I, owe a combined update with IMSI attach for a missed periodic one")
	cellFound = fsm.All(fsm.Not(ms.OutOfCoverage), fsm.Not(ms.InvalidForGPRS))
)

var power = fsm.Procedure("switching on", []fsm.Row{
	{
		ID: "switch-on", From: Null, On: ms.SwitchOn,
		Do: fsm.Do(ms.WantsGPRS.Set(true), ms.WantsCS.Copy(ms.Mode.IsNot("C")), AttachAttempts.Reset(),
			fsm.When(ms.WantsCS, mm.Activate.Raise())),
		To:   DeregisteredPLMNSearch,
		Text: "searches for a PLMN",
		Spec: spec.L3s("4.2.4.1.1", "4.7.3").Assuming("An MS in mode C uses GPRS only."),
	}, {
		ID: "power-lost", On: ms.PowerLost,
		Do: fsm.Do(powerDown, tellMM(mm.Deactivate.Raise())), To: Null,
		Text: "stops without a word to the network",
		Spec: spec.L3("4.1.3.2").Assuming("What the SIM stores survives."),
	}, {
		ID: "gprs-wanted", From: Deregistered, On: ms.AttachGPRS, Do: ms.WantsGPRS.Set(true),
		Text: "enables GPRS",
		Spec: spec.L3("4.2.4"),
	}, {
		ID: "cell-selected", From: DeregisteredPLMNSearch,
		If: fsm.All(cellFound, fsm.Not(barredByList), fsm.Not(T3302.Running())), To: DeregisteredNormal,
		Text: "selects a cell that can give normal service",
		Spec: spec.L3s("4.2.4.1.1", "4.2.4.3"),
	}, {
		ID: "cell-selected-again", From: DeregisteredPLMNSearch,
		If: fsm.All(cellFound, fsm.Not(barredByList), T3302.Running()), To: AttemptingToAttach,
		Text: "finds the same PLMN again, and waits for T3302",
		Spec: spec.L3("4.2.4.1.2").Assuming("There is one PLMN."),
	}, {
		ID: "cell-selected-forbidden", From: DeregisteredPLMNSearch,
		If: fsm.All(cellFound, barredByList), To: DeregisteredLimited,
		Text: "finds only a forbidden cell",
		Spec: spec.L3s("4.2.4.1.1", "4.2.4.3"),
	}, {
		ID: "cell-forbidden", From: DeregisteredNormal, If: barredByList, To: DeregisteredLimited,
		Text: "is detached in a forbidden cell",
		Spec: spec.L3("4.2.4.3"),
	}, {
		ID: "no-cell-selected", From: DeregisteredPLMNSearch, If: ms.OutOfCoverage, To: DeregisteredNoCell,
		Text: "finds no cell",
		Spec: spec.L3s("4.2.4.1.1", "4.2.4.3"),
	}, {
		ID: "deregistered-new-ra", From: fsm.States{DeregisteredNormal, DeregisteredLimited, AttachNeeded, DeregisteredPLMNSearch}, On: ms.NewRA,
		Do: fsm.Do(T3302.Stop(), newRAForMM), To: DeregisteredPLMNSearch,
		Text: "selects its substate anew",
		Spec: spec.L3s("4.2.4", "4.2.4.2.3").Assuming("A new RA ends the wait for T3302, as it does in ATTEMPTING-TO-ATTACH."),
	}, {
		ID: "deregistered-new-ra-idle", From: fsm.States{NoIMSI, DeregisteredSuspended, Null}, On: ms.NewRA, Do: newRAForMM,
		Text: "starts no GMM procedure in the new RA",
		Spec: spec.L3s("4.2.4.2.4", "4.2.4.2.8", "4.1.3.1.1.1"),
	},
}...)

var coverage = fsm.Procedure("coverage", []fsm.Row{
	{
		ID: "coverage-lost", From: NormalService, On: ms.CoverageLost,
		Do: tellMM(mm.CellChanged.Raise()), To: NoCellAvailable,
		Text: "has lost GPRS coverage",
		Spec: spec.L3("4.1.3.1.3.5"),
	}, {
		ID: "coverage-lost-deregistered", From: DeregisteredNormal, On: ms.CoverageLost,
		Do: tellMM(mm.CellChanged.Raise()), To: DeregisteredPLMNSearch,
		Text: "searches for a PLMN",
		Spec: spec.L3("4.2.4.1.2"),
	}, {
		ID: "coverage-regained", From: NoCellAvailable, On: ms.CoverageRegained,
		Do:   fsm.Do(missedPeriodic, tellMM(mm.CellChanged.Raise())),
		To:   NormalService,
		Text: "is back in coverage; in mode I a missed periodic update becomes a combined one",
		Spec: spec.L3("4.2.5.1.5").And(spec.L3("4.7.2.2", "a", "b")).Assuming("Coverage returns in the RA where it was lost."),
	}, {
		ID: "coverage-regained-deregistered", From: fsm.States{DeregisteredNoCell, DeregisteredPLMNSearch}, On: ms.CoverageRegained,
		Do: tellMM(mm.CellChanged.Raise()), To: DeregisteredPLMNSearch,
		Text: "selects a cell",
		Spec: spec.L3("4.2.4.2.5"),
	}, {
		ID: "plmn-search-ends", From: PLMNSearch, To: AttemptingToUpdate,
		Text: "finds the same PLMN again, and waits for T3302",
		Spec: spec.L3("4.2.5.1.8").Assuming("There is one PLMN."),
	},
}...)
