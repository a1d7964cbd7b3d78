package gmm

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// Attach, update, detach and service request treat most causes alike. Each lists
// the causes that its own clause treats, and goes on to these rows.
var (
	// staysRegistered is set by the procedures in which #13 and #15 leave the MS registered.
	staysRegistered = fsm.Bool.Field("after an update or service request")
	refused         = fsm.NewSignal("refused", msg.Cause, staysRegistered)

	notAllowed = fsm.Do(Status.Set("GU3"), deleteIdentity, release)
	barCS      = mm.Refused.Raise(msg.Cause.Echo())
	// refuseCS is for "if the MS is IMSI attached", and refuseDetachedCS completes it where a clause lacks that condition.
	refuseCS         = tellMM(barCS)
	refuseDetachedCS = fsm.When(fsm.All(ms.Mode.IsNot("C"), mm.Null.Active()), barCS).Named("if not IMSI attached, bar CS service too")

	attachRejects = spec.L3s("4.7.3.1.4", "4.7.3.2.4", "4.7.4.2.2")
	updateRejects = spec.L3s("4.7.5.1.4", "4.7.5.2.4", "4.7.13.4")
	allRejects    = attachRejects.And(updateRejects)
)

var rejectCauses = fsm.Procedure("reject causes", []fsm.Row{
	{
		ID: "cause-illegal", On: refused, If: msg.Cause.Is(3, 6, 8),
		Do: fsm.Do(ms.InvalidForGPRS.Set(true), refuseCS, fsm.When(msg.Cause.Is(8), refuseDetachedCS), notAllowed), To: NoIMSI,
		Text: "considers its SIM invalid for GPRS and CS",
		Spec: allRejects.And(spec.L3("4.2.4.3")),
	}, {
		ID: "cause-gprs-not-allowed", On: refused, If: msg.Cause.Is(7),
		Do: fsm.Do(ms.InvalidForGPRS.Set(true), notAllowed), To: NoIMSI,
		Text: "considers its SIM invalid for GPRS",
		Spec: allRejects.And(spec.L3("4.2.4.3")),
	}, {
		ID: "cause-identity-unknown", On: refused, If: msg.Cause.Is(9), May: true,
		Do: fsm.Do(Status.Set("GU2"), deleteIdentity, release), To: DeregisteredNormal,
		Text: "deletes its identity, is detached, and will attach again",
		Spec: updateRejects,
	}, {
		ID: "cause-identity-unknown-stays-off", On: refused, If: msg.Cause.Is(9), May: true,
		Do: fsm.Do(Status.Set("GU2"), deleteIdentity, ms.WantsGPRS.Reset(), release), To: DeregisteredNormal,
		Text: "deletes its identity, is detached, and does not attach again by itself",
		Spec: updateRejects,
	}, {
		ID: "cause-implicitly-detached", On: refused, If: msg.Cause.Is(10), Do: release, To: DeregisteredNormal,
		Text: "is detached, and must attach again",
		Spec: updateRejects,
	}, {
		ID: "cause-plmn-not-allowed", On: refused, If: msg.Cause.Is(11),
		Do: fsm.Do(ms.ForbiddenPLMN.Set(true), refuseCS, notAllowed), To: DeregisteredPLMNSearch,
		Text: "stores the PLMN as forbidden and is detached",
		Spec: allRejects.And(spec.L3("4.2.4.3")),
	}, {
		ID: "cause-la-not-allowed", On: refused, If: msg.Cause.Is(12),
		Do: fsm.Do(ms.ForbidLA, refuseCS, notAllowed), To: DeregisteredLimited,
		Text: "stores the LA as forbidden and is detached",
		Spec: allRejects.And(spec.Inter(spec.Closing)),
	}, {
		ID: "cause-no-roaming", On: refused, If: fsm.All(msg.Cause.Is(13, 15), fsm.Not(staysRegistered)),
		Do: fsm.Do(ms.ForbidLA, tellMM(mm.Refused.Raise(msg.Cause.With(12))), notAllowed), To: DeregisteredLimited,
		Text: "stores the LA as forbidden for roaming and is detached",
		Spec: attachRejects.Assuming("The optional PLMN search after #13 ends in the same substate."),
	}, {
		ID: "cause-no-roaming-registered", On: refused, If: fsm.All(msg.Cause.Is(13, 15), staysRegistered),
		Do: fsm.Do(Status.Set("GU3"), ms.ForbidLA, stopRetries, updateType.Reset(), refuseCS), To: LimitedService,
		Text: "stores the LA as forbidden for roaming and stays registered",
		Spec: updateRejects.And(spec.Inter(spec.Closing)),
	}, {
		ID: "cause-no-gprs-in-plmn", On: refused, If: msg.Cause.Is(14),
		Do: fsm.Do(ms.ForbiddenForGPRS.Set(true), notAllowed), To: DeregisteredLimited,
		Text: "stores the PLMN as forbidden for GPRS and is detached",
		Spec: attachRejects.And(spec.L3s("4.7.5.1.4", "4.7.5.2.4")).Assuming("There is one PLMN, so the substate is LIMITED-SERVICE."),
	},
}...)
