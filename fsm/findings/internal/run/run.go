// Package run asks questions of one run of a system: which steps play a part,
// where it went past saving, and what follows. It works on the reference interpreter.
package run

import (
	"reflect"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Route is a run in names alone, so that it can be stored, and tried on an amended system.
type Route struct {
	Moves []Move `json:"moves"`
	Loop  int    `json:"loop,omitempty"`
}

// Move is one transition: its cause, and its rows ("" for a gap).
type Move struct {
	Kind  trace.Kind `json:"kind"`
	Node  string     `json:"node"`
	From  string     `json:"from,omitempty"`
	Event string     `json:"event,omitempty"`
	Rows  []string   `json:"rows,omitempty"`
}

// RouteOf keeps what is needed to take a trace again. It gives nil for nil.
func RouteOf(t *trace.Trace) *Route {
	if t == nil {
		return nil
	}
	route := &Route{Loop: t.Loop}
	for _, e := range t.Events() {
		m := Move{Kind: e[0].Kind, Node: e[0].Node, Event: e[0].Event}
		if e[0].Received != nil {
			m.From = e[0].Received.From
		}
		for _, s := range e {
			if s.Table != "" {
				m.Rows = append(m.Rows, s.Row)
			}
		}
		route.Moves = append(route.Moves, m)
	}
	return route
}

// Equal reports whether two routes are the same.
func (r *Route) Equal(o *Route) bool { return reflect.DeepEqual(r, o) }

var kinds = [...]trace.Kind{ir.Delivery: trace.Receive, ir.Expiry: trace.Expiry, ir.Spontaneous: trace.Spontaneous,
	ir.Loss: trace.Loss, ir.Duplicate: trace.Duplicate, ir.Reorder: trace.Reorder}

// starts reports whether t, from s, has the move's cause.
func (m Move) starts(p *ir.Program, s *ir.State, t *ir.Transition) bool {
	if kinds[t.Cause] != m.Kind {
		return false
	}
	switch t.Cause {
	case ir.Expiry:
		timer := p.Timers[t.Index]
		return p.Nodes[timer.Node].Name == m.Node && p.Events[timer.Event].Name == m.Event
	case ir.Spontaneous:
		row := &p.Rows[t.Index]
		return p.Nodes[row.Node].Name == m.Node && len(m.Rows) > 0 && row.ID == m.Rows[0]
	default:
		l := p.Links[t.Index]
		return p.Nodes[l.To].Name == m.Node && p.Nodes[l.From].Name == m.From && p.Events[s.Links[t.Index][0].Event].Name == m.Event
	}
}

// agreement counts the leading rows that t shares with the move, and one more if it shares all.
func (m Move) agreement(p *ir.Program, t *ir.Transition) int {
	for i, f := range t.Firings {
		id := ""
		if f.Row >= 0 {
			id = p.Rows[f.Row].ID
		}
		if i == len(m.Rows) || id != m.Rows[i] {
			return i
		}
	}
	if len(t.Firings) == len(m.Rows) {
		return len(m.Rows) + 1
	}
	return len(t.Firings)
}

// Run is a path with its states. Transition i leads from states[i] to states[i+1].
type Run struct {
	*World
	path   ir.Path
	states []*ir.State
}

// Follow takes a route, or gives nil if one of its events cannot happen.
// Where the route's rows are gone, it takes the most alike.
func (w *World) Follow(route *Route) *Run {
	if route == nil || route.Loop < 0 || route.Loop > len(route.Moves) {
		return nil
	}
	r := &Run{World: w, path: ir.Path{Loop: route.Loop}, states: []*ir.State{w.p.Initial()}}
	for _, m := range route.Moves {
		var best *ir.Transition
		for _, t := range w.p.Successors(r.end()) {
			if t.Next != nil && m.starts(w.p, r.end(), &t) && (best == nil || m.agreement(w.p, &t) > m.agreement(w.p, best)) {
				best = &t
			}
		}
		if best == nil {
			return nil
		}
		r.path.Transitions, r.states = append(r.path.Transitions, *best), append(r.states, best.Next)
	}
	return r
}

func (r *Run) end() *ir.State { return r.states[len(r.states)-1] }

// Trace narrates the run. Transition i is its event i, with the Number i+1.
func (r *Run) Trace() *trace.Trace { return r.p.Narrate(r.path) }

// Counterexample is Trace, with the values marked because of which the property fails.
func (r *Run) Counterexample(property int) *trace.Trace { return r.p.Counterexample(r.path, property) }

// Violates reports whether this very run breaks the property.
func (r *Run) Violates(property int) bool {
	q := &r.p.Properties[property]
	if q.Kind != ir.Eventually {
		return slices.ContainsFunc(r.states, func(s *ir.State) bool { return r.bad(q, s) })
	}
	if !r.pending(q)[len(r.states)-1] {
		return false
	}
	if r.path.Loop == 0 {
		return r.p.Quiescent(r.end())
	}
	loop := r.states[r.path.Loop-1:]
	return loop[0].Key() == r.end().Key() && !slices.ContainsFunc(loop, func(s *ir.State) bool { return r.p.Holds(q.Holds, s, nil) })
}

// EndsInHole reports whether the last transition meets the event with two rows that disagree or, if not overlap, with none.
func (r *Run) EndsInHole(event string, overlap bool) bool {
	n := len(r.path.Transitions)
	return n > 0 && slices.ContainsFunc(r.path.Transitions[n-1].Firings, func(f ir.Firing) bool {
		return f.In.Event >= 0 && r.p.Events[f.In.Event].Name == event && (overlap && len(f.Rivals) > 0 || !overlap && f.Row < 0)
	})
}

// pending says, for each state, whether an Eventually property is owed there.
func (r *Run) pending(q *ir.Property) []bool {
	owed, was := make([]bool, len(r.states)), false
	for i, s := range r.states {
		was = r.owed(q, s, was)
		owed[i] = was
	}
	return owed
}

// Disturbance is a transition that nothing obliged, or that came early.
type Disturbance struct {
	At int
	// Early says that the system had not come to rest or, for a timer, that messages were in flight.
	Early bool
	// InFlight names the messages that were on their way; Running, the timers that are not periodic.
	InFlight, Running []string
}

// Disturbances lists the link faults, the free choices of when to act, and the timers that overtook a message.
func (r *Run) Disturbances() []Disturbance {
	var ds []Disturbance
	for i := range r.path.Transitions {
		t, s := &r.path.Transitions[i], r.states[i]
		if r.calm(t) && (t.Cause != ir.Expiry || r.p.Quiet(s)) {
			continue
		}
		d := Disturbance{At: i, Early: !r.p.Quiescent(s)}
		for _, queue := range s.Links {
			for _, m := range queue {
				d.InFlight = append(d.InFlight, r.p.Events[m.Event].Name)
			}
		}
		for _, timer := range r.p.Timers {
			if timer.Pace != ir.Periodic && s.Vars[timer.Var] != 0 {
				d.Running = append(d.Running, r.p.Events[timer.Event].Name)
			}
		}
		ds = append(ds, d)
	}
	return ds
}
