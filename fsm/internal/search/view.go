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
	// links are those that have held a message.
	links []int
	// obliged holds if a row must be taken, and timing if a timer runs that is not periodic.
	obliged, timing term
	timers          []trigger
	spontaneous     []trigger
	properties      []condition
}

// trigger starts an action in the states in which it holds.
type trigger struct {
	when term
	cue  cue
	// slow marks a timer that waits for quiet.
	slow bool
}

type condition struct{ when, holds term }

func (e *engine) refreshView() {
	e.queues.publish()
	if e.view != nil && e.view.version == e.layout.version {
		return
	}
	p, l := e.p, e.layout
	v := &view{version: l.version}
	for link, pieces := range l.links {
		if len(pieces) > 0 {
			v.links = append(v.links, link)
		}
	}
	var obliged, running []*ir.Expr
	for i, t := range p.Timers {
		if on := l.variable(t.Var); t.Pace != ir.Periodic && !on.never() {
			running = append(running, variable(t.Var))
			v.timers = append(v.timers, trigger{l.compile(due(p, t)), cue{expiry, i, 0}, t.Pace == ir.Slow})
		}
	}
	for n, node := range p.Nodes {
		// The environment sees too much for its rows to share an action.
		if !node.Environment && len(node.Spontaneous) > 0 {
			v.spontaneous = append(v.spontaneous, trigger{when: one, cue: cue{nodeRows, n, 0}})
		}
		for _, r := range node.Spontaneous {
			if p.Rows[r].Obliged() {
				obliged = append(obliged, applies(p, r))
			}
			if !node.Environment {
				continue
			}
			if when := l.compile(applies(p, r)); !when.never() {
				v.spontaneous = append(v.spontaneous, trigger{when: when, cue: cue{oneRow, r, 0}})
			}
		}
	}
	v.obliged, v.timing = l.junction(obliged, 1), l.junction(running, 1)
	for _, property := range p.Properties {
		v.properties = append(v.properties, condition{l.compile(property.When), l.compile(property.Holds)})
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
