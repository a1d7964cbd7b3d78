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

// Diagram is a state diagram of part of a table.
//
// Rows that join the same states share an arrow. Rows that leave the state as
// it is are listed in its box. A dashed box stands for any state, or for any
// substate of the cluster it is in.
type Diagram struct {
	table  *fsm.Table
	title  string
	rows   []fsm.Row
	boxes  []*box
	arrows []*arrow
}

// anyState is the origin of a row that has no From.
const anyState fsm.State = ""

type box struct {
	state fsm.State
	// wildcard marks the box that stands for everything within state.
	wildcard bool
	// substates are those that an overview folds into the box.
	substates []string
	stays     label
}

// arrow has several origins if its rows do.
type arrow struct {
	from []*box
	to   *box
	label
}

type label struct {
	captions []caption
	// rows index the diagram's rows.
	rows  []int
	taken bool
}

// caption is "event [guard] / action".
type caption struct{ event, guard, action string }

func (l *label) add(row int, c caption) {
	if !slices.Contains(l.rows, row) {
		l.rows = append(l.rows, row)
	}
	if c != (caption{}) && !slices.Contains(l.captions, c) {
		l.captions = append(l.captions, c)
	}
}

// Overview draws the table's main states and the events that lead from one to another.
func Overview(t *fsm.Table) *Diagram {
	d := &Diagram{table: t, title: titleOf(t), rows: t.Rows}
	fold := mainState
	if !slices.ContainsFunc(t.States, func(s fsm.State) bool { return mainState(s) != mainState(t.States[0]) }) {
		fold = func(s fsm.State) fsm.State { return s }
	}
	for _, s := range t.States {
		b := d.box(fold(s))
		if b.wildcard = false; b.state != s {
			b.substates = append(b.substates, strings.TrimPrefix(string(s), string(b.state)+"."))
		}
	}
	for i, r := range t.Rows {
		for _, from := range origins(r) {
			moves := r.To != "" && fold(from) != fold(r.To)
			if moves {
				d.connect(i, []fsm.State{fold(from)}, fold(r.To), caption{event: trigger(r)})
			} else if len(t.States) == 1 {
				d.boxes[0].stays.add(i, caption{event: trigger(r)})
			}
		}
	}
	return d.sorted()
}

// Procedures names the groups of the table's rows, in the order in which they first appear.
// Rows that have no [fsm.Row.Procedure] form the group "General".
func Procedures(t *fsm.Table) []string {
	var names []string
	for _, r := range t.Rows {
		if !slices.Contains(names, procedureOf(r)) {
			names = append(names, procedureOf(r))
		}
	}
	return names
}

func procedureOf(r fsm.Row) string { return cmp.Or(r.Procedure, "General") }

func rowsOf(t *fsm.Table, procedure string) []fsm.Row {
	return slices.DeleteFunc(slices.Clone(t.Rows), func(r fsm.Row) bool { return procedureOf(r) != procedure })
}

// Procedure draws the rows of one of [Procedures], with their guards and the messages they send.
func Procedure(t *fsm.Table, name string) (*Diagram, error) {
	name = procedureOf(fsm.Row{Procedure: name})
	d := &Diagram{table: t, title: titleOf(t) + ": " + name, rows: rowsOf(t, name)}
	if len(d.rows) == 0 {
		return nil, fmt.Errorf("table %s: %w", t.Name, fsm.Unknown("procedure", name, Procedures(t)))
	}
	for i, r := range d.rows {
		d.connect(i, origins(r), r.To, captionOf(r))
	}
	return d.sorted(), nil
}

// Path draws the states through which a run takes the table at one node. The run's steps
// are highlighted and numbered; the table's other ways between those states are pale.
func Path(t *fsm.Table, node string, tr *trace.Trace) *Diagram {
	d := &Diagram{table: t, title: titleOf(t) + " at " + node, rows: t.Rows}
	for _, n := range tr.Start {
		if i := slices.IndexFunc(n.States, func(v trace.Value) bool { return v.Name == t.Name }); i >= 0 && n.Name == node {
			d.box(fsm.State(n.States[i].Value)).stays.taken = true
		}
	}
	for _, s := range tr.Steps {
		if s.Node != node || s.Table != t.Name {
			continue
		}
		from, to := d.box(fsm.State(s.From)), d.box(fsm.State(s.To))
		from.stays.taken, to.stays.taken = true, true
		l := &from.stays
		if from != to {
			l = &d.arrow([]*box{from}, to).label
		}
		c := caption{event: fmt.Sprintf("%d. %s", s.Number, cmp.Or(s.Event, s.Text))}
		if i := slices.IndexFunc(t.Rows, func(r fsm.Row) bool { return r.ID == s.Row }); i >= 0 {
			c.event = fmt.Sprintf("%d. %s", s.Number, trigger(t.Rows[i]))
			l.rows = append(l.rows, i)
		} else if s.Gap {
			c.action = "no row"
		}
		l.captions, l.taken = append(l.captions, c), true
	}
	for i, r := range t.Rows {
		for _, from := range d.boxes {
			applies := slices.ContainsFunc(r.Origins(), func(o fsm.State) bool { return o.Contains(from.state) })
			if to := d.find(r.To); applies && to != nil && to != from {
				d.arrow([]*box{from}, to).add(i, caption{})
			}
		}
	}
	return d.sorted()
}

