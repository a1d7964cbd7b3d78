package env

import (
	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

func tell(s fsm.Signal, args ...fsm.Arg) fsm.Effect { return s.Raise(args...).At(msg.MS) }

func detach(t msg.Type) fsm.Effect { return tell(ms.Detach, msg.DetachType.With(t)) }

var (
	// free holds while nothing in the MS keeps it from signalling to the SGSN.
	free      = atMS(fsm.Not(fsm.Any(ms.Barred, ms.OutOfCoverage, mm.Dedicated))).Named("the MS is free to signal")
	canDetach = fsm.All(free, atMS(fsm.All(ms.WantsGPRS, in(gmm.NormalService, gmm.AttemptingToUpdateMM, gmm.RegisteredInitiated))))
	served    = fsm.All(inService, serves).Named("the SGSN serves the MS")
)

var user = optional("the user", []fsm.Row{
	{
		ID: "user-switches-on", If: fsm.All(timely, fsm.Not(poweredOn), uplinkEmpty), Do: tell(ms.SwitchOn),
		Text: "the MS is switched on",
		Spec: spec.L3("4.2.4.1.1"),
	}, {
		ID: "user-switches-off", If: may("switch-off", poweredOn), Do: fsm.Do(count, provoke, tell(ms.SwitchOff)),
		Text: "the MS is switched off",
		Spec: spec.L3("4.7.4.1.1"),
	}, {
		ID: "power-fails", If: may("power-loss", poweredOn), Do: fsm.Do(count, provoke, tell(ms.PowerLost)),
		Text: "the MS loses power",
		Spec: spec.L3("4.1.3.2"),
	}, {
		ID: "user-detaches", If: may("detach", canDetach), Do: fsm.Do(count, provoke, detach(msg.GPRS)),
		Text: "the user ends GPRS service",
		Spec: spec.L3("4.7.4.1.1"),
	}, {
		ID: "user-detaches-both", If: may("detach", canDetach, atMS(ms.WantsCS)), Do: fsm.Do(count, provoke, detach(msg.Combined)),
		Text: "the user ends GPRS and CS service",
		Spec: spec.L3("4.7.4.1.1"),
	}, {
		ID: "user-detaches-imsi", If: may("imsi-detach", free, inService, atMS(ms.WantsCS)), Do: fsm.Do(count, detach(msg.IMSIOnly)),
		Text: "the user ends CS service",
		Spec: spec.L3("4.7.4.1.1"),
	}, {
		ID: "user-attaches", If: may("detach", atMS(fsm.All(gmm.Deregistered.Active(), fsm.Not(ms.WantsGPRS)))), Do: fsm.Do(count, tell(ms.AttachGPRS)),
		Text: "the user asks for GPRS service",
		Spec: spec.L3("4.7.3"),
	}, {
		ID: "user-attaches-imsi", If: may("imsi-detach", inService, atMS(fsm.All(ms.Mode.IsNot("C"), ms.WantsGPRS, mm.Null.Active()))),
		Do:   fsm.Do(count, tell(ms.AttachCS)),
		Text: "the user asks for CS service",
		Spec: spec.L3("4.7.5.2.1"),
	}, {
		ID: "user-activates-pdp",
		If: atRest("activate-pdp", served, atMS(fsm.Not(gmm.PDPActive)), AtLocal(fsm.Not(sgsn.PDPActive)), ggsn.Inactive.Active().At(msg.GGSN)),
		Do: fsm.Do(count, gmm.PDPActive.Set(true).At(msg.MS), locally(sgsn.PDPActive.Set(true)), everywhere(sgsn.AskedDeletion.Reset()),
			fsm.Do(ggsn.SGSN.Copy(Local), ggsn.Activated.Raise()).At(msg.GGSN)),
		Text: "the user activates a PDP context",
		Spec: fsm.Assume("Session management is outside the texts, so activation is one step."),
	}, {
		ID: "call-starts", If: atRest("call", atMS(fsm.All(mm.NormalService.Active(), in(gmm.NormalService, gmm.DeregisteredNormal)))),
		Do:   fsm.Do(count, tell(ms.CallStarts)),
		Text: "a call starts",
		Spec: spec.L3("4.7.5.2.1"),
	}, {
		ID: "call-wanted", If: may("call", atMS(fsm.All(ms.Combines, in(gmm.AttemptingToAttach, gmm.AttemptingToUpdate)))),
		Do:   fsm.Do(count, tell(ms.CallWanted)),
		Text: "the user tries to make a call",
		Spec: spec.L3s("4.2.4.2.2", "4.2.5.1.4"),
	}, {
		ID: "call-ends", If: fsm.All(timely, atMS(mm.ConnectionActive.Active())), Do: tell(ms.CallEnds),
		Text: "the call ends",
		Spec: spec.L3("4.7.5.2.1"),
	}, {
		ID: "call-refused", If: atRest("unknown-in-vlr", inService, atMS(mm.NormalService.Active())), Do: fsm.Do(count, tell(ms.UnknownInVLR)),
		Text: "a call is refused with #4, IMSI unknown in VLR",
		Spec: spec.L3("4.7.5.2.1"),
	}, {
		ID: "uplink-wanted", If: may("uplink", poweredOn, atMS(ms.InUMTS)), Do: fsm.Do(count, tell(ms.UplinkWanted)),
		Text: "the MS has something to send",
		Spec: spec.L3("4.7.13"),
	},
}...)

var radio = optional("the radio", []fsm.Row{
	{
		ID: "cell-changes", If: may("new-cell", poweredOn, covered), Do: fsm.Do(count, tell(ms.NewCell)),
		Text: "the MS changes cell within its RA",
		Spec: spec.L3("4.7.2.1.1"),
	}, {
		ID: "capability-changes", If: may("new-capability", inService), Do: fsm.Do(count, tell(ms.NewCapability)),
		Text: "the MS's capabilities change",
		Spec: spec.L3("4.7.5.1"),
	}, {
		ID: "rrc-released", If: atRest("reestablish", inService, atMS(gmm.Connected)), Do: fsm.Do(count, tell(ms.Reestablish)),
		Text: "the RNC has the MS re-establish its signalling connection",
		Spec: spec.L3("4.7.2.5"),
	}, {
		ID: "coverage-ends", If: atRest("coverage-loss", covered, atMS(fsm.All(in(gmm.NormalService, gmm.DeregisteredNormal), fsm.Not(mm.Dedicated)))),
		Do:   fsm.Do(count, fsm.Do(ms.OutOfCoverage.Set(true), ms.CoverageLost.Raise()).At(msg.MS)),
		Text: "the MS loses coverage",
		Spec: spec.L3("4.1.3.1.3.5"),
	}, {
		ID: "coverage-returns", If: fsm.All(fsm.Quiescent, atMS(ms.OutOfCoverage)),
		Do:   fsm.Do(ms.OutOfCoverage.Reset(), ms.CoverageRegained.Raise()).At(msg.MS),
		Text: "the MS regains coverage",
		Spec: spec.L3("4.2.5.1.5"),
	}, {
		ID: "access-barred", If: atRest("barring", atMS(fsm.Not(ms.Barred))), Do: fsm.Do(count, ms.Barred.Set(true).At(msg.MS)),
		Text: "the network bars the MS's access class",
		Spec: spec.L3("4.7.3.1.5", "a").And(spec.L3("4.7.5.1.5", "a")),
	}, {
		ID: "access-granted", If: fsm.All(fsm.Quiescent, atMS(ms.Barred)), Do: ms.Barred.Reset().At(msg.MS),
		Text: "the network lifts the barring",
		Spec: spec.L3("4.7.3.1.5", "a").And(spec.L3("4.7.5.1.5", "a")),
	}, {
		ID: "ms-link-fails",
		If: fsm.All(left("lower-layer-failure"),
			atMS(in(gmm.RegisteredInitiated, gmm.RAUInitiated, gmm.DeregisteredInitiated, gmm.IMSIDetachInitiated, gmm.ServiceInitiated))),
		Do:   fsm.Do(count, tell(ms.LowerLayerFailure)),
		Text: "the lower layers fail at the MS",
		Spec: spec.L3("4.7.5.1.5", "b"),
	}, {
		ID: "rr-connection-fails", If: fsm.All(left("lower-layer-failure"), atMS(mm.UpdatingInitiated.Active())),
		Do:   fsm.Do(count, tell(ms.RRFailure)),
		Text: "the RR connection fails during a location update",
		Spec: spec.L3("4.4.4.9", "d"),
	}, {
		ID: "sgsn-link-fails", If: fsm.All(left("lower-layer-failure"), AtLocal(fsm.Any(sgsn.Common.Active(), sgsn.T3322.Running()))),
		Do:   fsm.Do(count, locally(sgsn.LowerLayerFailure.Raise())),
		Text: "the lower layers fail at the SGSN",
		Spec: spec.L3("4.7.5.1.6", "a"),
	},
}...)
