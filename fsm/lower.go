package fsm

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// scope is what a guard, effect or property may see. After an error its
// methods return a harmless stand-in, so that one pass finds every fault.
type scope struct {
	*builder
	where string
	node  int // -1 outside any node
	on    *event
	// global allows other nodes' variables, and rest allows Quiescent.
	global, rest bool
	// link and init mark a link's condition and a node's start.
	link, init bool
}

func (sc scope) failf(format string, args ...any) { sc.fail(sc.where, fmt.Errorf(format, args...)) }

func (b *builder) domain(d *domain) *ir.Domain {
	if b.domains[d] == nil {
		b.domains[d] = &ir.Domain{Values: slices.Clone(d.names), Nodes: d.nodes}
	}
	return b.domains[d]
}

func (sc scope) nodeIndex(id NodeID) int {
	for i := range sc.p.Nodes {
		if sc.p.Nodes[i].Name == string(id) {
			return i
		}
	}
	var names []string
	for _, n := range sc.p.Nodes {
		names = append(names, n.Name)
	}
	sc.fail(sc.where, Unknown("node", string(id), names))
	return 0
}

func (sc scope) at(id NodeID) scope {
	n := sc.nodeIndex(id)
	if !sc.global && n != sc.node {
		sc.failf("reaches into node %s; a node knows only its own variables", id)
	}
	sc.node = n
	return sc
}

func (sc scope) variable(v *variable) int {
	key := ownedVar{v, sc.node}
	switch {
	case v.dom.check() != nil:
		sc.failf("variable %q has no valid domain: %w", v.name, v.dom.check())
		return 0
	case v.role == Shared && v.timer == nil:
		key.node = -1
	case sc.node < 0:
		sc.failf("reads %q without At to say at which node", v.name)
		return 0
	case string(v.role) != sc.p.Nodes[sc.node].Role:
		node := sc.p.Nodes[sc.node]
		sc.failf("uses %q, which is declared for the role %q, at node %s, whose role is %q", v.name, v.role, node.Name, node.Role)
		return 0
	}
	if i, ok := sc.vars[key]; ok {
		return i
	}
	if slices.ContainsFunc(sc.p.Vars, func(u ir.Var) bool { return u.Name == v.name && u.Node == key.node }) {
		sc.failf("two variables or tables of %s are named %q", v.role, v.name)
	}
	i := len(sc.p.Vars)
	sc.vars[key] = i
	sc.p.Vars = append(sc.p.Vars, ir.Var{Name: v.name, Node: key.node, Domain: sc.domain(v.dom)})
	if t := v.timer; t != nil {
		pace, ok := sc.sys.Paces[t]
		if !ok {
			pace = t.pace
		}
		sc.p.Vars[i].Kind, sc.p.Vars[i].Domain = ir.TimerVar, &ir.Domain{Values: []string{"stopped", "running"}}
		sc.timers[key] = len(sc.p.Timers)
		sc.p.Timers = append(sc.p.Timers, ir.Timer{Node: sc.node, Event: sc.event(t.event), Var: i, Pace: ir.Pace(pace), Duration: t.duration})
	}
	return i
}

// fieldsOf lists an event's own fields, then those that amendments add.
func (sc scope) fieldsOf(e *event) []*field {
	if fields, ok := sc.memo.fields[e]; ok {
		return fields
	}
	fields := slices.Clone(e.fields)
	for _, v := range sc.views {
		for _, c := range v.carried {
			for _, a := range c.args {
				if c.event == e && !slices.Contains(fields, a.field) {
					fields = append(fields, a.field)
				}
			}
		}
	}
	sc.memo.fields[e] = fields
	return fields
}

func (sc scope) event(e *event) int {
	if e == nil {
		sc.failf("uses an undeclared message or signal")
		return 0
	}
	if i, ok := sc.events[e]; ok {
		return i
	}
	if e.kind == ir.MessageEvent && slices.ContainsFunc(sc.p.Events, func(o ir.Event) bool { return o.Kind == e.kind && o.Name == e.name }) {
		sc.failf("two messages are named %q; call NewMessage once, and use its result to send and to receive", e.name)
	}
	out := ir.Event{Name: e.name, Kind: e.kind}
	for _, f := range sc.fieldsOf(e) {
		if err := f.dom.check(); err != nil {
			sc.failf("field %q has no valid domain: %w", f.name, err)
			return 0
		}
		if _, ok := sc.fields[f]; !ok {
			sc.fields[f] = len(sc.p.Fields)
			sc.p.Fields = append(sc.p.Fields, ir.Field{Name: f.name, Domain: sc.domain(f.dom)})
		}
		out.Fields = append(out.Fields, sc.fields[f])
	}
	sc.events[e] = len(sc.p.Events)
	sc.p.Events = append(sc.p.Events, out)
	return sc.events[e]
}

