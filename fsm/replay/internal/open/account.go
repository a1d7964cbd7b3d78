package open

import (
	"cmp"
	"math/bits"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Account puts a step into the tables' words.
type Account struct {
	// States names, for each machine, the states that it may be in before the step.
	States []Machine
	// Taken has the rows of each way in which the step comes about.
	Taken [][]*ir.Row
	// Owed names the messages that are due before anything else, if every state owes some.
	Owed []string
	// Options are what the node may do instead.
	Options []Option
	// Timer has the rows by which the first of the Hasty timers would send the message.
	Timer []*ir.Row
	// Senders are the rows that send the message anywhere.
	Senders []*ir.Row
}

// Machine is a table and the states that it may be in.
type Machine struct {
	Table  string
	States []string
}

// Option is something that a node may do.
type Option struct {
	// Sends is the first message that would be seen, with its fields. Cause is the timer or message that leads to it.
	Sends, Cause string
	// Awaits says that Cause is a message that would be seen.
	Awaits bool
	// Later says that it takes hidden steps first.
	Later bool
	Row   *ir.Row
}

// Account explains a step. It is worked out on demand, as few steps need one.
func (n *Node) Account(step *Step) *Account {
	if step.account != nil {
		return step.account
	}
	a := &Account{States: n.stateNames(step.from), Owed: owed(step.from), Options: n.options(step.origin)}
	seen := map[string]bool{}
	n.follow(step.origin, true, func(p *path, _ state) {
		var key strings.Builder
		for _, r := range p.rows {
			key.WriteString(r.source.ID + "\n")
		}
		if len(p.rows) > 0 && !p.gap && !seen[key.String()] {
			seen[key.String()], a.Taken = true, append(a.Taken, sources(p.rows))
		}
	})
	if step.Hasty != 0 {
		a.Timer = sources(n.expirySends(step.origin, &n.Timers[values(step.Hasty).first()]))
	}
	for _, e := range append([]*event{{rows: n.spontaneous}}, n.events...) {
		for _, r := range e.rows {
			if r.sends(step.symbol.event) {
				a.Senders = append(a.Senders, r.source)
			}
		}
	}
	n.cache.spend(len(a.Taken) + len(a.Options) + len(a.Senders))
	step.account = a
	return a
}

func sources(rows []*row) []*ir.Row {
	out := make([]*ir.Row, len(rows))
	for i, r := range rows {
		out[i] = r.source
	}
	return out
}

func (r *row) sends(message *event) (found bool) {
	eachEffect(r.effects, func(e *effect) { found = found || e.op == ir.Send && e.event == message })
	return found
}

func (n *Node) stateNames(s *Set) []Machine {
	var all cube
	for _, at := range s.states {
		all.join(&at.cube)
	}
	machines := make([]Machine, len(n.machines))
	for i, m := range n.machines {
		machines[i] = Machine{m.name, m.names(all.get(m.slot))}
	}
	return machines
}

func (v *variable) names(vs values) (names []string) {
	for i := range vs.all() {
		names = append(names, v.values[i])
	}
	return names
}

func owed(s *Set) (names []string) {
	for _, at := range s.states {
		if at.owes == nil {
			return nil
		}
		if name := at.owes.sent[0].event.name; !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}

// String gives the message with the fields that are neither unknown nor at their default.
func (m output) String() string {
	text := m.event.name
	for i, vs := range m.args {
		if f := m.event.fields[i]; vs != f.domain && vs != only(0) {
			text += " " + f.name + "=" + strings.Join(f.names(vs), "|")
		}
	}
	return text
}

// options lists what the node may send, the expiries that end a wait without a
// message, and the messages that it awaits: those for which its very state has a row.
func (n *Node) options(o origin) []Option {
	var options []Option
	var sent []output
	offer := func(m output, option Option) {
		for i, old := range options {
			if sent[i].event == m.event && old.Cause == option.Cause && old.Awaits == option.Awaits {
				for k, vs := range m.args {
					sent[i].args[k] |= vs
				}
				return
			}
		}
		m.args = slices.Clone(m.args)
		options, sent = append(options, option), append(sent, m)
	}
	causes := map[*row]string{}
	for _, e := range n.events {
		for _, r := range e.rows {
			causes[r] = e.name
		}
	}
	direct := true
	var from *cube
	f := firer{Node: n, observed: o.Observed, explained: true, done: func(p *path) {
		if len(p.rows) == 0 {
			return
		}
		first := p.rows[0]
		if direct && !n.sure(first, from, causes[first]) {
			return
		}
		if len(p.sent) > 0 {
			if i := slices.IndexFunc(p.rows, func(r *row) bool { return r.sends(p.sent[0].event) }); direct || !slices.ContainsFunc(sent, func(m output) bool { return m.event == p.sent[0].event }) {
				offer(p.sent[0], Option{Cause: causes[first], Later: !direct, Row: p.rows[i].source})
			}
		} else if direct && n.retransmits(causes[first]) {
			offer(output{}, Option{Cause: causes[first], Row: first.source})
		}
	}}
	for _, at := range o.from.states {
		if at.owes != nil {
			offer(at.owes.sent[0], Option{})
			continue
		}
		from, f.junctions = &at.cube, junctions{}
		f.hidden(&at.cube, o.Context)
		for _, e := range n.events {
			for _, r := range e.rows {
				if e.kind == ir.MessageEvent && e.peers&^e.avoiding(o.Heard) != 0 && r.awaitsIn(&at.cube) {
					offer(output{}, Option{Cause: e.name, Awaits: true, Row: r.source})
				}
			}
		}
	}
	direct, f.junctions = false, junctions{}
	for _, at := range n.closed(o.from, o.Context).states {
		if at.owes == nil {
			f.hidden(&at.cube, o.Context)
		}
	}
	for i, m := range sent {
		if m.event != nil {
			options[i].Sends = m.String()
		}
	}
	slices.SortStableFunc(options, func(a, b Option) int { return cmp.Compare(bit(a.Sends == ""), bit(b.Sends == "")) })
	return options
}

// sure reports whether the row's state is certain to be the machine's, and its timer, if any, to run.
func (n *Node) sure(r *row, c *cube, cause string) bool {
	return r.machine != nil && c.get(r.machine.slot)&^r.from == 0 &&
		!slices.ContainsFunc(n.Timers, func(t Timer) bool { return t.Name == cause && c.get(t.slot) != yes })
}

// retransmits reports whether the name is that of a timer whose expiry may send a message.
func (n *Node) retransmits(name string) (found bool) {
	for _, t := range n.Timers {
		for _, r := range t.event.rows {
			eachEffect(r.effects, func(e *effect) { found = found || t.Name == name && t.Duration > 0 && e.op == ir.Send })
		}
	}
	return found
}

// awaitsIn reports whether the row belongs to the machine's present state, and to few others, and leads on from it.
func (r *row) awaitsIn(c *cube) bool {
	const few = 3
	return bits.OnesCount64(uint64(r.from)) <= few && c.get(r.machine.slot)&^r.from == 0 && !r.source.Otherwise && r.acts && r.guard.eval(c)&yes != 0
}

func bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
