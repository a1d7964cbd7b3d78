package properties

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// progress gives what keeps the agreement properties from passing by default: the MS stays, and procedures end.
func progress() []property {
	gprsOnly := func(s model.Scenario) bool { return combines(s) && allows(s, "gs-refusal") }
	return []property{{applies: keepsRegistration, Property: fsm.Property{
		Name: "stays-attached", Kind: fsm.Always, When: env.Unprovoked, Holds: atMS(fsm.Not(gmm.Deregistered.Active())),
		Text:    "The MS stays attached unless its user, the operator, a restriction or a restart is meant to detach it.",
		Failure: "The MS loses its GPRS attach", Severity: fsm.Medium,
		Harm: "The MS loses its PDP contexts and its address, and must attach again.",
		Spec: spec.Inter("4", "8"),
	}}, {Property: fsm.Property{
		Name: "no-hung-procedure", Kind: fsm.Eventually, Holds: fsm.All(fsm.Quiescent, fsm.Not(fsm.Waiting)),
		Text:    "In the end all is quiet, and no node waits for an answer.",
		Failure: "A procedure never ends", Severity: fsm.Medium,
		Harm: "A node waits or retries for ever.",
		Spec: spec.L3s("4.7.3.1.5", "4.7.5.1.5").And(spec.Inter(spec.Closing)),
	}}, {applies: combines, Property: fsm.Property{
		Name: "cs-fallback", Kind: fsm.Eventually, When: atMS(mm.UpdatingPending.Active()),
		Holds:   atMS(fsm.Not(mm.UpdatingPending.Active()), fsm.Not(fsm.All(gmm.T3311.Running(), fsm.Not(mm.Updated)))),
		Text:    "An MS that asks for CS service through the SGSN in the end gets it, is refused it, or is free to turn to MM procedures.",
		Failure: "The MS never gets CS service and never falls back to MM", Severity: fsm.High,
		Harm: "The subscriber can neither make nor take calls, and the MS repeats its update every 15 s for ever.",
		Spec: spec.L3s("4.7.3.2.3.2", "4.7.5.2.3.2"),
	}}, {applies: func(s model.Scenario) bool { return gprsOnly(s) && undisturbed(s) }, Property: fsm.Property{
		Name: "accepted-for-gprs", Kind: fsm.Always,
		When: env.AtLocal(fsm.All(sgsn.Serving.Active(), sgsn.RAI.Eq(ms.Cell.At(msg.MS)))),
		Holds: atMS(fsm.Not(fsm.Any(gmm.AttemptingToAttach.Active(), gmm.AttemptingToUpdate.Active(),
			fsm.All(gmm.NormalService.Active(), gmm.T3311.Running())))),
		Text:    "An MS whose attach or update the SGSN has accepted holds it as successful for GPRS.",
		Failure: "The MS counts a failed attempt", Severity: fsm.High,
		Harm: "The MS is without GPRS service although the network has granted it.",
		Spec: spec.L3s("4.7.3.2.3", "4.7.5.2.3"),
	}}, {applies: func(s model.Scenario) bool { return gprsOnly(s) && mayRetry(s) }, Property: fsm.Property{
		Name: "retry-from-mm-idle", Kind: fsm.Always, When: atMS(gmm.AttemptingToUpdateMM.Active()), Holds: atMS(fsm.Not(mm.UpdatingPending.Active())),
		Text:    "An MS that is to repeat a combined update is in MM IDLE, the only MM state in which it may start one.",
		Failure: "MM is not returned to MM IDLE for the retry", Severity: fsm.Medium,
		Harm: "An MS that keeps to 4.7.5.2.1 never repeats the update, and stays without CS service.",
		Spec: spec.L3s("4.7.5.2.1", "4.7.5.2.3.2"),
	}}}
}
