package promela

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// set is a sorted set of values. It is never empty, and never changed in place.
type set []int

func setOf(values ...int) set { return slices.Compact(slices.Sorted(slices.Values(values))) }

func (s set) has(v int) bool {
	_, ok := slices.BinarySearch(s, v)
	return ok
}

func (s set) fixed() bool { return len(s) == 1 }
func (s set) last() int   { return s[len(s)-1] }

func (s set) apply(f func(int) int) set {
	values := make([]int, len(s))
	for i, v := range s {
		values[i] = f(v)
	}
	return setOf(values...)
}

// within leaves out the values that a domain lacks. If that is all of them, the step overflows and any value will do.
func (s set) within(d *ir.Domain) set {
	s = slices.DeleteFunc(slices.Clone(s), func(v int) bool { return v < 0 || v >= len(d.Values) })
	if len(s) == 0 {
		return set{0}
	}
	return s
}

// truths is the set for a condition.
func truths(canFail, canHold bool) set {
	switch {
	case !canHold:
		return set{0}
	case !canFail:
		return set{1}
	default:
		return set{0, 1}
	}
}

// signalled stands for a link in the route of a signal.
const signalled = -1

// route is how an event comes to a node.
type route struct{ link, node, event int }

// arrival is an event that can come by some route, with the values that each field can have.
type arrival struct {
	route
	fields []set
	coding
}

// reach overestimates what a program can do, without searching it: it notes the
// values that each variable and field can have, whatever the others hold. Folding
// what has one value, and leaving out what cannot happen, then changes no state.
type reach struct {
	*ir.Program
	held     []set // by variable
	arrivals map[route]*arrival
	used     []bool // by link
	grew     bool
	// untaken holds the rows whose effects are left out. It is nil unless the export is fitted.
	untaken map[int]bool
}

func analyse(p *ir.Program, untaken map[int]bool) *reach {
	r := &reach{Program: p, untaken: untaken, arrivals: map[route]*arrival{}, used: make([]bool, len(p.Links)), grew: true}
	for _, v := range p.Vars {
		r.held = append(r.held, set{int(v.Init)})
	}
	for r.grew {
		r.grew = false
		for _, in := range r.inputs() {
			for _, row := range r.rows(in) {
				r.walk(r.effects(row), in, func(e *ir.Effect) { r.note(e, in) })
			}
		}
		for i, t := range p.Timers {
			if r.expires(i) {
				r.assign(t.Var, set{0})
			}
		}
		for l := range p.Links {
			for _, f := range r.faults(l) {
				r.assign(f.budget, whole(p.Vars[f.budget].Domain))
			}
		}
	}
	return r
}

// inputs lists all that can make a node take a row.
func (r *reach) inputs() []*arrival {
	inputs := r.sorted()
	for n := range r.Nodes {
		inputs = append(inputs, r.nothing(n))
	}
	for i := range r.Timers {
		if r.expires(i) {
			inputs = append(inputs, r.expiry(i))
		}
	}
	return inputs
}

func (r *reach) sorted() []*arrival {
	return slices.SortedFunc(maps.Values(r.arrivals), func(a, b *arrival) int {
		return cmp.Or(a.link-b.link, a.node-b.node, a.event-b.event)
	})
}

// on lists what can arrive on a link, or by signal.
func (r *reach) on(link int) []*arrival {
	return slices.DeleteFunc(r.sorted(), func(a *arrival) bool { return a.link != link })
}

// nothing is the input of a node's spontaneous rows.
func (*reach) nothing(node int) *arrival { return &arrival{route: route{signalled, node, -1}} }

func (r *reach) expiry(timer int) *arrival {
	return &arrival{route: route{signalled, r.Timers[timer].Node, r.Timers[timer].Event}}
}

func (r *reach) expires(timer int) bool {
	return r.Timers[timer].Pace != ir.Periodic && r.held[r.Timers[timer].Var].has(1)
}

type fault struct {
	cause  ir.Cause
	budget int
}

// faults lists what can befall a link.
func (r *reach) faults(link int) (faults []fault) {
	l := r.Links[link]
	allowed := []bool{l.Lossy, l.Duplicating, l.Reordering && l.Capacity > 1}
	for i, f := range []fault{{ir.Loss, r.Losses}, {ir.Duplicate, r.Duplicates}, {ir.Reorder, r.Reorders}} {
		if allowed[i] && r.used[link] && r.Vars[f.budget].Init > 0 {
			faults = append(faults, f)
		}
	}
	return faults
}

// rows lists the rows that can take an input.
func (r *reach) rows(in *arrival) []int {
	rows := r.Nodes[in.node].Spontaneous
	if in.event >= 0 {
		rows = r.Nodes[in.node].Rows[in.event]
	}
	return slices.DeleteFunc(slices.Clone(rows), func(row int) bool {
		return r.Rows[row].Probe != "" || !r.can(r.applies(row), in)
	})
}

