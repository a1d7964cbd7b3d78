package model

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/ggsn"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/hlr"
	"github.com/gmmcheck/gmmcheck/model/mm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
	"github.com/gmmcheck/gmmcheck/model/srns"
	"github.com/gmmcheck/gmmcheck/model/uidn"
	"github.com/gmmcheck/gmmcheck/model/vlr"
)

// node is an fsm.Node whose start is being put together.
type node struct{ fsm.Node }

func newNode(id fsm.NodeID, tables ...*fsm.Table) *node {
	return &node{fsm.Node{ID: id, Tables: tables}}
}

func (n *node) in(states ...fsm.State) *node {
	n.In = append(n.In, states...)
	return n
}

func (n *node) set(effects ...fsm.Effect) *node {
	n.Init = fsm.Do(n.Init, fsm.Do(effects...))
	return n
}

func (s Scenario) startsAttached() bool { return s.is("start", attached) || s.is("start", connected) }

func (s Scenario) superCharged(name string) bool {
	return s.is("edition", superCharger) && slices.Contains(s.list("super-charged"), name)
}

// network is the nodes that a start state touches. The MS starts in RA A, so at SGSN-A and VLR-1.
type network struct{ ms, sgsn, hlr, ggsn, vlr, srns *node }

// nodes gives every node but the environment, configured and in its start state.
func (s Scenario) nodes() []fsm.Node {
	access := msg.GSM
	if s.is("edition", umts) {
		access = msg.UMTS
	}
	n := network{
		ms: newNode(msg.MS, gmm.Table, mm.Table).set(ms.Cell.Set("A"), ms.Mode.Set(s.Get("ms-mode")), ms.NetworkMode.Set(s.Get("network-mode")),
			ms.Access.Set(access), ms.Encrypts.Set(s.is("emsi", yes)), ms.UplinkPending.Set(s.is("follow-on", yes))),
		sgsn: s.newSGSN(msg.SGSNA, access),
		hlr:  newNode(msg.HLR, hlr.Table, hlr.CSTable).set(hlr.Data.Set("v1")),
		ggsn: newNode(msg.GGSN, ggsn.Table),
		vlr:  newNode(msg.VLR1, vlr.Table).set(vlr.LAI.Set("LA1")),
		srns: newNode(msg.SRNS, srns.Table),
	}
	if s.superCharged("HLR") {
		n.hlr.set(hlr.SuperCharged.Set(true))
	}
	if !s.is("start", fresh) {
		s.register(n)
	}
	if s.startsAttached() {
		s.attach(n)
	} else if !s.is("start", fresh) {
		n.sgsn.in(sgsn.Detached)
	}
	all := []*node{n.ms, n.sgsn, s.newSGSN(msg.SGSNB, access), s.newSGSN(msg.SGSNC, access), n.hlr, n.ggsn, n.vlr,
		newNode(msg.VLR2, vlr.Table).set(vlr.LAI.Set("LA2"))}
	if access == msg.UMTS {
		all = append(all, n.srns, newNode(msg.UIDN, uidn.Table))
	}
	var nodes []fsm.Node
	for _, each := range all {
		nodes = append(nodes, each.Node)
	}
	return nodes
}

func (s Scenario) newSGSN(id fsm.NodeID, access msg.Access) *node {
	n := newNode(id, sgsn.Tables()...).set(sgsn.Access.Set(access), sgsn.Security.Set(s.Get("security")),
		sgsn.Options.Set(s.is("options", yes)), sgsn.ForcesStandby.Set(s.is("force-to-standby", yes) && access == msg.GSM))
	if access == msg.UMTS {
		n.Tables = append(n.Tables, sgsn.IuTable)
		n.set(sgsn.HasCSI.Set(s.is("camel", yes)))
		if id != msg.SGSNA || !s.startsAttached() {
			n.in(sgsn.PMMDetached)
		}
	}
	if s.superCharged(strings.TrimPrefix(string(id), "SGSN-")) {
		n.set(sgsn.SuperCharged.Set(true))
	}
	return n
}

// register gives the nodes what an earlier attach has left, and a detach does not remove.
func (s Scenario) register(n network) {
	n.ms.set(gmm.Status.Set("GU1"), gmm.RAI.Set("A"), gmm.PTMSI.Set("P1"))
	n.sgsn.set(sgsn.Cell.Set("A"), sgsn.PTMSI.Set("P1"), sgsn.Data.Set("v1"))
	n.hlr.set(hlr.SGSN.Set(msg.SGSNA))
	if s.superCharged("HLR") && s.superCharged("A") {
		n.hlr.set(hlr.History[0].Set(true))
	}
	if !s.is("ms-mode", "C") {
		n.ms.set(mm.Status.Set("U1"), mm.LAI.Set("LA1"), mm.TMSI.Set(true))
		n.hlr.set(hlr.VLR.Set(msg.VLR1))
		n.vlr.in(vlr.Confirmed)
	}
}

func (s Scenario) attach(n network) {
	n.ms.in(gmm.NormalService).set(ms.WantsGPRS.Set(true))
	n.sgsn.in(sgsn.NormalService, sgsn.Serving).set(sgsn.RAI.Set("A"))
	switch {
	case s.is("start", connected):
		n.ms.set(gmm.Connected.Set(true))
		n.sgsn.in(sgsn.PMMConnected, sgsn.Bearers)
		n.srns.in(srns.Serving)
	case s.is("edition", umts):
		n.ms.set(gmm.T3312.Start())
		n.sgsn.in(sgsn.PMMIdle).set(sgsn.MobileReachable.Start())
	default:
		n.ms.set(gmm.T3314.Start())
		n.sgsn.in(sgsn.Ready).set(sgsn.T3314.Start())
	}
	if s.is("pdp", yes) {
		n.ms.set(gmm.PDPActive.Set(true))
		n.sgsn.set(sgsn.PDPActive.Set(true))
		n.ggsn.in(ggsn.Active).set(ggsn.SGSN.Set(msg.SGSNA))
		if s.is("start", connected) && s.number("npdus") > 0 {
			n.ggsn.set(ggsn.Sent.Set(1))
			n.srns.set(srns.HasPDU.Set(true))
		}
	}
	if s.is("ms-mode", "C") {
		return
	}
	n.ms.in(mm.NormalService).set(ms.WantsCS.Set(true))
	n.vlr.set(vlr.Attached.Set(true))
	if s.is("network-mode", "I") {
		n.sgsn.in(sgsn.Associated).set(sgsn.LA.Set("LA1"))
		n.vlr.set(vlr.SGSN.Set(msg.SGSNA))
	} else {
		n.ms.set(mm.T3212.Start(), mm.UpdatedByMM.Set(true))
	}
}
