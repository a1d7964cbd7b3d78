package open

import (
	"errors"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// translator lowers the rows of one variant.
type translator struct {
	*compiler
	p *variant
	// volatile marks the shared variables that another node writes: they are never known.
	volatile map[int]bool
	// source is the row in hand.
	source *ir.Row
}

func newTranslator(c *compiler, v *variant) *translator {
	t := &translator{compiler: c, p: v, volatile: map[int]bool{}}
	var mark func([]ir.Effect)
	mark = func(effects []ir.Effect) {
		for _, e := range effects {
			if e.Op == ir.Assign {
				t.volatile[e.N] = true
			}
			mark(e.Then)
		}
	}
	for _, r := range v.Rows {
		if r.Node != c.self && !v.Nodes[r.Node].Environment {
			mark(r.Effects)
		}
	}
	for _, m := range v.Nodes[c.self].Machines {
		if state := t.own(v.Machines[m].Var); !slices.Contains(c.machines, state) {
			c.machines = append(c.machines, state)
			if c.Apart == nil || slices.Contains(c.Apart, state.name) {
				c.control.put(state.slot, anything)
			}
		}
	}
	for i, timer := range v.Timers {
		if timer.Node == c.self {
			t.timer(i)
		}
	}
	return t
}

// own returns the variable if the node can know it, or nil.
func (t *translator) own(n int) *variable {
	x := t.p.Vars[n]
	if x.Node != t.self && (x.Node >= 0 || t.volatile[n]) || x.Kind == ir.PlainVar && slices.Contains(t.Free, x.Name) {
		return nil
	}
	v := t.named(varKey(x), x.Name)
	t.stored.put(v.slot, anything)
	return v
}

func (t *translator) timer(n int) Timers {
	timer := t.p.Timers[n]
	v := t.own(timer.Var)
	i := slices.IndexFunc(t.Timers, func(u Timer) bool { return u.Name == v.name })
	if i < 0 {
		if timer.Pace == ir.Periodic || slices.Contains(t.Untimed, v.name) {
			timer.Duration = 0
		}
		i = len(t.Timers)
		t.Timers = append(t.Timers, Timer{v.name, timer.Duration, v.slot, t.event(timer.Event)})
	}
	if i >= maxTimers {
		t.err = errors.New("the node has too many timers for replay")
	}
	return 1 << i
}

func (t *translator) field(n int) *variable {
	f := t.p.Fields[n]
	return t.named(fieldKey(f), f.Name)
}

func (t *translator) event(n int) *event {
	e := t.p.Events[n]
	i := slices.IndexFunc(t.events, func(u *event) bool { return u.name == e.Name && u.kind == e.Kind })
	if i < 0 {
		i = len(t.events)
		t.events = append(t.events, &event{name: e.Name, kind: e.Kind, link: make([]Links, len(t.names))})
		for peer := 1; peer < len(t.names) && e.Kind == ir.MessageEvent; peer++ {
			t.events[i].link[peer] = t.link(peer, e.Name)
		}
	}
	out := t.events[i]
	for _, f := range e.Fields {
		if v := t.field(f); !slices.Contains(out.fields, v) {
			out.fields = append(out.fields, v)
		}
	}
	return out
}

// notePeers records the messages that the effects may send to this node.
func (t *translator) notePeers(effects []ir.Effect) {
	for _, e := range effects {
		if e.Op == ir.Send && (e.X.Op != ir.OpConst && t.takes(e.N) || e.X.Op == ir.OpConst && e.X.N == t.self+1) {
			t.event(e.N).peers |= only(e.Node + 1)
		}
		t.notePeers(e.Then)
	}
}

func (t *translator) takes(event int) bool { return len(t.p.Nodes[t.self].Rows[event]) > 0 }

// row lowers a row of the node, or of the environment. The environment's guards
// only bound a search, so they are dropped: it may do anything at any time.
func (t *translator) row(r *ir.Row) *merged {
	t.source = r
	m := &merged{row: row{source: r, effects: t.effects(r.Effects)}}
	var guards []*expr
	for _, c := range t.p.choices {
		guards = append(guards, t.in(t.variable(t.choice(c.reading.Name, len(c.reading.Options)).slot), only(c.option)))
	}
	if r.Node == t.self {
		guards = append(guards, t.expr(r.Guard))
		state := t.p.Machines[r.Machine].Var
		m.machine = t.own(state)
		for v := range m.depth {
			m.depth[v] = -1
		}
		for v, name := range t.p.Vars[state].Domain.Values {
			at := max(0, slices.Index(m.machine.values, name)) % maxValues
			m.depth[at] = r.Depth[v]
			if v == r.To {
				m.to = only(at)
			}
		}
		t.inherit(m)
		if r.Event >= 0 {
			m.event = t.event(r.Event)
		}
	}
	if m.guard = t.make(expr{op: ir.OpAnd, args: guards}); len(guards) == 1 {
		m.guard = guards[0]
	}
	return m
}

// inherit lets a row of a reading's variant apply in states that only another reading adds, as it does in their like.
func (t *translator) inherit(m *merged) {
	known := t.p.Vars[t.p.Machines[t.source.Machine].Var].Domain.Values
	for at, name := range m.machine.values[:min(len(m.machine.values), maxValues)] {
		if slices.Contains(known, name) {
			continue
		}
		for v, other := range known {
			if d := t.source.Depth[v]; d >= 0 && ancestor(other, int(d)).Contains(fsm.State(name)) || d == 0 {
				m.depth[at] = max(m.depth[at], d)
			}
		}
	}
}

// ancestor returns the state at the given depth that holds the named one.
func ancestor(name string, depth int) fsm.State {
	for i, r := range name {
		if r == '.' {
			if depth--; depth == 0 {
				return fsm.State(name[:i])
			}
		}
	}
	return fsm.State(name)
}

func (t *translator) effects(effects []ir.Effect) []effect {
	var out []effect
	for _, e := range effects {
		switch {
		case e.Op == ir.Assign && t.own(e.N) != nil:
			out = append(out, effect{op: e.Op, slot: t.own(e.N).slot, x: t.expr(e.X)})
		case e.Op == ir.Start && t.p.Timers[e.N].Node == t.self:
			out = append(out, effect{op: e.Op, slot: t.own(t.p.Timers[e.N].Var).slot, timer: t.timer(e.N)})
		case e.Op == ir.When:
			if then := t.effects(e.Then); len(then) > 0 {
				out = append(out, effect{op: e.Op, x: t.expr(e.X), then: then})
			}
		case (e.Op == ir.Send || e.Op == ir.Raise) && e.Node == t.self:
			out = append(out, t.emit(e))
		}
	}
	return out
}

func (t *translator) emit(e ir.Effect) effect {
	out := effect{op: e.Op, event: t.event(e.N)}
	out.args = slices.Repeat([]*expr{t.constant(only(0))}, len(out.event.fields))
	for i, f := range t.p.Events[e.N].Fields {
		out.args[slices.Index(out.event.fields, t.field(f))] = t.expr(e.Args[i])
	}
	if e.Op == ir.Send {
		out.x, out.event.sent = t.expr(e.X), true
	}
	return out
}

func (t *translator) expr(e *ir.Expr) *expr {
	args := make([]*expr, len(e.Args))
	for i, a := range e.Args {
		args[i] = t.expr(a)
	}
	switch e.Op {
	case ir.OpConst:
		return t.constant(bounded(e.N))
	case ir.OpVar:
		return t.read(e.N)
	case ir.OpField, ir.OpSender:
		return t.input(e)
	case ir.OpNot:
		return t.in(args[0], no)
	case ir.OpPlus:
		return t.lookup(args[0], func(v int) values { return bounded(v + e.N) })
	case ir.OpLookup:
		return t.lookup(args[0], func(v int) values {
			if v = t.local(e.Args[0], v); v < 0 {
				return no | yes
			} else if v >= len(e.Table) {
				return only(0)
			}
			return bounded(int(e.Table[v]))
		})
	case ir.OpInFlight, ir.OpQuiescent:
		return t.constant(no | yes)
	case ir.OpEq, ir.OpLess:
		if slices.ContainsFunc(e.Args, subtracts) {
			return t.constant(no | yes)
		}
		if right := args[1]; right.op == ir.OpConst && right.set.single() {
			if e.Op == ir.OpLess {
				return t.in(args[0], right.set-1)
			}
			return t.in(args[0], right.set)
		}
	}
	return t.make(expr{op: e.Op, args: args})
}

// subtracts reports whether the value of e may be negative, which no set of values can show.
func subtracts(e *ir.Expr) bool {
	return e.Op == ir.OpPlus && e.N < 0 || (e.Op == ir.OpPlus || e.Op == ir.OpIf) && slices.ContainsFunc(e.Args, subtracts)
}

func bounded(v int) values {
	if v < 0 || v >= maxValues {
		return anything
	}
	return only(v)
}

// local gives this variant's number for a value of key, or -1 for a state that it lacks.
func (t *translator) local(key *ir.Expr, v int) int {
	if key.Op != ir.OpVar || t.p.Vars[key.N].Kind != ir.StateVar {
		return v
	}
	state := t.own(key.N)
	if state == nil || v >= len(state.values) {
		return v
	}
	return slices.Index(t.p.Vars[key.N].Domain.Values, state.values[v])
}

func (t *translator) read(n int) *expr {
	if v := t.own(n); v != nil {
		return t.variable(v.slot)
	}
	return t.unknown(t.p.Vars[n].Domain)
}

func (t *translator) unknown(d *ir.Domain) *expr {
	return t.constant(below(min(len(d.Values), maxValues)))
}

func (t *translator) input(e *ir.Expr) *expr {
	mine := t.source.Node == t.self
	if e.Op == ir.OpSender {
		if mine {
			return t.variable(t.sender)
		}
		return t.constant(t.sender.domain)
	}
	f := t.p.Events[t.source.Event].Fields[e.N]
	if mine {
		return t.variable(t.field(f).slot)
	}
	return t.unknown(t.p.Fields[f].Domain)
}
