package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// lesson is the interpreter's answer to a cue, in terms that hold for any layout. It does not change.
type lesson struct{ moves []move }

// move is one transition.
type move struct {
	changes []change
	// sends starts with a drop for each link that the move takes down.
	sends []send
	// witnesses are the properties that list one of its rows.
	witnesses []int
	fault     bool
	remarks   remarks
}

// change flips bits of a variable or a flag.
type change struct {
	slot int32
	bits uint16
}

type send struct {
	link   int32
	letter letter
}

// plain reports that the changes are all there is to a move.
func (m *move) plain() bool { return !m.fault && len(m.sends)+len(m.witnesses) == 0 }

func (l *lesson) bytes() int {
	bytes := 96
	for i := range l.moves {
		m := &l.moves[i]
		bytes += 160 + 8*(len(m.changes)+len(m.sends)+len(m.remarks.rows))
	}
	return bytes
}

// learn asks the interpreter for the reaction to a cue in an open state.
func (w *worker) learn(c cue, open packed, link int) *lesson {
	before := w.e.unpack(open, w.scratch)
	var twin *ir.State
	if w.e.mirror != nil {
		twin = w.e.mirror.state(before)
	}
	ts := w.interpret(c, before, link)
	var images [][]ir.Firing
	if twin != nil {
		images = w.compareReactions(c, link, before, twin, ts)
	}
	moves := make([]move, len(ts))
	for i := range ts {
		moves[i] = w.translate(before, &ts[i])
		if images != nil {
			moves[i].remarks.add(w.e.p, images[i])
		}
	}
	return &lesson{moves}
}

func (w *worker) interpret(c cue, s *ir.State, link int) []ir.Transition {
	p := w.e.loose
	var ts []ir.Transition
	take := func(row int) {
		if probe := p.Rows[row].Probe; probe != "" {
			w.notes.probed.add(row)
		} else {
			ts = append(ts, p.Take(s, row)...)
		}
	}
	switch c.kind {
	case delivery:
		msg := s.Links[link][0]
		s.Links[link] = s.Links[link][1:]
		return p.React(s, ir.Delivery, link, ir.Input{Msg: msg, Node: c.index, Sender: p.Links[link].From})
	case expiry:
		return p.Expire(s, c.index)
	case oneRow:
		take(c.index)
	case nodeRows:
		for _, row := range p.Nodes[c.index].Spontaneous {
			if p.Applies(row, s, nil) {
				take(row)
			}
		}
	}
	return ts
}

// translate puts a transition of the loose program in terms of slots and letters.
func (w *worker) translate(before *ir.State, t *ir.Transition) move {
	p := w.e.p
	if t.Next == nil {
		return move{fault: true}
	}
	var m move
	m.remarks.add(p, t.Firings)
	for i := range p.Properties {
		if witnesses(&p.Properties[i], t) {
			m.witnesses = append(m.witnesses, i)
		}
	}
	changed := newBitset(w.e.layout.slots.count())
	for v, value := range t.Next.Vars {
		if value != before.Vars[v] {
			changed.add(v)
			m.changes = append(m.changes, change{int32(v), uint16(value ^ before.Vars[v])})
		}
	}
	for link, vars := range w.e.actions.footprints.while {
		if vars == nil || !changed.meets(vars) {
			continue
		}
		if wasUp := up(p, link, before); wasUp != up(p, link, t.Next) {
			m.changes = append(m.changes, change{int32(w.e.layout.slots.flag(link)), 1})
			// A link that was down is empty already.
			if wasUp {
				m.sends = append(m.sends, send{int32(link), drop(link)})
			}
		}
	}
	for i := range t.Firings {
		for _, packet := range t.Firings[i].Sent {
			if up(p, packet.Link, t.Next) {
				m.sends = append(m.sends, send{int32(packet.Link), w.e.queues.letter(packet.Link, packet.Msg)})
			}
		}
	}
	return m
}

func up(p *ir.Program, link int, s *ir.State) bool {
	while := p.Links[link].While
	return while == nil || p.Holds(while, s, nil)
}

// witnesses reports whether t takes a row that the property lists.
func witnesses(property *ir.Property, t *ir.Transition) bool {
	for i := range t.Firings {
		if slices.Contains(property.Takes, t.Firings[i].Row) {
			return true
		}
	}
	return false
}
