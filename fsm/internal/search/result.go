package search

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Result is what a search found. Its paths are shortest, and share their transitions: do not change them.
type Result struct {
	// Transitions leaves out those that overflow.
	States, Transitions int64
	// Reduced says that the counts take twins for one state.
	Reduced bool
	// Stopped is ErrStates, ErrMemory or the context's error if the search was cut short.
	Stopped error
	// MemoryLimit is the limit that applied, in bytes.
	MemoryLimit int64
	// Overflow, if not nil, ends with a transition that has a Fault.
	Overflow *ir.Path
	// Properties is in the order of the program's.
	Properties     []Outcome
	Gaps, Overlaps []Spot
	// Taken lists the rows that some transition took, and Probed the probes that applied.
	Taken, Probed []int
	// Spreads says, if the search was cut short, what took the most values. The widest come first.
	Spreads []Spread
	// Longest is, for each link, enough room for all that a complete search put on it.
	Longest []int
}

// Complete reports that every reachable state was explored and nothing overflowed.
func (r *Result) Complete() bool { return r.Stopped == nil && r.Overflow == nil }

// Outcome is what was found for one property.
type Outcome struct {
	// Applied says that When held in a state in which the property is judged.
	Applied bool
	// Path is a counterexample or, for a witness, a run that reaches it.
	Path *ir.Path
}

// Spot is a gap or an overlap.
type Spot struct {
	Site
	// Firing is the one at fault, in the last transition of Path.
	Path   *ir.Path
	Firing *ir.Firing
}

// result returns nil if the search must be done again without its mirror.
func (e *engine) result(ctx context.Context, stopped error) *Result {
	e.queues.publish()
	e.parts.publish()
	n := newNotes(e.p)
	for _, w := range e.workers {
		n.merge(&w.notes)
	}
	t := &tracer{engine: e, successors: map[station][]ir.Transition{}}
	r := &Result{States: int64(e.visited.count), Transitions: e.transitions, Reduced: e.mirror != nil, Stopped: stopped, MemoryLimit: e.budget.Limit(),
		Taken: slices.Collect(n.taken.all()), Probed: slices.Collect(n.probed.all()),
		Gaps: t.spots(n.gaps, isGap), Overlaps: t.spots(n.overlaps, isOverlap)}
	if n.overflow != never {
		r.Overflow = t.through(n.overflow, func(t *ir.Transition) bool { return t.Next == nil })
	}
	for i, v := range e.first {
		o, property := Outcome{Applied: v.applied}, &e.p.Properties[i]
		switch {
		case property.Kind == ir.Eventually:
			var err error
			o.Path, err = e.counterexample(ctx, t, slices.Index(e.graph.goals, i))
			if errors.Is(err, errLopsided) {
				return nil
			}
			r.Stopped = cmp.Or(r.Stopped, err)
		case v.settled == never:
		case property.HasTakes:
			o.Path = t.through(v.settled, func(t *ir.Transition) bool { return t.Next != nil && witnesses(property, t) })
		default:
			o.Path = t.along(e.visited.ancestry(v.settled))
		}
		r.Properties = append(r.Properties, o)
	}
	for _, queues := range e.queues.known {
		longest := slices.MaxFunc(queues, func(a, b queue) int { return len(a.msgs) - len(b.msgs) })
		r.Longest = append(r.Longest, len(longest.msgs))
	}
	if r.Stopped != nil {
		r.Spreads = e.spreads()
	}
	return r
}

// tracer has the interpreter retell paths between stored states.
type tracer struct {
	*engine
	successors map[station][]ir.Transition
}

// station is a state that was expanded, or its twin.
type station struct {
	id   uint32
	twin bool
}

func (t *tracer) at(s station) *ir.State {
	if s.twin {
		return t.mirror.state(t.state(s.id))
	}
	return t.state(s.id)
}

func (t *tracer) from(s station) []ir.Transition {
	if t.successors[s] == nil {
		t.successors[s] = t.p.Successors(t.at(s))
	}
	return t.successors[s]
}

// first returns the first wanted transition from a state. There must be one.
func (t *tracer) first(from station, wanted func(*ir.Transition) bool) ir.Transition {
	ts := t.from(from)
	for i := range ts {
		if wanted(&ts[i]) {
			return ts[i]
		}
	}
	panic("search: the interpreter lacks a transition that the search took")
}

// along follows edges from the start state. Only one that is not from a parent can lead to a twin.
func (t *tracer) along(states []uint32) *ir.Path {
	path, from := &ir.Path{Transitions: make([]ir.Transition, 0, len(states))}, station{}
	for _, id := range states[1:] {
		to, next := station{id: id}, t.state(id)
		if t.mirror != nil && !slices.ContainsFunc(t.from(from), func(t ir.Transition) bool { return equal(t.Next, next) }) {
			to.twin, next = true, t.mirror.state(next)
		}
		path.Transitions = append(path.Transitions, t.first(from, func(t *ir.Transition) bool { return equal(t.Next, next) }))
		from = to
	}
	return path
}

// through returns a shortest path to a state, and on by a wanted transition.
func (t *tracer) through(id uint32, wanted func(*ir.Transition) bool) *ir.Path {
	path := t.along(t.visited.ancestry(id))
	path.Transitions = append(path.Transitions, t.first(station{id: id}, wanted))
	return path
}

func (t *tracer) spots(found firsts, faulty func(*ir.Firing) bool) []Spot {
	var spots []Spot
	for _, site := range slices.SortedFunc(maps.Keys(found), compareSites) {
		spot := Spot{Site: site}
		spot.Path = t.through(found[site], func(tr *ir.Transition) bool {
			for i := range tr.Firings {
				if spot.Firing = &tr.Firings[i]; tr.Next != nil && faulty(spot.Firing) && siteOf(t.p, spot.Firing) == site {
					return true
				}
			}
			return false
		})
		spots = append(spots, spot)
	}
	return spots
}

func compareSites(a, b Site) int {
	return cmp.Or(cmp.Compare(a.Table, b.Table), cmp.Compare(a.State, b.State), cmp.Compare(a.Event, b.Event))
}

func equal(a, b *ir.State) bool {
	return a != nil && slices.Equal(a.Vars, b.Vars) && slices.EqualFunc(a.Links, b.Links, func(a, b []ir.Msg) bool {
		return slices.EqualFunc(a, b, func(a, b ir.Msg) bool { return a.Event == b.Event && slices.Equal(a.Args, b.Args) })
	})
}
