package open

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Symbol is an observed message in the node's terms.
type Symbol struct {
	Sent bool
	Link Links
	output
}

// Name gives the message's name.
func (s *Symbol) Name() string { return s.event.name }

// SamePeer reports whether two messages may have one node at their far end.
func (s *Symbol) SamePeer(o *Symbol) bool { return s.to&o.to != 0 }

// Repeats reports whether s may be another copy of o.
func (s *Symbol) Repeats(o *Symbol) bool { return s.Sent == o.Sent && s.matches(&o.output) }

func (s *Symbol) matches(m *output) bool {
	if m.event != s.event || m.to&s.to == 0 {
		return false
	}
	for i, a := range m.args {
		if a&s.args[i] == 0 {
			return false
		}
	}
	return true
}

// Symbol describes a message to or from one of the peers. Each field has one of the values given for it, or any if none is.
func (n *Node) Symbol(sent bool, peers []fsm.NodeID, name string, fields map[string][]string) (*Symbol, error) {
	i := slices.IndexFunc(n.events, func(e *event) bool { return e.name == name && e.kind == ir.MessageEvent })
	if i < 0 {
		return nil, fmt.Errorf("the node's tables have no message %q", name)
	}
	s := &Symbol{Sent: sent, output: output{event: n.events[i]}}
	for _, peer := range peers {
		v := slices.Index(n.names, string(peer))
		if v < 1 {
			return nil, fsm.Unknown("node", string(peer), n.names[1:])
		}
		s.to |= only(v)
		s.Link |= s.event.link[v]
	}
	if s.Link == 0 {
		return nil, fmt.Errorf("%s is on no link that can be observed", name)
	}
	var names []string
	for _, f := range s.event.fields {
		names, s.args = append(names, f.name), append(s.args, f.domain)
	}
	for _, field := range slices.Sorted(maps.Keys(fields)) {
		i := slices.Index(names, field)
		if i < 0 {
			return nil, fmt.Errorf("%s: %w", name, fsm.Unknown("field", field, names))
		}
		var err error
		if s.args[i], err = s.event.fields[i].parse(fields[field]); err != nil {
			return nil, fmt.Errorf("%s, field %s: %w", name, field, err)
		}
	}
	return s, nil
}

func (v *variable) parse(names []string) (vs values, err error) {
	if len(names) == 0 {
		return v.domain, nil
	}
	for _, name := range names {
		i := slices.Index(v.values, name)
		if i < 0 {
			return 0, fsm.Unknown("value", name, v.values)
		}
		vs |= only(i)
	}
	return vs, nil
}

// Fields lists the values of each field of a message that the node sends, or else takes. It is nil if the node does not.
func (n *Node) Fields(sent bool, name string) map[string][]string {
	for _, e := range n.events {
		if e.name == name && e.kind == ir.MessageEvent && (sent && e.sent || !sent && (e.peers != 0 || len(e.rows) > 0)) {
			fields := map[string][]string{}
			for _, f := range e.fields {
				fields[f.name] = slices.Clone(f.values)
			}
			return fields
		}
	}
	return nil
}

// Context limits the hidden steps before an observation.
type Context struct {
	// Observed are the links on which all that the node sends is seen, and Heard those on which all that it gets is.
	Observed, Heard Links
	// Frozen are the timers that cannot have expired yet.
	Frozen Timers
}

// Step is what one observation does to a set of states.
type Step struct {
	origin
	// To is the states that fit, or nil.
	To *Set
	// Discarded is where the states go in which no row takes a received message, or nil.
	Discarded *Set
	// Ignored is where the states go that ignore a received message without a word, if only hidden
	// steps lead to such states and the others act on it; or nil. To has them otherwise.
	Ignored *Set
	// Started are the timers that start with this step in every state that fits.
	Started Timers
	// Recent are other timers that may start with it, and that did not run at the observation before.
	Recent Timers
	// Hasty are the frozen timers whose expiry would send the message, unless it may be due anyway.
	Hasty Timers

	account *Account
}