func (sc scope) machineWith(s State) int {
	if sc.node < 0 {
		sc.failf("tests state %q without At to say at which node", s)
		return 0
	}
	var found []int
	for _, m := range sc.p.Nodes[sc.node].Machines {
		if slices.ContainsFunc(sc.tables[m].States, s.Contains) {
			found = append(found, m)
		}
	}
	switch len(found) {
	case 0:
		var names []string
		for _, m := range sc.p.Nodes[sc.node].Machines {
			names = append(names, sc.tables[m].stateNames()...)
		}
		sc.fail(sc.where, Unknown("state", string(s), names))
		return 0
	case 1:
	default:
		sc.failf("state %q is in two tables of one node", s)
	}
	return found[0]
}

func (sc scope) value(t *term) int {
	switch {
	case t.dom == nil:
		sc.failf("uses an undeclared variable, field or value")
	case t.dom.nodes && t.name != "":
		d := sc.domain(t.dom)
		if !slices.Contains(d.Values, t.name) {
			d.Values = append(d.Values, t.name)
		}
		return slices.Index(d.Values, t.name)
	case t.n < 0:
		sc.failf("value %s is out of range (%s)", t.name, t.dom)
	}
	return max(t.n, 0)
}

func (sc scope) within(machine int, states States) *ir.Expr {
	leaves := sc.tables[machine].States
	e := &ir.Expr{Op: ir.OpLookup, Args: []*ir.Expr{sc.read(sc.p.Machines[machine].Var)}, Table: make([]ir.Value, len(leaves))}
	for i, leaf := range leaves {
		if slices.ContainsFunc(states, func(s State) bool { return s.Contains(leaf) }) {
			e.Table[i] = 1
		}
	}
	return e
}

// alike requires two terms to count their values in the same way.
func (sc scope) alike(a, b *term) {
	if a.dom != nil && b.dom != nil && a.dom != b.dom && (!a.dom.numeric || !b.dom.numeric) {
		sc.failf("%s and %s have different domains", a, b)
	}
}

var plainOps = [opWaiting + 1]ir.Op{opNot: ir.OpNot, opAll: ir.OpAnd, opAny: ir.OpOr, opEq: ir.OpEq, opLess: ir.OpLess, opPlus: ir.OpPlus, opIf: ir.OpIf}

func (sc scope) expr(t *term) *ir.Expr {
	switch t.op {
	case opConst:
		return sc.constant(sc.value(t))
	case opVar:
		return sc.read(sc.variable(t.variable))
	case opAt:
		return sc.at(NodeID(t.name)).expr(t.args[0])
	case opField, opSelf, opSender:
		return sc.input(t)
	case opNamed:
		return remembered(sc, sc.memo.exprs, t, func() *ir.Expr { return sc.expr(t.args[0]) })
	default:
		if sc.global {
			// The guards of the environment and the properties share large parts.
			return remembered(sc, sc.memo.exprs, t, func() *ir.Expr { return sc.operation(t) })
		}
		return sc.operation(t)
	}
}

func (sc scope) operation(t *term) *ir.Expr {
	switch t.op {
	case opActive:
		return sc.within(sc.machineWith(State(t.name)), States{State(t.name)})
	case opIn, opMap:
		return sc.lookup(t)
	case opInFlight, opQuiescent, opWaiting:
		return sc.observation(t)
	case opEq, opLess, opIf:
		sc.alike(t.args[len(t.args)-2], t.args[len(t.args)-1])
	case opPlus:
		if t.dom == Bool.d || t.dom == Nodes.d {
			sc.failf("counts with %s, which is not a number", t.args[0])
		}
	}
	e := &ir.Expr{Op: plainOps[t.op], N: t.n, Args: make([]*ir.Expr, len(t.args))}
	for i, a := range t.args {
		e.Args[i] = sc.expr(a)
	}
	return e
}

func (sc scope) lookup(t *term) *ir.Expr {
	key := sc.expr(t.args[0])
	if t.op == opIn && len(t.args) == 2 {
		return &ir.Expr{Op: ir.OpEq, Args: []*ir.Expr{key, sc.expr(t.args[1])}}
	}
	e := &ir.Expr{Op: ir.OpLookup, Args: []*ir.Expr{key}}
	for i := 1; i < len(t.args); i++ {
		k, v := sc.value(t.args[i]), 1
		if t.op == opMap {
			i++
			v = sc.value(t.args[i])
		}
		e.Table = append(e.Table, make([]ir.Value, max(0, k+1-len(e.Table)))...)
		e.Table[k] = ir.Value(v)
	}
	return e
}

func (sc scope) input(t *term) *ir.Expr {
	if t.op != opSelf {
		sc.memo.spoilt++
	}
	switch {
	case t.op == opSelf && sc.node >= 0:
		return sc.constant(sc.node + 1)
	case t.op == opSender && sc.on != nil && sc.on.kind == ir.MessageEvent:
		return &ir.Expr{Op: ir.OpSender}
	case t.op == opField && sc.on != nil:
		if i := slices.Index(sc.fieldsOf(sc.on), t.field); i >= 0 {
			return &ir.Expr{Op: ir.OpField, N: i}
		}
		sc.failf("%s has no field %q", sc.on, t.field.name)
	case t.op == opSender:
		sc.failf("reads the sender, which only a row that is On a message has; keep it in a variable of the domain Nodes")
	default:
		sc.failf("reads %s, but has no such thing in hand", t)
	}
	return sc.constant(0)
}

