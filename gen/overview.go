package gen

import (
	"slices"
	"unicode/utf8"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Overview draws the table's main states and the events that lead from one to another,
// directly or through the signals that the table raises for itself. It leaves guards out,
// so an arrow says what the rows allow, not what some run does.
//
// Give the system's tables too: a signal that t raises for itself is also an event if another raises it.
func Overview(t *fsm.Table, system ...*fsm.Table) *Diagram {
	d := newDiagram(t, titleOf(t))
	if len(t.States) > 1 {
		d.subtitle = "Guards are left out: an arrow shows what the rows allow."
	}
	for _, s := range t.States {
		if b := d.main(s); b.state != s {
			b.notes = append(b.notes, within(b.state, s))
		}
	}
	sent := map[*arrow][]string{} // what every move along an arrow sends
	drawn := map[move]bool{}
	draw := func(r *fsm.Row, m move) {
		drawn[m], drawn[move{top, m.row}] = true, true
		if from, to := d.main(m.from), d.main(m.row.To); from != to {
			a, sends := d.arrow(from, to), appendNew(nil, m.row.Do.MustSend()...)
			if earlier, ok := sent[a]; ok {
				sends = slices.DeleteFunc(sends, func(s string) bool { return !slices.Contains(earlier, s) })
			}
			sent[a] = sends
			a.add(m.row.ID, caption{event: trigger(*r)})
		}
	}
	// The table's own signals come last, and only where nothing in it leads to them, so that no row is left out.
	for _, own := range []bool{false, true} {
		for i := range t.Rows {
			r := &t.Rows[i]
			if internal(signalOf(*r), t, system) != own {
				continue
			} else if len(t.States) == 1 && !own {
				d.origin().stays.add(r.ID, caption{event: trigger(*r)})
			}
			for _, m := range d.moves(r) {
				if !own || !drawn[m] {
					draw(r, m)
				}
			}
		}
	}
	d.dropCovered()
	for _, a := range d.arrows {
		a.pack()
		if len(sent[a]) > 0 {
			a.captions = append(a.captions, caption{action: sending(sent[a], sent[a])})
		}
	}
	return d.arranged()
}

// main returns the box of the main state that holds s. If the table has just one, its substates stand in.
func (d *Diagram) main(s fsm.State) *box {
	if s == top || len(d.table.States) == 0 {
		return d.origin()
	}
	first := mainState(d.table.States[0])
	if slices.ContainsFunc(d.table.States, func(o fsm.State) bool { return !first.Contains(o) }) {
		s = mainState(s)
	}
	return d.state(s)
}

// internal reports whether t raises the signal and no other table does.
func internal(signal string, t *fsm.Table, system []*fsm.Table) bool {
	raises := func(u *fsm.Table) bool {
		return slices.ContainsFunc(u.Rows, func(r fsm.Row) bool { return slices.Contains(r.Do.Raises(), signal) })
	}
	return raises(t) && !slices.ContainsFunc(system, func(u *fsm.Table) bool { return u.Name != t.Name && raises(u) })
}

// move is a row taken in a state, which is top if it may be any.
type move struct {
	from fsm.State
	row  *fsm.Row
}

// moves lists the changes of state that a row may bring about, by itself or through signals.
func (d *Diagram) moves(r *fsm.Row) []move {
	chain := taking(r, top)
	for i := 0; i < len(chain); i++ {
		m := chain[i]
		if m.row.To != "" {
			m.from = m.row.To
		}
		for j, next := range d.table.Rows {
			if next.MayFollow(*m.row) {
				chain = appendNew(chain, taking(&d.table.Rows[j], m.from)...)
			}
		}
	}
	return slices.DeleteFunc(chain, func(m move) bool { return m.row.To == "" })
}

// taking lists the states in which a row can be taken when the table is known to be within s.
func taking(r *fsm.Row, s fsm.State) []move {
	if len(r.Origins()) == 0 {
		return []move{{s, r}}
	}
	var moves []move
	for _, from := range r.Origins() {
		if s == top || s.Contains(from) {
			moves = append(moves, move{from, r})
		} else if from.Contains(s) {
			moves = append(moves, move{s, r})
		}
	}
	return moves
}

// dropCovered removes what an arrow from any state already says.
func (d *Diagram) dropCovered() {
	for _, general := range d.arrows {
		for _, a := range d.arrows {
			if general.from.kind == groupBox && a != general && a.to == general.to {
				a.captions = slices.DeleteFunc(a.captions, func(c caption) bool { return slices.Contains(general.captions, c) })
			}
		}
	}
	d.arrows = slices.DeleteFunc(d.arrows, func(a *arrow) bool { return len(a.captions) == 0 })
}

// pack runs the events together, with as many on a line as fit.
func (l *label) pack() {
	packed := []caption{l.captions[0]}
	for _, c := range l.captions[1:] {
		last := &packed[len(packed)-1].event
		if *last += ","; utf8.RuneCountInString(*last+c.event)+2 < labelLength {
			*last += " " + c.event
		} else {
			packed = append(packed, c)
		}
	}
	l.captions = packed
}
