package gen

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/findings"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
	"github.com/gmmcheck/gmmcheck/gen/internal/text"
)

// Procedures names the groups of the table's rows, in the order in which they first appear.
// Rows that have no [fsm.Row.Procedure] form the group "General".
func Procedures(t *fsm.Table) []string {
	var names []string
	for _, r := range t.Rows {
		names = appendNew(names, procedureOf(r))
	}
	return names
}

func procedureOf(r fsm.Row) string { return cmp.Or(r.Procedure, "General") }

func rowsOf(t *fsm.Table, procedure string) []fsm.Row {
	return slices.DeleteFunc(slices.Clone(t.Rows), func(r fsm.Row) bool { return procedureOf(r) != procedure })
}

// Procedure draws the rows of one of [Procedures], each with its guard, its text, its first clause and the messages it sends.
func Procedure(t *fsm.Table, name string) (*Diagram, error) {
	name = procedureOf(fsm.Row{Procedure: name})
	d, rows := newDiagram(t, titleOf(t)+" — "+name), rowsOf(t, name)
	if len(rows) == 0 {
		return nil, fmt.Errorf("table %s: %w", t.Name, fsm.Unknown("procedure", name, Procedures(t)))
	}
	for _, r := range rows {
		var from *box
		c, steps := d.captionOf(r), d.nextSteps(r)
		if d.isStep(signalOf(r)) {
			from, c.event = d.step(signalOf(r), name), ""
		} else {
			from = d.origin(r.Origins()...)
		}
		to := from
		if r.To != "" {
			to = d.state(r.To)
		} else if len(steps) > 0 {
			to = d.step(steps[len(steps)-1], name)
		}
		for _, signal := range appendNew(nil, r.Do.Raises()...) {
			pointedAt := to != from && to.kind == stepBox && to.heading[0] == signal
			if len(d.takers(signal)) > 0 && !pointedAt {
				c.action = text.Join("; ", c.action, "signals “"+signal+"”")
			}
		}
		l := d.between(from, to)
		l.rows, l.captions, l.byRow = append(l.rows, r.ID), append(l.captions, c), true
	}
	return d.arranged(), nil
}

// step returns the box of a shared step, which names the other procedures in which it goes on.
func (d *Diagram) step(signal, procedure string) *box {
	b := box{kind: stepBox, heading: []string{signal}}
	for _, r := range d.takers(signal) {
		if procedureOf(r) != procedure {
			b.notes = appendNew(b.notes, "see “"+procedureOf(r)+"”")
		}
	}
	return d.place(b)
}

// Path draws the states through which a run takes the table at one node. The run's steps
// are highlighted and numbered; the table's other ways between those states are pale.
func Path(t *fsm.Table, node string, tr *trace.Trace) *Diagram {
	d := newDiagram(t, titleOf(t)+" — the run at "+node)
	visit := func(s string) *box {
		b := d.state(fsm.State(s))
		b.stays.taken = true
		return b
	}
	for _, n := range tr.Start {
		if i := slices.IndexFunc(n.States, func(v trace.Value) bool { return v.Name == t.Name }); i >= 0 && n.Name == node {
			d.start = visit(n.States[i].Value)
			d.start.notes = []string{"at the start"}
		}
	}
	for _, e := range tr.Events() {
		// Rows that leave the state as it is are told with the next that changes it.
		steps := slices.DeleteFunc(slices.Clone(e), func(s trace.Step) bool { return s.Node != node || s.Table != t.Name })
		var told []string
		for i, s := range steps {
			if told = append(told, s.Text); s.From == s.To && i < len(steps)-1 {
				continue
			}
			l := d.between(visit(s.From), visit(s.To))
			c := caption{event: text.Join(". ", fmt.Sprint(s.Number), causeAt(node, e)), text: text.Join("; ", told...)}
			l.captions, l.taken, told = append(l.captions, c), true, nil
		}
	}
	for _, r := range t.Rows {
		for _, from := range d.boxes {
			applies := slices.ContainsFunc(r.Origins(), func(o fsm.State) bool { return o.Contains(from.state) })
			if to := slices.IndexFunc(d.boxes, func(b *box) bool { return b.state == r.To }); applies && to >= 0 && r.To != from.state {
				d.arrow(from, d.boxes[to]).add(r.ID, caption{})
			}
		}
	}
	return d.arranged()
}

// causeAt names the message, expiry or signal with which an event starts at a node that has a step in it.
func causeAt(node string, e trace.Event) string {
	first := e[slices.IndexFunc(e, func(s trace.Step) bool { return s.Node == node })]
	if first.Kind == trace.Expiry {
		return first.Event + " expires"
	}
	return first.Event
}

func mainState(s fsm.State) fsm.State {
	main, _, _ := strings.Cut(string(s), ".")
	return fsm.State(main)
}

func titleOf(t *fsm.Table) string { return cmp.Or(t.Title, t.Name) }

// trigger names the row's event or, if it needs none, what it does.
func trigger(r fsm.Row) string { return cmp.Or(findings.Describe(r).On, r.Text, r.ID) }

func (d *Diagram) captionOf(r fsm.Row) caption {
	words := findings.Describe(r)
	c := caption{event: words.On, guard: text.Join(", if ", words.Mark, d.shorten(words.If)), text: cmp.Or(r.Text, r.ID), source: "assumed"}
	if len(r.Spec.Citations) > 0 {
		c.source = r.Spec.Citations[0].String()
	}
	c.action = sending(r.Do.Sends(), r.Do.MustSend())
	return c
}

// shorten names a substate that would not fit a line by its last part, where no other state has the same.
func (d *Diagram) shorten(guard string) string {
	for _, s := range d.table.States {
		if len(s) >= labelLength && !slices.ContainsFunc(d.table.States, func(o fsm.State) bool { return o != s && strings.HasPrefix(lastPart(o), lastPart(s)) }) {
			guard = strings.ReplaceAll(guard, string(s), lastPart(s))
		}
	}
	return guard
}

// sending tells of messages, of which some are sent whatever the conditions.
func sending(messages, certain []string) string {
	var always, sometimes []string
	for _, m := range messages {
		if slices.Contains(certain, m) {
			always = appendNew(always, m)
		} else {
			sometimes = appendNew(sometimes, m)
		}
	}
	return text.Join("; ", text.Prefixed("sends ", strings.Join(always, ", ")), text.Prefixed("may send ", strings.Join(sometimes, ", ")))
}
