package model

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/model/env"
	"github.com/gmmcheck/gmmcheck/model/gmm"
	"github.com/gmmcheck/gmmcheck/model/ms"
	"github.com/gmmcheck/gmmcheck/model/msg"
	"github.com/gmmcheck/gmmcheck/model/sgsn"
)

// System builds the scenario's nodes and links. Its only properties are the scenario's
// witnesses: package properties adds what must hold. Readings that its edition lacks are left out.
func (s Scenario) System() (fsm.System, error) {
	if err := s.check(); err != nil {
		return fsm.System{}, fmt.Errorf("%s: %w", s.Name, err)
	}
	edition := editionOf(s.Get("edition"))
	system := fsm.System{
		Name:  s.Name,
		Nodes: append(s.nodes(), fsm.Node{ID: msg.Env, Tables: []*fsm.Table{env.Table}, Init: s.plan().Init()}),
		Links: s.links(), Losses: s.number("losses"), Duplicates: s.number("duplicates"),
		Edition: edition.Amendment, Readings: edition.readings, Choices: maps.Clone(s.choices),
		Bounds: s.bounds(),
	}
	maps.DeleteFunc(system.Choices, func(key, _ string) bool {
		name, _, _ := strings.Cut(key, "@")
		return !slices.ContainsFunc(system.Readings, func(r fsm.Reading) bool { return r.Name == name })
	})
	if s.is("step-2-timer", "racing") {
		system.Paces = map[*fsm.Timer]fsm.Pace{sgsn.Timer: fsm.Racing}
	}
	if s.number("sgsns") == 3 {
		system.Symmetry = append(env.Symmetry(), fsm.Nodes.Swap(msg.SGSNB, msg.SGSNC), msg.RAs.Swap("B", "C"))
	}
	for _, a := range Amendments() {
		if slices.Contains(s.amendments, a.Name) {
			system.Amendments = append(system.Amendments, a)
		}
	}
	for _, w := range s.witnesses {
		system.Properties = append(system.Properties, fsm.Property{Name: w.name, Kind: fsm.Sometimes, When: w.when, Takes: w.rows, Text: w.text})
	}
	return system, nil
}

func (s Scenario) plan() env.Plan {
	p := env.Plan{
		Moves: s.number("moves"), MoveWhen: env.Moment(s.Get("move-when")), Areas: []msg.RA{"A", "B", "C"}[:s.number("sgsns")],
		Events: s.list("events"), Disturbances: s.number("disturbances"), EventWhen: env.Moment(s.Get("event-when")),
		PDUs: s.number("npdus"), Attached: s.startsAttached(),
	}
	for _, ra := range s.list("areas") {
		p.Areas = append(p.Areas, msg.RA(ra))
	}
	for i, ra := range s.list("route") {
		if i > 0 {
			p.Route = append(p.Route, msg.RA(ra))
		}
	}
	for _, c := range s.list("causes") {
		n, _ := strconv.Atoi(c)
		p.Causes = append(p.Causes, msg.Reason(n))
	}
	return p
}

// links sets the radio links, which drop what is sent to an MS that has left, and the links that can fail.
func (s Scenario) links() []fsm.Link {
	var links []fsm.Link
	add := func(kind string, a, b fsm.NodeID, up fsm.Cond) {
		faulty := s.is("faulty-links", "all") || s.is("faulty-links", kind)
		links = append(links, fsm.Link{From: a, To: b, While: up, Lossy: faulty, Duplicating: faulty},
			fsm.Link{From: b, To: a, Lossy: faulty, Duplicating: faulty})
	}
	listening := fsm.Not(fsm.Any(gmm.Null.Active(), ms.OutOfCoverage))
	for i, id := range msg.SGSNs() {
		add("radio", id, msg.MS, fsm.All(listening, ms.Cell.Eq(sgsn.Cell.At(id))).At(msg.MS).Named("the MS is where "+string(id)+" last heard it"))
		peers := slices.Concat(msg.SGSNs()[i+1:], msg.VLRs(), []fsm.NodeID{msg.HLR, msg.GGSN})
		if s.is("edition", umts) {
			peers = append(peers, msg.UIDN)
		}
		for _, peer := range peers {
			add("core", id, peer, nil)
		}
	}
	for _, id := range msg.VLRs() {
		add("radio", id, msg.MS, fsm.All(listening, msg.VLROf(ms.LA).Is(id)).At(msg.MS).Named("the MS is in the LA of "+string(id)))
		add("core", id, msg.HLR, nil)
	}
	return links
}