// effects is what a row does, its change of state included.
func (r *reach) effects(row int) []ir.Effect {
	w := &r.Rows[row]
	if r.untaken[row] {
		return nil
	} else if w.To < 0 {
		return w.Effects
	}
	return append(slices.Clip(w.Effects), ir.Effect{Op: ir.Assign, N: r.Machines[w.Machine].Var, X: &ir.Expr{N: w.To}})
}

// walk visits each effect that can happen.
func (r *reach) walk(effects []ir.Effect, in *arrival, visit func(*ir.Effect)) {
	for i, e := range effects {
		if e.Op != ir.When {
			visit(&effects[i])
		} else if r.can(e.X, in) {
			r.walk(e.Then, in, visit)
		}
	}
}

// routes lists where a Send or a Raise can take its event.
func (r *reach) routes(e *ir.Effect, in *arrival) (routes []route) {
	switch e.Op {
	case ir.Raise:
		return []route{{signalled, e.Node, e.N}}
	case ir.Send:
		destinations := r.values(e.X, in)
		for to, link := range r.Nodes[e.Node].Out {
			if link >= 0 && destinations.has(to+1) {
				routes = append(routes, route{link, to, e.N})
			}
		}
	}
	return routes
}

func (r *reach) note(e *ir.Effect, in *arrival) {
	switch e.Op {
	case ir.Assign:
		r.assign(e.N, r.values(e.X, in))
	case ir.Start:
		r.assign(r.Timers[e.N].Var, set{1})
	}
	for _, to := range r.routes(e, in) {
		if r.arrivals[to] == nil {
			r.arrivals[to], r.grew = &arrival{route: to, fields: make([]set, len(e.Args))}, true
		}
		if to.link != signalled {
			r.used[to.link] = true
		}
		for i, f := range r.Events[e.N].Fields {
			r.grow(&r.arrivals[to].fields[i], r.values(e.Args[i], in), r.Fields[f].Domain)
		}
	}
}

func (r *reach) assign(v int, values set) { r.grow(&r.held[v], values, r.Vars[v].Domain) }

func (r *reach) grow(s *set, values set, d *ir.Domain) {
	const many = 64 // a counter would otherwise take a round for each value
	if union := setOf(slices.Concat(*s, values.within(d))...); len(union) > len(*s) {
		if *s, r.grew = union, true; len(union) > many {
			*s = whole(d)
		}
	}
}

func whole(d *ir.Domain) set {
	s := make(set, len(d.Values))
	for i := range s {
		s[i] = i
	}
	return s
}

func (r *reach) can(e *ir.Expr, in *arrival) bool  { return r.values(e, in).has(1) }
func (r *reach) must(e *ir.Expr, in *arrival) bool { return !r.values(e, in).has(0) }

// values is [ir.Program.Eval] on sets.
func (r *reach) values(e *ir.Expr, in *arrival) set {
	args := make([]set, len(e.Args))
	for i, a := range e.Args {
		args[i] = r.values(a, in)
	}
	some := func(v int) bool { return slices.ContainsFunc(args, func(s set) bool { return s.has(v) }) }
	each := func(v int) bool { return !slices.ContainsFunc(args, func(s set) bool { return !s.has(v) }) }
	switch e.Op {
	case ir.OpConst:
		return set{e.N}
	case ir.OpVar:
		return r.held[e.N]
	case ir.OpField:
		return in.fields[e.N]
	case ir.OpSender:
		return set{r.Links[in.link].From + 1}
	case ir.OpNot:
		return truths(some(1), some(0))
	case ir.OpAnd:
		return truths(some(0), each(1))
	case ir.OpOr:
		return truths(each(0), some(1))
	case ir.OpEq:
		return truths(!args[0].fixed() || !slices.Equal(args[0], args[1]), slices.ContainsFunc(args[0], args[1].has))
	case ir.OpLess:
		return truths(args[0].last() >= args[1][0], args[0][0] < args[1].last())
	case ir.OpPlus:
		return args[0].apply(func(v int) int { return v + e.N })
	case ir.OpLookup:
		return args[0].apply(func(key int) int { return look(e.Table, key) })
	case ir.OpIf:
		if args[0].fixed() {
			return args[2-args[0][0]]
		}
		return setOf(slices.Concat(args[1], args[2])...)
	case ir.OpInFlight:
		return truths(true, r.used[e.N])
	default:
		return truths(true, true)
	}
}

func look(table []ir.Value, key int) int {
	if key < 0 || key >= len(table) {
		return 0
	}
	return int(table[key])
}
