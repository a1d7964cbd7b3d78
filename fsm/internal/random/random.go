// Package random draws small systems that use every feature of the vocabulary,
// for tests that compare two implementations.
package random

import (
	"fmt"
	"time"

	"pgregory.net/rapid"

	"github.com/gmmcheck/gmmcheck/fsm"
)

// System draws a valid system. Most have tens to thousands of states, but a few
// have far more, so search with a limit. Some overflow a link, a variable or their signals.
func System() *rapid.Generator[fsm.System] {
	return rapid.Custom(func(t *rapid.T) fsm.System { return (&drawer{t: t}).system() })
}

var (
	numbers = fsm.UpTo(2)
	colours = fsm.Enum("red", "green", "blue")

	number  = numbers.Field("number")
	colour  = colours.Field("colour")
	address = fsm.Nodes.Field("address")
	extra   = fsm.Bool.Field("extra") // only an amendment makes ping carry it

	ping  = fsm.NewMessage("ping")
	data  = fsm.NewMessage("data", number, colour)
	refer = fsm.NewMessage("refer", address)
	first = fsm.NewSignal("first", number)
	last  = fsm.NewSignal("last")

	token  = fsm.Bool.Var(fsm.Shared, "token")
	budget = numbers.Var("world", "budget")
)

// role is a kind of node, with what each of its nodes owns.
type role struct {
	name fsm.Role
	flag fsm.Var[bool]
	// fuel counts the messages that are no reply, to keep the links short.
	count, fuel fsm.Var[int]
	paint       fsm.Var[string]
	peer        fsm.Var[fsm.NodeID]
	timers      []*fsm.Timer
	tables      []*fsm.Table
}

type node struct {
	id fsm.NodeID
	*role
}

type drawer struct {
	t     *rapid.T
	nodes []node
	rows  int
	// reckless lets rows overflow.
	reckless bool
	// twins, if set, has the two servers drawn alike.
	twins *tape
}

// below draws nearly uniformly, which rapid's integers do not, and shrinks towards 0.
func (d *drawer) below(n int) int {
	if v, ok := d.twins.replayed(); ok {
		return v
	}
	v := 0
	for span := 1; span < 4*n && n > 1; span *= 2 {
		if v *= 2; coin.Draw(d.t, "bit") {
			v++
		}
	}
	d.twins.record(v % n)
	return v % n
}

var coin = rapid.Bool()

func (d *drawer) oneIn(n int) bool { return d.below(n) == n-1 }

func pick[T any](d *drawer, from ...T) T { return from[d.below(len(from))] }

func (d *drawer) system() fsm.System {
	d.reckless = d.oneIn(8)
	client, server := d.role("client"), d.role("server")
	d.nodes = []node{{"C", client}, {"S1", server}}
	if d.twins != nil || d.oneIn(3) {
		d.nodes = append(d.nodes, node{"S2", server})
	}
	s := fsm.System{Name: "random", Paces: map[*fsm.Timer]fsm.Pace{}}
	for _, n := range d.nodes[:2] {
		for _, t := range n.tables {
			d.fill(n, t)
		}
		if d.oneIn(4) {
			s.Paces[pick(d, n.timers...)] = d.pace()
		}
	}
	s.Nodes = []fsm.Node{d.start(d.nodes[0])}
	d.twice(func() { s.Nodes = append(s.Nodes, d.start(d.nodes[1])) })
	for _, n := range d.nodes[len(s.Nodes):] {
		s.Nodes = append(s.Nodes, d.start(n))
	}
	if d.oneIn(2) {
		s.Nodes = append(s.Nodes, fsm.Node{ID: "ENV", Tables: []*fsm.Table{d.environment(&s)}})
	}
	d.link(&s)
	d.vary(&s)
	s.Properties = d.properties()
	return s
}

func (d *drawer) pace() fsm.Pace { return pick(d, fsm.Slow, fsm.Slow, fsm.Racing, fsm.Periodic) }

