package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// The clauses on an Accept for GPRS only first import the normal accept, then act
// on the cause. The import's reset of the RAU attempt counter is a row of its own.
var (
	imported  = fsm.NewSignal("normal accept imported", msg.Cause)
	csRefused = fsm.NewSignal("accepted for GPRS only", msg.Cause)
	csCounted = fsm.NewSignal("GPRS-only accept counted")

	gprsOnlyClauses = spec.L3s("4.7.3.2.3.2", "4.7.5.2.3.2")
	listedCause     = msg.Cause.Is(2, 16, 17, 22)
	attachGPRSOnly  = fsm.All(attachType.Is(msg.Combined), msg.AttachResult.IsNot(msg.Combined))
	rauGPRSOnly     = fsm.All(combinedRAU, msg.UpdateResult.IsNot(msg.Combined))
	importAttach    = fsm.Do(acceptAttach, imported.Raise(msg.Cause.Echo()))
	importRAU       = fsm.Do(acceptRAU, imported.Raise(msg.Cause.Echo()))
	// These two run the abnormal case once the import has taken effect.
	attachFails = fsm.NewSignal("accept counts as a failed attach")
	rauFails    = fsm.NewSignal("accept counts as a failed update")
)

var gprsOnly = fsm.Procedure("accept for GPRS only", []fsm.Row{
	{
		ID: "attach-accept-gprs-only", From: RegisteredInitiated, On: msg.AttachAccept,
		If:   fsm.All(attachGPRSOnly, listedCause),
		Do:   fsm.Do(importAttach, attachType.Reset(), csRefused.Raise(msg.Cause.Echo())),
		To:   NormalService,
		Text: "is attached for GPRS only",
		Spec: spec.L3("4.7.3.2.3.2"),
	}, {
		ID: "rau-accept-gprs-only", From: RAUInitiated, On: msg.RAUAccept,
		If:   fsm.All(rauGPRSOnly, listedCause),
		Do:   fsm.Do(importRAU, updateType.Reset(), csRefused.Raise(msg.Cause.Echo())),
		To:   NormalService,
		Text: "is updated for GPRS only",
		Spec: spec.L3("4.7.5.2.3.2").And(spec.CombinedInter(spec.Closing)),
	}, {
		ID: "gprs-only-reset-counter", On: imported, Do: RAUAttempts.Reset(),
		Text: "resets the RAU attempt counter at each accept, even one for GPRS only",
		Spec: gprsOnlyClauses.And(spec.L3s("4.7.3.1.3", "4.7.5.1.3")),
	}, {
		ID: "gprs-only-imsi-unknown", On: csRefused, If: msg.Cause.Is(2), Do: mm.Refused.Raise(msg.Cause.Echo()),
		Text: "gives up CS service",
		Spec: gprsOnlyClauses,
	}, {
		ID: "gprs-only-count", On: csRefused, If: msg.Cause.Is(16, 17, 22),
		Do: fsm.Do(count(RAUAttempts), csCounted.Raise()), To: AttemptingToUpdateMM,
		Text: "counts the failed location update",
		Spec: gprsOnlyClauses,
	}, {
		ID: "gprs-only-retry", From: AttemptingToUpdateMM, On: csCounted,
		If: fsm.All(RAUAttempts.Below(5), Updated), Do: T3311.Start(),
		Text: "will ask for the IMSI attach again after T3311",
		Spec: gprsOnlyClauses,
	}, {
		ID: "gprs-only-limit", From: AttemptingToUpdateMM, On: csCounted,
		If: RAUAttempts.Is(5), Do: fsm.Do(T3302.Start(), mm.ActAlone.Raise()),
		Text: "starts T3302 and falls back to MM after the fifth accept for GPRS only",
		Spec: gprsOnlyClauses,
	}, {
		ID: "gprs-only-t3311", From: AttemptingToUpdateMM, On: T3311, Do: update(msg.WithAttach),
		Text: "asks for the IMSI attach again",
		Spec: gprsOnlyClauses.And(spec.L3("4.2.5.1.7")),
	}, {
		ID: "gprs-only-t3302", From: AttemptingToUpdateMM, On: T3302, Do: update(msg.WithAttach),
		Text: "asks for the IMSI attach again after T3302",
		Spec: spec.L3("4.2.5.1.7"),
	}, {
		ID: "attach-accept-other-cause", From: RegisteredInitiated, On: msg.AttachAccept,
		If:   fsm.All(attachGPRSOnly, fsm.Not(listedCause)),
		Do:   fsm.Do(importAttach, attachFails.Raise()),
		Text: "is accepted for GPRS only with another cause or none, and stores what it holds",
		Spec: spec.L3("4.7.3.2.3.2"),
	}, {
		ID: "rau-accept-other-cause", From: RAUInitiated, On: msg.RAUAccept,
		If:   fsm.All(rauGPRSOnly, fsm.Not(listedCause)),
		Do:   fsm.Do(importRAU, rauFails.Raise()),
		Text: "is accepted for GPRS only with another cause or none, and stores what it holds",
		Spec: spec.L3("4.7.5.2.3.2"),
	}, {
		ID: "attach-accept-fails", On: attachFails, Do: failAttach,
		Text: "considers the attach failed for GPRS too",
		Spec: spec.L3s("4.7.3.2.3.2", "4.7.3.2.5"),
	}, {
		ID: "rau-accept-fails", On: rauFails, Do: failRAU,
		Text: "considers the update failed for GPRS too",
		Spec: spec.L3s("4.7.5.2.3.2", "4.7.5.2.5"),
	},
}...)

// Corrections returns what 3GPP later changed in these clauses.
func Corrections() []fsm.Amendment {
	asIf17 := csRefused.Raise(msg.Cause.With(17))
	return []fsm.Amendment{{
		Name: "cr1253",
		Text: "From V8.5.0: an accept for GPRS only leaves the RAU attempt counter alone, unless its cause is #2.",
		Changes: []fsm.Change{fsm.Replace(fsm.Row{
			ID: "gprs-only-reset-counter", On: imported, Do: fsm.When(msg.Cause.Is(2), RAUAttempts.Reset()),
			Text: "resets the RAU attempt counter only for #2",
			Spec: gprsOnlyClauses,
		})},
	}, {
		Name: "cr2254",
		Text: "From V11.5.0: an accept for GPRS only with another cause, or none, fails for CS alone and is handled like #16 and #17.",
		Changes: []fsm.Change{fsm.Remove("attach-accept-fails", "rau-accept-fails"), fsm.Replace(fsm.Row{
			ID: "attach-accept-other-cause", From: RegisteredInitiated, On: msg.AttachAccept,
			If: fsm.All(attachGPRSOnly, fsm.Not(listedCause)), Do: fsm.Do(importAttach, attachType.Reset(), asIf17), To: NormalService,
			Text: "is attached for GPRS only, whatever the cause",
			Spec: spec.L3("4.7.3.2.3.2"),
		}, fsm.Row{
			ID: "rau-accept-other-cause", From: RAUInitiated, On: msg.RAUAccept,
			If: fsm.All(rauGPRSOnly, fsm.Not(listedCause)), Do: fsm.Do(importRAU, updateType.Reset(), asIf17), To: NormalService,
			Text: "is updated for GPRS only, whatever the cause",
			Spec: spec.L3("4.7.5.2.3.2"),
		})},
	}, {
		Name:    "cr2277",
		Text:    "From V11.5.0: after an accept for GPRS only, MM enters MM IDLE in every branch.",
		Changes: []fsm.Change{fsm.Extend(mm.CombinedEnded.Raise(), "gprs-only-retry")},
	}}
}
