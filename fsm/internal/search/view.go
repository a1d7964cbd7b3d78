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
	// linkBits marks the bits that belong to links, and linkAt says to which.
	linkBits packed
	linkAt   [][64]int32
	// obliged holds if a row must be taken, and timing if a timer runs that is not periodic.
	obliged, timing term
	timers          []trigger
	racing          bool // some timer is not slow
	spontaneous     []trigger
	properties      []condition
	// partners has, with a mirror, pairs of conditions: the first holds in a state if the second does in its twin.
	partners [][2]term
}

// trigger starts an action in the states in which it holds.
type trigger struct {
	when term
	cue  cue
	// slow marks a timer that waits for quiet.
	slow bool
}

type condition struct{ when, holds term }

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

func (e *engine) refreshView() {
	e.queues.publish()
	if e.view != nil && e.view.version == e.layout.version {
		return
	}
	p, l, q := e.p, e.layout, &e.questions
	compile := func(x *ir.Expr) term {
		e.compiler.open = e.compiler.open[:0]
		return e.compiler.compile(x)
	}
	v := &view{version: l.version, linkBits: make(packed, l.words()), linkAt: make([][64]int32, l.words()),
		obliged: compile(q.obliged), timing: compile(q.timing)}
	for link, pieces := range l.links {
		for _, f := range pieces {
			f.cover(v.linkBits)
			for i := range f.width {
				v.linkAt[f.word][f.shift+i] = int32(link)
			}
		}
	}
	for i, t := range p.Timers {
		if q.due[i] != nil && (l.vars[t.Var].width > 0 || l.start[t.Var] != 0) {
			v.timers = append(v.timers, trigger{compile(q.due[i]), cue{expiry, i, 0}, t.Pace == ir.Slow})
			v.racing = v.racing || t.Pace != ir.Slow
		}
	}
	for n, node := range p.Nodes {
		if !node.Environment {
			if when := compile(q.acts[n]); !when.never() {
				v.spontaneous = append(v.spontaneous, trigger{when: when, cue: cue{nodeRows, n, 0}})
			}
			continue
		}
		// The environment sees too much for its rows to share an action.
		for _, r := range node.Spontaneous {
			if when := compile(q.applies[r]); !when.never() {
				v.spontaneous = append(v.spontaneous, trigger{when: when, cue: cue{oneRow, r, 0}})
			}
		}
	}
	for _, property := range p.Properties {
		v.properties = append(v.properties, condition{compile(property.When), compile(property.Holds)})
	}
	if m := e.mirror; m != nil {
		for _, r := range q.paired {
			if a, b := compile(q.applies[r]), compile(q.applies[m.rows[r]]); !a.never() || !b.never() {
				v.partners = append(v.partners, [2]term{a, b})
			}
		}
		for n, node := range p.Nodes {
			if a, b := compile(q.acts[n]), compile(q.acts[m.nodes[n]]); !node.Environment && (!a.never() || !b.never()) {
				v.partners = append(v.partners, [2]term{a, b})
			}
		}
	}
	e.view = v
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
