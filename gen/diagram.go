package gen

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// Diagram is a state diagram of part of a table.
//
// Rows that join the same states share an arrow, and rows that leave the state as it
// is are listed in its box. A dashed box stands for several states. A green box is a
// shared step: a signal that the table raises and takes itself, in whatever state.
type Diagram struct {
	table           *fsm.Table
	title, subtitle string
	// steps names the table's shared steps.
	steps  []string
	boxes  []*box
	arrows []*arrow
	// start is where a path begins.
	start *box
	// tiers counts the rows of labels below each level.
	tiers    []int
	sideways bool
}

type boxKind uint8

const (
	stateBox boxKind = iota
	groupBox
	stepBox
)

// top is the parent of the main states, and so contains every state.
const top fsm.State = ""

type box struct {
	kind boxKind
	// level is the box's distance from the start of the diagram.
	level int
	// state is the box's own or, for a group, its first.
	state fsm.State
	// cluster is the state whose frame holds the box.
	cluster fsm.State
	heading []string
	// notes go below the heading in small type.
	notes []string
	stays label
	// below is a box that this one must lie below, though no arrow joins them.
	below *box
}

type arrow struct {
	from, to *box
	// tier is the row, among those of labels below the arrow's upper box, that holds its own.
	tier int
	label
}

type label struct {
	captions []caption
	// rows has the IDs of the rows that the label stands for.
	rows []string
	// byRow says that captions has an entry for each of rows.
	byRow, taken bool
}

// caption is what a label says of a row. Any part may be empty.
type caption struct{ event, guard, text, action, source string }

func (c caption) condition() string {
	if c.guard == "" {
		return ""
	}
	return "[" + c.guard + "]"
}

func (l *label) add(row string, c caption) {
	l.rows = appendNew(l.rows, row)
	if c != (caption{}) {
		l.captions = appendNew(l.captions, c)
	}
}

func appendNew[T comparable](list []T, values ...T) []T {
	for _, v := range values {
		if !slices.Contains(list, v) {
			list = append(list, v)
		}
	}
	return list
}

func newDiagram(t *fsm.Table, title string) *Diagram {
	d := &Diagram{table: t, title: title}
	for _, r := range t.Rows {
		for _, signal := range r.Do.Raises() {
			takers := d.takers(signal)
			if len(takers) > 0 && !slices.ContainsFunc(takers, func(q fsm.Row) bool { return len(q.Origins()) > 0 }) {
				d.steps = appendNew(d.steps, signal)
			}
		}
	}
	return d
}

// takers lists the rows of the table that take a signal.
func (d *Diagram) takers(signal string) []fsm.Row {
	var rows []fsm.Row
	for i := range d.table.Rows {
		if s, ok := d.table.Rows[i].On.(fsm.Signal); ok && s.String() == signal {
			rows = append(rows, d.table.Rows[i])
		}
	}
	return rows
}

// signalOf is empty for a row that takes no signal.
func signalOf(r fsm.Row) string {
	if s, ok := r.On.(fsm.Signal); ok {
		return s.String()
	}
	return ""
}

func (d *Diagram) isStep(signal string) bool { return slices.Contains(d.steps, signal) }

// nextSteps names the shared steps that a row may go on to.
func (d *Diagram) nextSteps(r fsm.Row) []string {
	return slices.DeleteFunc(appendNew(nil, r.Do.Raises()...), func(s string) bool { return !d.isStep(s) })
}

// place returns the box that is like b, adding b if there is none.
func (d *Diagram) place(b box) *box {
	for _, old := range d.boxes {
		if d.compare(old, &b) == 0 {
			return old
		}
	}
	d.boxes = append(d.boxes, &b)
	return &b
}

func (d *Diagram) state(s fsm.State) *box {
	return d.place(box{state: s, cluster: parent(s), heading: []string{lastPart(s)}})
}

// origin returns the box for a row's From.
func (d *Diagram) origin(from ...fsm.State) *box {
	switch {
	case len(d.table.States) == 1:
		return d.state(d.table.States[0])
	case len(from) == 0:
		return d.place(box{kind: groupBox, heading: []string{"any state"}})
	case len(from) == 1 && slices.Contains(d.table.States, from[0]):
		return d.state(from[0])
	case len(from) == 1:
		return d.place(box{kind: groupBox, state: from[0], cluster: from[0], heading: []string{"any substate"}})
	}
	from = slices.SortedFunc(slices.Values(from), func(a, b fsm.State) int { return cmp.Compare(d.index(a), d.index(b)) })
	b := box{kind: groupBox, state: from[0], cluster: parent(from[0])}
	for _, s := range from {
		b.cluster = common(b.cluster, parent(s))
	}
	for i, s := range from {
		outer := parent(s)
		if outer == b.cluster {
			b.heading = append(b.heading, lastPart(s))
			continue
		}
		if i == 0 || parent(from[i-1]) != outer {
			b.heading = append(b.heading, within(b.cluster, outer)+":")
		}
		b.heading = append(b.heading, "· "+lastPart(s))
	}
	return d.place(b)
}

func (d *Diagram) arrow(from, to *box) *arrow {
	i := slices.IndexFunc(d.arrows, func(a *arrow) bool { return a.from == from && a.to == to })
	if i < 0 {
		i, d.arrows = len(d.arrows), append(d.arrows, &arrow{from: from, to: to})
	}
	return d.arrows[i]
}

// between returns the label for the rows that lead from one box to another, or to the same.
func (d *Diagram) between(from, to *box) *label {
	if from == to {
		return &from.stays
	}
	return &d.arrow(from, to).label
}

// arranged puts boxes and arrows in the order of the table's states, so that moving a row moves nothing else.
func (d *Diagram) arranged() *Diagram {
	slices.SortFunc(d.boxes, d.compare)
	slices.SortFunc(d.arrows, func(a, b *arrow) int { return cmp.Or(d.compare(a.from, b.from), d.compare(a.to, b.to)) })
	d.setLevels()
	d.fit()
	return d
}

func (d *Diagram) compare(a, b *box) int {
	return cmp.Or(cmp.Compare(d.index(a.state), d.index(b.state)),
		cmp.Compare(a.state, b.state), cmp.Compare(b.kind, a.kind), slices.Compare(a.heading, b.heading))
}

func (d *Diagram) index(s fsm.State) int { return slices.IndexFunc(d.table.States, s.Contains) }

func (d *Diagram) initial(b *box) bool {
	if d.start != nil {
		return b == d.start
	}
	return b.kind == stateBox && len(d.table.States) > 1 && b.state.Contains(d.table.States[0])
}

func (d *Diagram) waiting(b *box) bool {
	return b.kind == stateBox && slices.ContainsFunc(d.table.Waiting, func(w fsm.State) bool { return w.Contains(b.state) })
}

func parent(s fsm.State) fsm.State { return s[:max(0, strings.LastIndex(string(s), "."))] }

func lastPart(s fsm.State) string { return within(parent(s), s) }

// within names a state as seen from one that contains it.
func within(outer, s fsm.State) string { return strings.TrimPrefix(string(s), string(outer)+".") }

// common is the innermost state that contains both.
func common(a, b fsm.State) fsm.State {
	for a != top && !a.Contains(b) {
		a = parent(a)
	}
	return a
}
