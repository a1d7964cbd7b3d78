package random

import (
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// site is a row that no amendment has changed yet.
type site struct {
	node  node
	table *fsm.Table
	row   fsm.Row
}

// vary draws an edition, readings and amendments. Each has a row to itself, so none clash.
func (d *drawer) vary(s *fsm.System) {
	var sites []site
	for _, n := range d.nodes[:2] {
		for _, t := range n.tables {
			for _, r := range t.Rows[1:] {
				sites = append(sites, site{n, t, r})
			}
		}
	}
	sometimes := func(n int, use func(site)) {
		if len(sites) > 0 && d.oneIn(n) {
			i := d.below(len(sites))
			use(sites[i])
			sites = slices.Delete(sites, i, i+1)
		}
	}
	sometimes(4, func(at site) { s.Edition = d.amendment("edition", at) })
	s.Choices = map[string]string{}
	for i := range 2 {
		sometimes(2, func(at site) {
			r := fsm.Reading{Name: fmt.Sprint("reading", i), Options: []fsm.Amendment{{Name: "literal"}, d.amendment("other", at)}}
			s.Readings = append(s.Readings, r)
			if d.oneIn(2) {
				s.Choices[r.Name] = "other"
			}
		})
	}
	sometimes(3, func(at site) { s.Amendments = append(s.Amendments, d.amendment("repair", at)) })
	sometimes(6, func(at site) { s.Amendments = append(s.Amendments, d.carry(at)) })
}

func (d *drawer) amendment(name string, at site) fsm.Amendment {
	sc := scope{drawer: d, node: at.node, on: at.row.On}
	var change fsm.Change
	switch d.below(5) {
	case 0:
		change = fsm.Remove(at.row.ID)
	case 1:
		change = fsm.Add(at.table, d.row(at.node, at.table, d.event(at.node)))
	case 2:
		r := d.row(at.node, at.table, at.row.On)
		r.ID = at.row.ID
		change = fsm.Replace(r)
	case 3:
		change = fsm.Restrict(sc.cond(1), at.row.ID)
	default:
		change = fsm.Extend(sc.effect(), at.row.ID)
	}
	return fsm.Amendment{Name: name, Changes: []fsm.Change{change}}
}

// carry adds a field to ping, and a state to which that field leads.
func (d *drawer) carry(at site) fsm.Amendment {
	sender := pick(d, d.nodes...)
	r := d.newRow()
	r.On, r.If, r.To = ping, extra, "WARNED"
	return fsm.Amendment{Name: "carry", Changes: []fsm.Change{
		fsm.Carry(ping, sender.name, extra.From(fsm.Not(sender.flag))),
		fsm.AddStates(at.table, "WARNED"),
		fsm.Add(at.table, r),
	}}
}