func (d *drawer) role(name fsm.Role) *role {
	r := &role{name: name, flag: fsm.Bool.Var(name, "flag"), count: numbers.Var(name, "count"),
		fuel: numbers.Var(name, "fuel"), paint: colours.Var(name, "paint"), peer: fsm.Nodes.Var(name, "peer")}
	for i := range 1 + d.below(2) {
		r.timers = append(r.timers, fsm.NewTimer(name, fmt.Sprint("T", i), time.Duration(d.below(3))*time.Second, d.pace()))
	}
	r.tables = []*fsm.Table{{Name: string(name), Role: name, Waiting: fsm.States{"BUSY"},
		States: pick(d, fsm.States{"IDLE", "BUSY"}, fsm.States{"IDLE", "BUSY.A", "BUSY.B"}, fsm.States{"IDLE", "BUSY.A.X", "BUSY.B"})}}
	if d.oneIn(3) {
		r.tables = append(r.tables, &fsm.Table{Name: string(name) + "-aux", Role: name, States: fsm.States{"OFF", "ON"}})
	}
	return r
}

// fill gives a table a row that starts an exchange, then rows for most events.
func (d *drawer) fill(n node, t *fsm.Table) {
	if t != n.tables[0] {
		for range 1 + d.below(3) {
			t.Rows = append(t.Rows, d.row(n, t, d.event(n)))
		}
		return
	}
	opening := d.row(n, t, nil)
	opening.From, opening.If, opening.To = t.States[0], nil, pick(d, t.States[1:]...)
	opening.Do = fsm.Do(opening.Do, scope{drawer: d, node: n}.spend())
	t.Rows = []fsm.Row{opening}
	for _, on := range n.events() {
		for range pick(d, 1, 0, 1, 2) {
			t.Rows = append(t.Rows, d.row(n, t, on))
		}
	}
}

// events lists what a row may react to, nil included.
func (r *role) events() []fsm.Event {
	events := []fsm.Event{nil, ping, data, refer, first, last}
	for _, t := range r.timers {
		events = append(events, t)
	}
	return events
}

func (d *drawer) event(n node) fsm.Event { return pick(d, n.events()...) }

func (d *drawer) newRow() fsm.Row {
	d.rows++
	return fsm.Row{ID: fmt.Sprint("r", d.rows), Spec: fsm.Document("doc").Clause(fmt.Sprint(d.rows))}
}

func (d *drawer) row(n node, t *fsm.Table, on fsm.Event) fsm.Row {
	sc := scope{drawer: d, node: n, on: on}
	r := d.newRow()
	r.On, r.May, r.Otherwise = on, d.oneIn(4) || on == nil && d.oneIn(2), on != nil && d.oneIn(8)
	switch d.below(4) {
	case 1, 2:
		r.From = d.state(t)
	case 3:
		r.From = fsm.States{d.state(t), d.state(t)}
	}
	if d.oneIn(3) || on == nil {
		r.If = sc.cond(1)
	}
	r.Do = sc.effects(d.below(3))
	if sc.received() && d.oneIn(2) {
		r.Do = fsm.Do(r.Do, sc.send())
	}
	if !d.oneIn(3) {
		r.To = pick(d, t.States...)
	}
	return r
}

// state draws a leaf or a parent.
func (d *drawer) state(t *fsm.Table) fsm.State { return pick(d, append(t.Waiting, t.States...)...) }

func (d *drawer) start(n node) fsm.Node {
	out := fsm.Node{ID: n.id, Tables: n.tables, Init: n.peer.Set(d.other(n))}
	if d.oneIn(4) {
		out.Init = fsm.Do(out.Init, n.count.Set(d.below(3)), pick(d, n.timers...).Start())
	}
	if d.oneIn(6) {
		out.In = fsm.States{pick(d, pick(d, n.tables...).States...)}
	}
	return out
}

// other draws a node of the other role, except that the client of twins may name neither.
func (d *drawer) other(n node) fsm.NodeID {
	if n.role != d.nodes[0].role || d.twins != nil {
		return d.nodes[0].id
	}
	return pick(d, d.nodes[1:]...).id
}