// Step moves a set of states over any hidden steps and then over an observation.
func (n *Node) Step(from *Set, x Context, s *Symbol) *Step {
	key := origin{from, x, s}
	if step := n.cache.steps[key]; step != nil {
		return step
	}
	step := &Step{origin: key, Started: ^Timers(0)}
	to, discarded, ignored := n.gatherer(), n.gatherer(), n.gatherer()
	awaited := !s.Sent && n.awaits(from, s)
	n.follow(key, false, func(p *path, next state) {
		switch {
		case s.Sent || p.acted && !p.gap:
			to.add(next)
			step.Started, step.Recent = step.Started&p.started, step.Recent|p.started
		case p.gap:
			discarded.add(next)
		case awaited:
			if ignored.add(state{cube: next.cube}); next.owes != nil {
				to.add(next)
			}
		default:
			to.add(next)
			to.add(state{cube: next.cube})
			step.Started = 0
		}
	})
	step.To, step.Discarded, step.Ignored = n.cache.set(to), n.cache.set(discarded), n.cache.set(ignored)
	if step.To == nil || step.Started == ^Timers(0) {
		step.Started = 0
	}
	for i, t := range n.Timers {
		if t.Duration == 0 {
			step.Started &^= 1 << i
		}
		if t.Duration == 0 || step.Started&(1<<i) != 0 || slices.ContainsFunc(from.states, func(s state) bool { return s.get(t.slot) != no }) {
			step.Recent &^= 1 << i
		}
		if s.Sent && x.Frozen&(1<<i) != 0 && n.expirySends(key, &n.Timers[i]) != nil && !s.dueIn(from) {
			step.Hasty |= 1 << i
		}
	}
	n.cache.spend(0)
	n.cache.steps[key] = step
	return step
}

// dueIn reports whether some of the states have yet to send s, so that it needs no timer.
func (s *Symbol) dueIn(from *Set) bool {
	return slices.ContainsFunc(from.states, func(at state) bool {
		return at.owes != nil && slices.ContainsFunc(at.owes.sent, func(m output) bool { return s.matches(&m) })
	})
}

// awaits reports whether some of the states act on a message as they are, and none ignores it.
func (n *Node) awaits(from *Set, s *Symbol) bool {
	acted, ignored := false, false
	f := firer{Node: n, done: func(p *path) {
		acted, ignored = acted || p.acted && !p.gap, ignored || !p.acted && !p.gap
	}}
	for _, at := range from.states {
		if at.owes == nil && !ignored {
			f.receive(&at.cube, s.event, s.to, s.args)
		}
	}
	return acted && !ignored
}

func (n *Node) closed(from *Set, x Context) *Set {
	if from.opening {
		return from
	}
	key := origin{from: from, Context: x}
	closed := n.cache.closed[key]
	if closed == nil {
		closed = n.cache.set(n.close(from.states, x))
		n.cache.closed[key] = closed
	}
	return closed
}

// follow calls fit for each way in which the observation can come about.
func (n *Node) follow(o origin, explained bool, fit func(p *path, next state)) {
	s := o.symbol
	f := firer{Node: n, observed: o.Observed, explained: explained}
	if s.Sent {
		f.wanted = n.causes(s.event)
	}
	f.done = func(p *path) {
		if !s.Sent {
			fit(p, state{p.cube, n.outputs.debt(p.sent, p.started)})
			return
		}
		for rest := range s.strike(p.sent, o.from.opening) {
			fit(p, state{p.cube, n.outputs.debt(rest, p.started)})
		}
	}
	for _, at := range n.closed(o.from, o.Context).states {
		switch {
		case s.Sent && at.owes != nil:
			f.done(&path{cube: at.cube, sent: at.owes.sent, started: at.owes.started})
		case s.Sent:
			f.hidden(&at.cube, o.Context)
		case at.owes == nil:
			f.receive(&at.cube, s.event, s.to, s.args)
		}
	}
}

// strike yields what is left of the messages of one transition once s is seen. Those on one link
// keep their order. At the opening of a trace, the ones before s may have gone unseen.
func (s *Symbol) strike(sent []output, opening bool) func(func([]output) bool) {
	return func(yield func([]output) bool) {
		blocked := false
		for i := range sent {
			if s.matches(&sent[i]) {
				if !blocked && !yield(slices.Concat(sent[:i], sent[i+1:])) || opening && i > 0 && !yield(sent[i+1:]) {
					return
				}
			}
			blocked = blocked || sent[i].to&s.to != 0
		}
	}
}

// expirySends returns the rows by which an expiry of the timer would send the observed message at once, or nil.
func (n *Node) expirySends(o origin, t *Timer) (rows []*row) {
	f := firer{Node: n, observed: o.Observed, explained: true, done: func(p *path) {
		for range o.symbol.strike(p.sent, false) {
			rows = p.rows
		}
	}}
	for _, at := range o.from.states {
		if at.owes == nil && rows == nil {
			f.expire(&at.cube, t)
		}
	}
	return rows
}
