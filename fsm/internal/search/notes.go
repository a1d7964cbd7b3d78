package search

import (
	"math"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// never stands for no state. It is greater than any state's number.
const never = math.MaxUint32

// verdict is what is known of a property so far.
type verdict struct {
	// settled is the first state that violates it or, for a witness, reaches it.
	settled uint32
	applied bool
}

func newVerdicts(p *ir.Program) []verdict {
	return slices.Repeat([]verdict{{settled: never}}, len(p.Properties))
}

func (e *engine) settle(found []verdict) {
	for i, v := range found {
		e.first[i] = verdict{min(e.first[i].settled, v.settled), e.first[i].applied || v.applied}
	}
}

// plan lists the properties that the states of a batch must be judged for.
func (w *worker) plan() {
	w.agenda[0], w.agenda[1] = w.agenda[0][:0], w.agenda[1][:0]
	for i, property := range w.e.p.Properties {
		if property.Kind != ir.Eventually && (w.first[i].settled != never || property.HasTakes) {
			continue
		}
		if w.agenda[1] = append(w.agenda[1], i); property.Kind != ir.AtRest {
			w.agenda[0] = append(w.agenda[0], i)
		}
	}
}

// judge checks the properties in a state, and marks it for the liveness check.
func (w *worker) judge(id uint32, g *glance) {
	for _, i := range w.agenda[bit(g.rest())] {
		kind, c, v := w.e.p.Properties[i].Kind, w.view.properties[i], &w.first[i]
		switch {
		case kind == ir.Eventually:
			m := atRest * uint8(bit(g.rest()))
			when := g.holds(c.when)
			if !g.holds(c.holds) {
				m |= unmet | asked*uint8(bit(when))
			}
			v.applied, w.marks = v.applied || when, append(w.marks, m)
		case v.settled == never && g.holds(c.when):
			v.applied = true
			if g.holds(c.holds) == (kind == ir.Sometimes) {
				v.settled = id
			}
		}
	}
}

// Site is a table, one of its states and an event.
type Site struct{ Table, State, Event string }

func siteOf(p *ir.Program, f *ir.Firing) Site {
	m := p.Machines[p.MachineOf(f)]
	return Site{m.Table, p.Vars[m.Var].Domain.Values[f.Before[m.Var]], p.Events[f.In.Event].Name}
}

// notes is what a worker has seen of the rows. It notes each move
// once, in the first of its states that makes it. What overflows is left out.
type notes struct {
	taken, probed  bitset
	gaps, overlaps firsts
	overflow       uint32
}

// firsts has the first state from which a transition meets each site.
type firsts map[Site]uint32

func (f firsts) add(site Site, state uint32) {
	if first, ok := f[site]; !ok || state < first {
		f[site] = state
	}
}

func newNotes(p *ir.Program) notes {
	return notes{newBitset(len(p.Rows)), newBitset(len(p.Rows)), firsts{}, firsts{}, never}
}

func isGap(f *ir.Firing) bool { return f.Row < 0 }

func isOverlap(f *ir.Firing) bool { return len(f.Rivals) > 0 }

// remarks is what there is to note of a move.
type remarks struct {
	rows []int32
	// unusual is nil for most moves.
	unusual *unusual
}

type unusual struct {
	probes         []int
	gaps, overlaps []Site
}

func (r *remarks) add(p *ir.Program, firings []ir.Firing) {
	r.rows = slices.Grow(r.rows, len(firings))
	for i := range firings {
		f := &firings[i]
		if r.unusual == nil && (isGap(f) || isOverlap(f) || len(f.Probes) > 0) {
			r.unusual = &unusual{}
		}
		if isGap(f) {
			r.unusual.gaps = append(r.unusual.gaps, siteOf(p, f))
		} else {
			r.rows = append(r.rows, int32(f.Row))
		}
		if isOverlap(f) {
			r.unusual.overlaps = append(r.unusual.overlaps, siteOf(p, f))
		}
		if len(f.Probes) > 0 {
			r.unusual.probes = append(r.unusual.probes, f.Probes...)
		}
	}
}

func (w *worker) note(r *remarks) {
	n, from := &w.notes, uint32(w.next)
	for _, row := range r.rows {
		n.taken.add(int(row))
	}
	if r.unusual == nil {
		return
	}
	for _, row := range r.unusual.probes {
		n.probed.add(row)
	}
	for _, site := range r.unusual.gaps {
		n.gaps.add(site, from)
	}
	for _, site := range r.unusual.overlaps {
		n.overlaps.add(site, from)
	}
}

func (n *notes) merge(o *notes) {
	n.taken.merge(o.taken)
	n.probed.merge(o.probed)
	n.overflow = min(n.overflow, o.overflow)
	for site, state := range o.gaps {
		n.gaps.add(site, state)
	}
	for site, state := range o.overlaps {
		n.overlaps.add(site, state)
	}
}
