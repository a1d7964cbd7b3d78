package run

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// horizon bounds the states that one question may visit. Past it, the answer is "cannot tell".
const horizon = 3000

// World is a system left to itself: no link fails and nobody acts unless obliged to.
// It remembers the states that it has explored, so only Follow and Violates are for concurrent use.
type World struct {
	p      *ir.Program
	places map[string]*place
}

type place struct {
	*ir.State
	next      []*place
	expanded  bool
	overflows bool
}

// NewWorld returns the world of a program.
func NewWorld(p *ir.Program) *World { return &World{p: p, places: map[string]*place{}} }

// Forget frees the states that have been explored.
func (w *World) Forget() { w.places = map[string]*place{} }

func (w *World) place(s *ir.State) *place {
	key := s.Key()
	if w.places[key] == nil {
		w.places[key] = &place{State: s}
	}
	return w.places[key]
}

func (w *World) calm(t *ir.Transition) bool {
	return t.Cause == ir.Delivery || t.Cause == ir.Expiry || t.Cause == ir.Spontaneous && !w.p.Rows[t.Index].May
}

func (w *World) next(at *place) []*place {
	if !at.expanded {
		at.expanded = true
		for _, t := range w.p.Successors(at.State) {
			switch {
			case !w.calm(&t):
			case t.Next == nil:
				at.overflows = true
			default:
				at.next = append(at.next, w.place(t.Next))
			}
		}
	}
	return at.next
}

// bad reports whether s alone breaks an Always or AtRest property.
func (w *World) bad(q *ir.Property, s *ir.State) bool {
	return (q.Kind == ir.Always || q.Kind == ir.AtRest && w.p.Quiescent(s)) && w.p.Holds(q.When, s, nil) && !w.p.Holds(q.Holds, s, nil)
}

func (w *World) owed(q *ir.Property, s *ir.State, before bool) bool {
	return q.Kind == ir.Eventually && (before || w.p.Holds(q.When, s, nil)) && !w.p.Holds(q.Holds, s, nil)
}

// prospect searches for a way to come to rest without breaking one property.
// What a failed search has seen is lost for good, so later searches skip it.
type prospect struct {
	*World
	q    *ir.Property
	seen map[position]bool
	// broken says that the property was seen to break, not merely that no rest was found.
	broken bool
}

type position struct {
	*place
	owed bool
}

// saved reports whether there is such a way, or whether it cannot tell.
func (v *prospect) saved(at position) bool {
	switch {
	case v.seen[at]:
		v.broken = v.broken || at.owed
		return false
	case len(v.seen) == horizon:
		return true
	}
	v.seen[at] = true
	if rests := v.p.Quiescent(at.State); v.bad(v.q, at.State) || rests && at.owed {
		v.broken = true
		return false
	} else if rests {
		return true
	}
	return slices.ContainsFunc(v.next(at.place), func(next *place) bool {
		return v.saved(position{next, v.owed(v.q, next.State, at.owed)})
	}) || at.overflows
}

func (w *World) prospect(property int) *prospect {
	return &prospect{World: w, q: &w.p.Properties[property], seen: map[position]bool{}}
}

// Doomed reports whether the property breaks after the run whatever the order of events.
func (r *Run) Doomed(property int) bool {
	v := r.prospect(property)
	return !v.saved(position{r.place(r.end()), r.pending(v.q)[len(r.states)-1]}) && v.broken
}

// Turn finds the last transition before which the system, left to itself, could still
// have kept the property; it is -1 if there is none. Raced says that a different
// event coming first would have kept it, and not only a different row for the same event.
func (r *Run) Turn(property int) (at int, raced bool) {
	v := r.prospect(property)
	owed := r.pending(v.q)
	for at = len(r.path.Transitions) - 1; at >= 0; at-- {
		if v.saved(position{r.place(r.states[at]), owed[at]}) {
			break
		}
	}
	if at < 0 || !r.calm(&r.path.Transitions[at]) {
		return at, false
	}
	taken := r.path.Transitions[at]
	return at, !slices.ContainsFunc(r.p.Successors(r.states[at]), func(t ir.Transition) bool {
		return t.Cause == taken.Cause && t.Index == taken.Index && t.Next != nil &&
			r.prospect(property).saved(position{r.place(t.Next), r.owed(v.q, t.Next, owed[at])})
	})
}