func (sc scope) observation(t *term) *ir.Expr {
	if !sc.global || sc.link || t.op == opQuiescent && !sc.rest {
		sc.failf("may not test whether %s", t)
		return sc.constant(0)
	}
	switch t.op {
	case opInFlight:
		return &ir.Expr{Op: ir.OpInFlight, N: sc.builder.link(sc.nodeIndex(NodeID(t.name)), sc.nodeIndex(NodeID(t.to)))}
	case opQuiescent:
		return &ir.Expr{Op: ir.OpQuiescent}
	}
	e := &ir.Expr{Op: ir.OpOr}
	for m, table := range sc.tables {
		if len(table.Waiting) > 0 {
			e.Args = append(e.Args, sc.within(m, table.Waiting))
		}
	}
	return e
}

func (sc scope) effects(effects ...Effect) []ir.Effect {
	if n := flatLength(effects); n > 0 {
		return sc.appendEffects(make([]ir.Effect, 0, n), effects)
	}
	return nil
}

// flatLength counts effects, with groups taken apart.
func flatLength(effects []Effect) (n int) {
	for i := range effects {
		if e := &effects[i]; e.op == effGroup || e.op == effAt {
			n += flatLength(e.body)
		} else {
			n++
		}
	}
	return n
}

func (sc scope) appendEffects(out []ir.Effect, effects []Effect) []ir.Effect {
	for i := range effects {
		e := &effects[i]
		if sc.init && (e.op == effSend || e.op == effRaise || e.op == effExpire) {
			sc.fail(sc.where, errors.New("may only set variables and start timers"))
		}
		switch e.op {
		case effGroup:
			out = sc.appendEffects(out, e.body)
		case effAt:
			out = sc.at(e.node).appendEffects(out, e.body)
		case effWhen:
			when := ir.Effect{Op: ir.When, X: sc.expr(e.value)}
			if len(e.body) > 0 {
				when.Then = remembered(sc, sc.memo.bodies, body{&e.body[0], len(e.body)}, func() []ir.Effect { return sc.effects(e.body...) })
			}
			out = append(out, when)
		case effSend, effRaise:
			out = append(out, sc.emit(e))
		default:
			out = append(out, sc.write(e))
		}
	}
	return out
}

func (sc scope) write(e *Effect) ir.Effect {
	if e.target == nil {
		sc.failf("assigns to an undeclared variable")
		return ir.Effect{}
	}
	v := sc.variable(e.target.variable)
	switch e.op {
	case effStart:
		return ir.Effect{Op: ir.Start, N: sc.timers[ownedVar{e.target.variable, sc.node}]}
	case effExpire:
		return ir.Effect{Op: ir.When, X: sc.expr(e.target), Then: []ir.Effect{
			{Op: ir.Assign, N: v, X: sc.constant(0)},
			{Op: ir.Raise, N: sc.event(e.target.variable.timer.event), Node: sc.node},
		}}
	default:
		sc.alike(e.target, e.value)
		return ir.Effect{Op: ir.Assign, N: v, X: sc.expr(e.value)}
	}
}

func (sc scope) emit(e *Effect) ir.Effect {
	out := ir.Effect{Op: ir.Raise, N: sc.event(e.event), Node: sc.node}
	if e.event == nil {
		return out
	}
	fields, args := sc.fieldsOf(e.event), slices.Clip(e.args)
	for _, c := range sc.views[sc.node].carried {
		if c.event == e.event && string(c.role) == sc.p.Nodes[sc.node].Role {
			args = append(args, c.args...)
		}
	}
	out.Args = slices.Repeat([]*ir.Expr{sc.constant(0)}, len(fields))
	for _, a := range slices.Backward(args) {
		if i := slices.Index(fields, a.field); i >= 0 {
			sc.alike(&term{name: a.field.name, dom: a.field.dom}, a.value)
			out.Args[i] = sc.expr(a.value)
		} else {
			sc.failf("%s has no field %q", e.event, a.field.name)
		}
	}
	if e.op == effRaise {
		return out
	}
	if e.value.dom != nil && !e.value.dom.nodes {
		sc.failf("sends to %s, whose domain is not Nodes", e.value)
	}
	out.Op, out.X = ir.Send, sc.expr(e.value)
	if e.value.op == opConst {
		sc.builder.link(sc.node, sc.nodeIndex(NodeID(e.value.name)))
		return out
	}
	for to := range sc.p.Nodes {
		sc.builder.link(sc.node, to)
	}
	return out
}