func (d *drawer) environment(s *fsm.System) *fsm.Table {
	t := &fsm.Table{Name: "world", Role: "world", States: fsm.States{"WATCHING"}, Environment: true}
	add := func() {
		sc := scope{drawer: d, node: pick(d, d.nodes...)}
		r := d.newRow()
		r.May = !d.oneIn(4)
		r.If = fsm.All(budget.Below(1+d.below(2)), pick[fsm.Cond](d, nil, d.observation(r.May)))
		r.Do = fsm.Do(budget.Inc(), pick(d, sc.effects(2), pick(d, sc.timers...).Expire(), sc.raise()).At(sc.id))
		t.Rows = append(t.Rows, r)
	}
	for range 1 + d.below(2) {
		if d.twice(add); d.twins != nil {
			s.Symmetry = append(s.Symmetry, fsm.SwapRows(t.Rows[len(t.Rows)-2].ID, t.Rows[len(t.Rows)-1].ID))
		}
	}
	return t
}

// atSomeNode draws a condition on one node, as seen from outside.
func (d *drawer) atSomeNode() fsm.Cond {
	sc := scope{drawer: d, node: pick(d, d.nodes...)}
	return fsm.All(sc.cond(1)).At(sc.id)
}

func (d *drawer) observation(rest bool) fsm.Cond {
	switch n := pick(d, d.nodes...); d.below(8) {
	case 3:
		return d.state(n.tables[0]).Active().At(n.id)
	case 4:
		return fsm.InFlight(n.id, d.other(n))
	case 5:
		return fsm.Not(fsm.InFlight(n.id, d.other(n)))
	case 6:
		return fsm.Not(fsm.Waiting)
	case 7:
		if rest {
			return fsm.Quiescent
		}
	}
	return d.atSomeNode()
}

func (d *drawer) link(s *fsm.System) {
	budget := func() int { return pick(d, 0, 0, 0, 1) }
	losses, duplicates, reorders := budget()*(1+d.below(2)), budget(), d.below(2)
	add := func(from, to fsm.NodeID) {
		l := fsm.Link{From: from, To: to, Lossy: d.oneIn(2), Duplicating: d.oneIn(2), Reordering: d.oneIn(2)}
		if d.oneIn(4) {
			l.While = d.atSomeNode()
		}
		if d.reckless || l.While != nil {
			l.Capacity = d.below(4)
		}
		if l.Lossy {
			s.Losses = losses
		}
		if l.Duplicating {
			s.Duplicates = duplicates
		}
		if l.Reordering {
			s.Reorders = reorders
		}
		s.Links = append(s.Links, l)
	}
	if d.twins != nil {
		d.twice(func() {
			add(d.nodes[0].id, d.nodes[1].id)
			add(d.nodes[1].id, d.nodes[0].id)
		})
		return
	}
	for _, n := range d.nodes {
		add(n.id, d.other(n))
	}
}

func (d *drawer) properties() []fsm.Property {
	properties := []fsm.Property{fsm.NoDeadlock()}
	for i, kind := range []fsm.Kind{fsm.Always, fsm.AtRest, fsm.Eventually, fsm.Eventually, fsm.Sometimes, fsm.Sometimes} {
		p := fsm.Property{Name: fmt.Sprint("p", i), Kind: kind, Holds: d.evenObservation()}
		if kind != fsm.Sometimes && d.oneIn(2) {
			p.Holds = fsm.Any(p.Holds, d.evenObservation())
		}
		if !d.oneIn(3) {
			p.When = d.evenObservation()
		}
		properties = append(properties, p)
	}
	// No amendment removes a table's first row, so a witness always names one row that exists.
	rows := pick(d, pick(d, d.nodes...).tables...).Rows
	properties[len(properties)-1].Takes = []string{rows[0].ID, pick(d, rows...).ID}
	return properties
}
