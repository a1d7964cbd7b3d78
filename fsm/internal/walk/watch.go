package walk

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Watch is a [Run] of a whole program that fails when it violates a property.
type Watch struct {
	Path ir.Path
	// Violated is the property that failed, or -1.
	Violated int
	// Applied says, for each property, that its When held; for a witness, that it was reached.
	Applied []bool
	// Overflow describes a transition that was left out because it overflows.
	Overflow string

	p          *ir.Program
	properties []int
	states     []*ir.State
	next       []ir.Transition
	// waiting has, for each Eventually property that awaits its Holds, the place of each state passed since.
	waiting map[int]map[string]int
}

// NewWatch starts a run that judges the given properties.
func NewWatch(p *ir.Program, properties ...int) *Watch {
	w := &Watch{Violated: -1, Applied: make([]bool, len(p.Properties)), p: p, properties: properties, waiting: map[int]map[string]int{}}
	w.enter(p.Initial())
	return w
}

// Failed implements [Run].
func (w *Watch) Failed() bool { return w.Violated >= 0 }

// Moves implements [Run].
func (w *Watch) Moves() []Move {
	var moves []Move
	w.next = nil
	for _, t := range w.p.Successors(w.states[len(w.states)-1]) {
		if t.Next == nil {
			w.Overflow = t.Fault
			continue
		}
		w.next, moves = append(w.next, t), append(moves, MoveOf(w.p, &t, -1))
	}
	return moves
}

// Take implements [Run].
func (w *Watch) Take(i int) {
	t, from := w.next[i], w.states[len(w.states)-1]
	for _, n := range w.properties {
		q := &w.p.Properties[n]
		if slices.ContainsFunc(t.Firings, func(f ir.Firing) bool { return slices.Contains(q.Takes, f.Row) }) {
			w.Applied[n] = w.Applied[n] || w.p.Holds(q.When, from, nil) && w.p.Holds(q.Holds, from, nil)
		}
	}
	w.Path.Transitions = append(w.Path.Transitions, t)
	w.enter(t.Next)
}

func (w *Watch) enter(s *ir.State) {
	w.states = append(w.states, s)
	rest := w.p.Quiescent(s)
	for _, n := range w.properties {
		if w.violates(n, s, rest) {
			w.Violated = n
			return
		}
	}
}

func (w *Watch) violates(n int, s *ir.State, rest bool) bool {
	q := &w.p.Properties[n]
	if q.Kind == ir.AtRest && !rest || q.HasTakes {
		return false
	}
	when, holds := w.p.Holds(q.When, s, nil), w.p.Holds(q.Holds, s, nil)
	w.Applied[n] = w.Applied[n] || when && (holds || q.Kind != ir.Sometimes)
	switch {
	case holds || q.Kind == ir.Sometimes:
		delete(w.waiting, n)
		return false
	case q.Kind != ir.Eventually:
		return when
	case w.waiting[n] == nil && !when:
		return false
	case w.waiting[n] == nil:
		w.waiting[n] = map[string]int{}
	}
	return rest || w.loops(w.waiting[n], s)
}

// loops reports that the run is back in a state that it passed, by a cycle that it may fairly repeat for ever.
func (w *Watch) loops(passed map[string]int, s *ir.State) bool {
	key := s.Key()
	first, again := passed[key]
	if !again {
		passed[key] = len(w.states) - 1
		return false
	}
	var discharged []int
	for i := range w.Path.Transitions[first:] {
		discharged = append(discharged, w.p.Discharged(&w.Path.Transitions[first+i])...)
	}
	for duty := range w.p.Duties() {
		excused := func(s *ir.State) bool { return !w.p.Owed(duty, s) }
		if !slices.ContainsFunc(w.states[first:], excused) && !slices.Contains(discharged, duty) {
			return false
		}
	}
	w.Path.Loop = first + 1
	return true
}
