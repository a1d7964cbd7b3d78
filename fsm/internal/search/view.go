package search

import (
	"math"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// view is what workers ask of each state, compiled for the layout at the start
// of a batch. It leaves out whatever cannot happen in a state of that layout.
type view struct {
	version int
	wires   []wires
	// questions are numbered, and the fields below refer to them by number.
	questions []question
	// triggers has the cue that each of the first questions starts. The first timers of them are expiries.
	triggers []cue
	timers   int
	// obliged holds if a row must be taken, and timing if a timer runs that is not periodic.
	obliged, timing int
	properties      []condition
	// partners has, with a mirror, pairs of questions: the first holds in a state if the second does in its twin.
	partners [][2]int
	sieve    sieve
	woven    bool
	// budgets lists those for the faults of links that are not spent from the start.
	budgets []int
	// lean says that no large node has changed, and that no row of an environment can apply.
	lean bool
}

type question struct {
	term
	expr *ir.Expr
	// bit is zero unless the question is sieved.
	bit uint64
	// The sieve tests the question, or if negated its negation. If exact, to pass the sieve is to hold.
	negated, exact bool
	// seldom marks one that is asked of too few states to be worth sieving.
	seldom bool
}

type condition struct{ when, holds int }

// questions are the conditions that a view compiles, beside those of the properties.
type questions struct {
	obliged, timing *ir.Expr
	// due is by timer, and nil for a periodic one. applies is by spontaneous row, and acts by node.
	due, applies, acts []*ir.Expr
	// paired lists the rows that have an action each.
	paired []int
}

func newQuestions(p *ir.Program) questions {
	q := questions{obliged: &ir.Expr{Op: ir.OpOr}, timing: &ir.Expr{Op: ir.OpOr},
		due: make([]*ir.Expr, len(p.Timers)), applies: make([]*ir.Expr, len(p.Rows))}
	for i, t := range p.Timers {
		if t.Pace != ir.Periodic {
			q.timing.Args, q.due[i] = append(q.timing.Args, variable(t.Var)), due(p, t)
		}
	}
	for _, node := range p.Nodes {
		acts := &ir.Expr{Op: ir.OpOr}
		q.acts = append(q.acts, acts)
		for _, r := range node.Spontaneous {
			q.applies[r] = applies(p, r)
			acts.Args = append(acts.Args, q.applies[r])
			if node.Environment {
				q.paired = append(q.paired, r)
			}
			if p.Rows[r].Obliged() {
				q.obliged.Args = append(q.obliged.Args, q.applies[r])
			}
		}
	}
	return q
}

// refreshView prepares for a batch of n states. No worker may be running.
func (e *engine) refreshView(n int) {
	e.queues.publish()
	e.parts.publish()
	e.actions.update()
	if e.view == nil || e.view.version != e.layout.version {
		e.view = e.newView()
	}
	if !e.view.woven && n >= e.tuning.sieve {
		e.view.weave(&e.compiler)
	}
	e.view.sieve.update(e.layout, e.parts)
}

func (e *engine) newView() *view {
	p, l, q, c := e.p, e.layout, &e.questions, &e.compiler
	v := &view{version: l.version, wires: newWires(l)}
	if e.view != nil {
		v.questions = make([]question, 0, len(e.view.questions)+1)
	}
	ask := func(x *ir.Expr) int {
		v.questions = append(v.questions, question{term: c.term(x), expr: x})
		return len(v.questions) - 1
	}
	possible := func(x *ir.Expr) bool {
		t := c.term(x)
		return !t.never()
	}
	var slow uint64
	for i, t := range p.Timers {
		if q.due[i] != nil && (l.fields[t.Var].width > 0 || l.start[t.Var] != 0) {
			if question := ask(q.due[i]); t.Pace == ir.Slow {
				slow |= 1 << question
			}
			v.triggers = append(v.triggers, cue{expiry, i, 0})
		}
	}
	v.timers = len(v.triggers)
	trigger := func(when *ir.Expr, c cue) {
		if possible(when) {
			ask(when)
			v.triggers = append(v.triggers, c)
		}
	}
	for n, node := range p.Nodes {
		if !node.Environment {
			trigger(q.acts[n], cue{nodeRows, n, 0})
			continue
		}
		// The environment sees too much for its rows to share an action.
		for _, r := range node.Spontaneous {
			trigger(q.applies[r], cue{oneRow, r, 0})
		}
	}
	v.budgets = slices.DeleteFunc([]int{p.Losses, p.Duplicates, p.Reorders}, func(budget int) bool { return l.start[budget] == 0 })
	v.lean = len(l.live) == 0 && !slices.ContainsFunc(v.triggers, func(c cue) bool { return c.kind == oneRow })
	v.obliged, v.timing = ask(q.obliged), ask(q.timing)
	for i, property := range p.Properties {
		c := condition{ask(property.When), ask(property.Holds)}
		seldom := property.Kind == ir.AtRest || property.HasTakes || e.first[i].settled != never
		v.properties, v.questions[c.when].seldom, v.questions[c.holds].seldom = append(v.properties, c), seldom, seldom
	}
	if m := e.mirror; m != nil {
		askOnce := func(x *ir.Expr) int {
			if i := slices.IndexFunc(v.questions, func(q question) bool { return q.expr == x }); i >= 0 {
				return i
			}
			return ask(x)
		}
		pair := func(a, b *ir.Expr) {
			if possible(a) || possible(b) {
				v.partners = append(v.partners, [2]int{askOnce(a), askOnce(b)})
			}
		}
		for _, r := range q.paired {
			pair(q.applies[r], q.applies[m.rows[r]])
		}
		for n, node := range p.Nodes {
			if !node.Environment {
				pair(q.acts[n], q.acts[m.nodes[n]])
			}
		}
	}
	v.sieve = newSieve(slow)
	return v
}

func variable(v int) *ir.Expr { return &ir.Expr{Op: ir.OpVar, N: v} }

// applies is Program.Applies as an expression.
func applies(p *ir.Program, row int) *ir.Expr {
	r := &p.Rows[row]
	in := &ir.Expr{Op: ir.OpLookup, Args: []*ir.Expr{variable(p.Machines[r.Machine].Var)}, Table: make([]ir.Value, len(r.Depth))}
	for state, depth := range r.Depth {
		in.Table[state] = ir.Value(bit(depth >= 0))
	}
	return &ir.Expr{Op: ir.OpAnd, Args: []*ir.Expr{r.Guard, in}}
}

// due is Program.Due as an expression, for a timer that is not periodic.
func due(p *ir.Program, t ir.Timer) *ir.Expr {
	shorter := &ir.Expr{Op: ir.OpOr}
	for _, u := range p.Timers {
		if t.Pace == ir.Slow && u.Pace != ir.Periodic && u.Duration > 0 && u.Duration < t.Duration {
			shorter.Args = append(shorter.Args, variable(u.Var))
		}
	}
	return &ir.Expr{Op: ir.OpAnd, Args: []*ir.Expr{variable(t.Var), {Op: ir.OpNot, Args: []*ir.Expr{shorter}}}}
}

func loosen(p *ir.Program) *ir.Program {
	loose := *p
	loose.Links = slices.Clone(p.Links)
	for i := range loose.Links {
		loose.Links[i].While, loose.Links[i].Capacity = nil, math.MaxInt
	}
	return &loose
}
