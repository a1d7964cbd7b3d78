package env

import (
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/spec"
)

// timePasses gives the rows in which periodic timers expire, each only once the shorter ones have.
func timePasses() []fsm.Row {
	ready := fsm.Any(atMS(gmm.T3314.Running()), AtSome(func(id fsm.NodeID) fsm.Cond { return sgsn.T3314.Running().At(id) })).Named("a READY timer runs")
	idles := fsm.All(fsm.Any(allowed["standby"], left("periodic"), left("implicit-detach")), fsm.Quiescent)
	expiry := func(t *fsm.Timer, source fsm.Source) fsm.Row {
		return fsm.Row{
			ID: "time-" + strings.ToLower(t.String()), If: atRest("periodic", fsm.Not(ready), atMS(t.Running())), Do: fsm.Do(count, t.Expire().At(msg.MS)),
			Text: t.String() + " runs out",
			Spec: source,
		}
	}
	periodic := expiry(gmm.T3312, spec.L3("4.7.2.2"))
	periodic.If = fsm.All(periodic.If, atMS(fsm.Not(gmm.T3302.Running())))
	rows := []fsm.Row{{
		ID: "time-ready", If: fsm.All(idles, ready), Do: fsm.Do(gmm.T3314.Expire().At(msg.MS), everywhere(sgsn.T3314.Expire())),
		Text: "the READY timers run out",
		Spec: spec.L3("4.7.2.1.1"),
	}, {
		ID: "time-connection", If: fsm.All(idles, AtLocal(sgsn.PMMConnected.Active())), Do: locally(sgsn.Release.Raise()),
		Text: "the PS signalling connection falls idle",
		Spec: spec.L3("4.7.2.3"),
	}, periodic, expiry(gmm.T3302, spec.L3("4.2.5.1.4")), expiry(mm.T3212, spec.L3("4.4.2"))}
	for _, id := range msg.SGSNs() {
		name := strings.ToLower(string(id))
		silent := fsm.All(fsm.Not(ready), atMS(fsm.Not(fsm.Any(gmm.T3302.Running(), fsm.All(Local.Is(id), gmm.T3312.Running()))))).
			Named("no update is due there")
		rows = append(rows, fsm.Row{
			ID: "time-unreachable-" + name, If: atRest("implicit-detach", silent, sgsn.MobileReachable.Running().At(id)),
			Do:   fsm.Do(count, sgsn.MobileReachable.Expire().At(id)),
			Text: string(id) + " hears nothing from the MS",
			Spec: spec.L3("4.7.2.2"),
		}, fsm.Row{
			ID: "time-implicit-detach-" + name, If: fsm.All(fsm.Quiescent, silent, sgsn.ImplicitDetach.Running().At(id)),
			Do:   fsm.Do(fsm.When(Local.Is(id), provoke), sgsn.ImplicitDetach.Expire().At(id)),
			Text: string(id) + " still hears nothing",
			Spec: spec.UMTSDetach(),
		})
	}
	return optional("time", rows...)
}
