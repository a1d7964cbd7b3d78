package run

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// varSet is a set of variables, by index.
type varSet map[int]bool

func readsOf(vars varSet, effects []ir.Effect) {
	var all func(*ir.Expr)
	all = func(e *ir.Expr) {
		if e == nil {
			return
		} else if e.Op == ir.OpVar {
			vars[e.N] = true
		}
		for _, a := range e.Args {
			all(a)
		}
	}
	for _, e := range effects {
		all(&ir.Expr{Op: ir.OpAnd, Args: append([]*ir.Expr{e.X}, e.Args...)})
		readsOf(vars, e.Then)
	}
}

// reads adds what made the firing take its row, and what the row's effects read.
func (w *World) reads(vars varSet, f *ir.Firing, links [][]ir.Msg) {
	rows := []int{f.Row}
	if f.Row < 0 || w.p.Rows[f.Row].Otherwise {
		rows = w.p.Nodes[f.In.Node].Rows[f.In.Event]
	}
	for _, i := range rows {
		row := &w.p.Rows[i]
		if slices.Contains(row.Depth, -1) {
			vars[w.p.Machines[row.Machine].Var] = true
		}
		w.p.Because(vars, row.Guard, &ir.State{Vars: f.Before, Links: links}, &f.In)
	}
	if f.Row >= 0 {
		readsOf(vars, w.p.Rows[f.Row].Effects)
	}
}

func (vars varSet) changed(before, after []ir.Value) bool {
	for v := range vars {
		if before[v] != after[v] {
			return true
		}
	}
	return false
}

// Aside lists the Numbers of the events that play no part: those on which neither the
// property's end value (if property is not -1), nor a loop, nor a kept transition depends.
func (r *Run) Aside(property int, keep ...int) []int {
	vars, needed := varSet{}, map[int]bool{}
	if property >= 0 {
		r.p.Because(vars, r.p.Properties[property].When, r.end(), nil)
		r.p.Because(vars, r.p.Properties[property].Holds, r.end(), nil)
	}
	for _, at := range keep {
		needed[at] = true
	}
	senders := r.Senders()
	var aside []int
	for at, t := range slices.Backward(r.path.Transitions) {
		before, after := r.states[at], r.states[at+1]
		looping := r.path.Loop > 0 && at+1 >= r.path.Loop
		if !needed[at] && !looping && !vars.changed(before.Vars, after.Vars) {
			aside = append(aside, at+1)
			continue
		}
		for v := range vars {
			if before.Vars[v] != after.Vars[v] {
				delete(vars, v)
			}
		}
		for i := range t.Firings {
			r.reads(vars, &t.Firings[i], before.Links)
		}
		if t.Cause == ir.Expiry {
			vars[r.p.Timers[t.Index].Var] = true
		}
		needed[senders[at]] = true
	}
	slices.Reverse(aside)
	return aside
}

// Senders gives, for each transition, the one that sent the message that it takes, or -1.
func (r *Run) Senders() []int {
	senders := slices.Repeat([]int{-1}, len(r.path.Transitions))
	queues := make([][]int, len(r.p.Links))
	for at, t := range r.path.Transitions {
		if t.Cause != ir.Expiry && t.Cause != ir.Spontaneous {
			q := queues[t.Index]
			senders[at] = q[0]
			switch t.Cause {
			case ir.Duplicate:
				q = append(q, at)
			case ir.Reorder:
				q[0], q[1] = q[1], at
			default:
				q = q[1:]
			}
			queues[t.Index] = q
		}
		for _, f := range t.Firings {
			for _, packet := range f.Sent {
				queues[packet.Link] = append(queues[packet.Link], at)
			}
		}
		for l := range queues {
			queues[l] = queues[l][:len(t.Next.Links[l])] // a link that is down is emptied
		}
	}
	return senders
}
