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

// judge checks the properties in the current state, and marks it for the liveness check.
func (w *worker) judge(s packed, rest bool) {
	for i := range w.view.properties {
		property, c, v := &w.e.p.Properties[i], &w.view.properties[i], &w.first[i]
		switch {
		case property.Kind == ir.Eventually:
			m := atRest * uint8(bit(rest))
			when := c.when.holds(s, rest)
			if !c.holds.holds(s, rest) {
				m |= unmet | asked*uint8(bit(when))
			}
			v.applied, w.marks = v.applied || when, append(w.marks, m)
		case v.settled != never, property.HasTakes, property.Kind == ir.AtRest && !rest:
		case c.when.holds(s, rest):
			v.applied = true
			if c.holds.holds(s, rest) == (property.Kind == ir.Sometimes) {
				v.settled = uint32(w.next)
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

func (w *worker) note(m *move) {
	p, n, from := w.e.p, &w.notes, uint32(w.next)
	firings := m.unnoted
	m.unnoted = nil
	for i := range firings {
		f := &firings[i]
		if isGap(f) {
			n.gaps.add(siteOf(p, f), from)
		} else {
			n.taken.add(f.Row)
		}
		if isOverlap(f) {
			n.overlaps.add(siteOf(p, f), from)
		}
		for _, row := range f.Probes {
			n.probed.add(row)
		}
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
