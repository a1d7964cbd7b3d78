package run

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Spot is one firing of one transition. Nowhere has At -1.
type Spot struct{ At, Firing int }

// Nowhere is the Spot of what was not found.
var Nowhere = Spot{-1, -1}

// last finds the last firing outside the environment that meets a test.
func (r *Run) last(test func(at int, f *ir.Firing) bool) Spot {
	for at := range slices.Backward(r.path.Transitions) {
		firings := r.path.Transitions[at].Firings
		for i := range slices.Backward(firings) {
			if !r.p.Nodes[firings[i].In.Node].Environment && test(at, &firings[i]) {
				return Spot{at, i}
			}
		}
	}
	return Nowhere
}

// Blame finds the row that did the damage: the last that changed something because of which the property
// fails in the end. In a loop it is the row that undoes the loop's progress, if there is one.
func (r *Run) Blame(property int) Spot {
	q := &r.p.Properties[property]
	if r.path.Loop > 0 {
		return r.last(func(at int, f *ir.Firing) bool { return at+1 >= r.path.Loop && r.undoes(at, f) })
	}
	vars := varSet{}
	if r.p.Because(vars, q.Holds, r.end(), nil); q.Kind == ir.Always {
		r.p.Because(vars, q.When, r.end(), nil)
	}
	return r.last(func(_ int, f *ir.Firing) bool { return vars.changed(f.Before, f.After) })
}

// undoes reports whether the firing resets a variable that its own transition then brings back, as a counter that never grows.
func (r *Run) undoes(at int, f *ir.Firing) bool {
	for v, now := range f.After {
		if was := f.Before[v]; r.p.Vars[v].Kind == ir.PlainVar && now < was && r.states[at].Vars[v] == was && r.states[at+1].Vars[v] == was {
			return true
		}
	}
	return false
}

// Consults finds the last firing on which a reading bears; an empty name stands for any reading.
func (r *Run) Consults(reading string) Spot {
	is := func(name string) bool { return name != "" && (reading == "" || name == reading) }
	return r.last(func(_ int, f *ir.Firing) bool {
		return f.Row >= 0 && slices.ContainsFunc(r.p.Rows[f.Row].Readings, is) ||
			slices.ContainsFunc(f.Probes, func(row int) bool { return is(r.p.Rows[row].Probe) })
	})
}

// Unconditional reports whether this very run is one of the system under every option of every reading.
func (r *Run) Unconditional() bool {
	for _, t := range r.path.Transitions {
		for _, f := range t.Firings {
			if len(f.Probes) > 0 || f.Row >= 0 && len(r.p.Rows[f.Row].Readings) > 0 {
				return false
			}
		}
	}
	for _, n := range r.p.Nodes {
		for _, row := range n.Spontaneous {
			if r.p.Rows[row].Probe != "" && slices.ContainsFunc(r.states, func(s *ir.State) bool { return r.p.Applies(row, s, nil) }) {
				return false
			}
		}
	}
	return true
}

// Fork finds the last decision that went the wrong way: had the node taken another of its rows for the
// same event, whatever that row's guard, the system could have come to rest with the property met.
// It finds what was left undone, which Blame cannot.
func (r *Run) Fork(property int) Spot {
	q := &r.p.Properties[property]
	forced := *r.p
	forced.Rows = slices.Clone(r.p.Rows)
	seen := map[string]bool{}
	return r.last(func(at int, f *ir.Firing) bool {
		if f.Row < 0 || f.In.Event < 0 {
			return false
		}
		taken := &r.p.Rows[f.Row]
		return slices.ContainsFunc(r.p.Nodes[f.In.Node].Rows[f.In.Event], func(other int) bool {
			row := &r.p.Rows[other]
			if other == f.Row || row.Probe != "" || row.Machine != taken.Machine || row.Depth[f.Before[r.p.Machines[row.Machine].Var]] < 0 {
				return false
			}
			forced.Rows[f.Row] = *row
			forced.Rows[f.Row].Guard, forced.Rows[f.Row].Depth, forced.Rows[f.Row].Otherwise = taken.Guard, taken.Depth, taken.Otherwise
			defer func() { forced.Rows[f.Row] = *taken }()
			actual := &r.path.Transitions[at]
			return slices.ContainsFunc(forced.Successors(r.states[at]), func(t ir.Transition) bool {
				return t.Cause == actual.Cause && t.Index == actual.Index && t.Next != nil &&
					slices.ContainsFunc(t.Firings, func(g ir.Firing) bool { return g.Row == f.Row }) && r.mends(q, t.Next, len(r.states)-at+detour, seen)
			})
		})
	})
}

// detour is how many events longer than the run a mended one may be. More would let starting afresh count as mending.
const detour = 10

// mends reports whether the system can come to rest, within some events, where the property applies and is met. It skips what was seen
// before. Only timers that expire in the run may do so, or any row would mend by making its peer try again.
func (r *Run) mends(q *ir.Property, s *ir.State, events int, seen map[string]bool) bool {
	key := s.Key()
	if seen[key] || len(seen) == horizon || events == 0 {
		return false
	}
	if seen[key] = true; r.p.Quiescent(s) {
		return r.p.Holds(q.Holds, s, nil) && (q.Kind == ir.Eventually || r.p.Holds(q.When, s, nil))
	}
	return slices.ContainsFunc(r.p.Successors(s), func(t ir.Transition) bool {
		alike := func(o ir.Transition) bool {
			return o.Cause == ir.Expiry && r.p.Timers[o.Index].Event == r.p.Timers[t.Index].Event
		}
		return t.Next != nil && r.calm(&t) && (t.Cause != ir.Expiry || slices.ContainsFunc(r.path.Transitions, alike)) && r.mends(q, t.Next, events-1, seen)
	})
}

// Rival names an event that would have kept the property, had it come before the given transition. It may be empty.
func (r *Run) Rival(property, at int) string {
	q := &r.p.Properties[property]
	for _, t := range r.p.Successors(r.states[at]) {
		if t.Next != nil && r.calm(&t) && t.Firings[0].In.Event >= 0 &&
			r.prospect(property).saved(position{r.place(t.Next), r.owed(q, t.Next, r.pending(q)[at])}) {
			return r.p.Events[t.Firings[0].In.Event].Name
		}
	}
	return ""
}