// Rows lists the IDs of the rows that the diagram is drawn from. In DOT, and so in
// SVG, the arrows and boxes that show the row at index N have the class "rN".
func (d *Diagram) Rows() []string {
	ids := make([]string, len(d.rows))
	for i, r := range d.rows {
		ids[i] = r.ID
	}
	return ids
}

func (d *Diagram) connect(row int, from []fsm.State, to fsm.State, c caption) {
	var sources []*box
	for _, s := range from {
		if b := d.box(s); to == "" || to == s {
			b.stays.add(row, c)
		} else {
			sources = append(sources, b)
		}
	}
	if len(sources) > 0 {
		slices.SortFunc(sources, d.compare)
		d.arrow(slices.Compact(sources), d.box(to)).add(row, c)
	}
}

func (d *Diagram) find(s fsm.State) *box {
	if i := slices.IndexFunc(d.boxes, func(b *box) bool { return b.state == s }); i >= 0 {
		return d.boxes[i]
	}
	return nil
}

func (d *Diagram) box(s fsm.State) *box {
	if s == anyState && len(d.table.States) == 1 {
		s = d.table.States[0]
	}
	b := d.find(s)
	if b == nil {
		b = &box{state: s, wildcard: !slices.Contains(d.table.States, s)}
		d.boxes = append(d.boxes, b)
	}
	return b
}

func (d *Diagram) arrow(from []*box, to *box) *arrow {
	i := slices.IndexFunc(d.arrows, func(a *arrow) bool { return a.to == to && slices.Equal(a.from, from) })
	if i < 0 {
		i, d.arrows = len(d.arrows), append(d.arrows, &arrow{from: from, to: to})
	}
	return d.arrows[i]
}

// sorted puts boxes and arrows in the order of the table's states, so that moving a row moves nothing else.
func (d *Diagram) sorted() *Diagram {
	slices.SortFunc(d.boxes, d.compare)
	slices.SortFunc(d.arrows, func(a, b *arrow) int {
		return cmp.Or(slices.CompareFunc(a.from, b.from, d.compare), d.compare(a.to, b.to))
	})
	return d
}

func (d *Diagram) compare(a, b *box) int {
	place := func(b *box) int { return slices.IndexFunc(d.table.States, b.state.Contains) }
	return cmp.Or(cmp.Compare(place(a), place(b)), cmp.Compare(a.state, b.state))
}

// cluster is the state whose frame holds the box, or anyState if there is none.
func (b *box) cluster() fsm.State {
	if b.wildcard {
		return b.state
	}
	return parent(b.state)
}

// name is the box's heading within its cluster.
func (b *box) name() string {
	switch {
	case b.state == anyState:
		return "any state"
	case b.wildcard:
		return "any substate"
	default:
		return lastPart(b.state)
	}
}

func (d *Diagram) initial(b *box) bool {
	return !b.wildcard && len(d.table.States) > 1 && b.state.Contains(d.table.States[0])
}

func (d *Diagram) waiting(b *box) bool {
	return slices.ContainsFunc(d.table.Waiting, func(w fsm.State) bool { return w.Contains(b.state) })
}

func mainState(s fsm.State) fsm.State {
	main, _, _ := strings.Cut(string(s), ".")
	return fsm.State(main)
}

func parent(s fsm.State) fsm.State { return s[:max(0, strings.LastIndex(string(s), "."))] }

func lastPart(s fsm.State) string { return string(s[strings.LastIndex(string(s), ".")+1:]) }

func origins(r fsm.Row) []fsm.State {
	if from := r.Origins(); len(from) > 0 {
		return from
	}
	return []fsm.State{anyState}
}

func titleOf(t *fsm.Table) string { return cmp.Or(t.Title, t.Name) }

// trigger names the row's event or, if it needs none, what it does.
func trigger(r fsm.Row) string { return cmp.Or(findings.Describe(r).On, r.Text, r.ID) }

func captionOf(r fsm.Row) caption {
	c := caption{event: trigger(r), guard: r.Guard(), action: strings.Join(slices.Compact(r.Do.Sends()), ", ")}
	c.guard = text.Join(", if ", findings.Describe(r).Mark, c.guard)
	return c
}
