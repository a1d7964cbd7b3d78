package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// members are the states of a component, sorted.
type members []uint32

func (m members) has(id uint32) bool {
	_, ok := slices.BinarySearch(m, id)
	return ok
}

// debts are the duties that were owed in every state so far, and that no transition has discharged.
type debts []int

func owed(p *ir.Program, s *ir.State) debts {
	var d debts
	for duty := range p.Duties() {
		if p.Owed(duty, s) {
			d = append(d, duty)
		}
	}
	return d
}

// in returns the debts that are still owed in s.
func (d debts) in(p *ir.Program, s *ir.State) debts {
	return slices.DeleteFunc(slices.Clone(d), func(duty int) bool { return !p.Owed(duty, s) })
}

// after returns the debts that t does not discharge.
func (d debts) after(p *ir.Program, t *ir.Transition) debts {
	paid := p.Discharged(t)
	return slices.DeleteFunc(slices.Clone(d), func(duty int) bool { return slices.Contains(paid, duty) })
}

// transitionsFrom lists the transitions that match the graph's edges from a state.
func (e *engine) transitionsFrom(id uint32) []ir.Transition {
	return slices.DeleteFunc(e.p.Successors(e.state(id)), func(t ir.Transition) bool { return t.Next == nil })
}

// fair reports whether a cycle through all of a component is fair, and if so keeps the component.
func (l *liveness) fair(component members) (bool, error) {
	slices.Sort(component)
	s, open := l.state(component[0]), l.opened(component[0])
	d := owed(l.p, s)
	for _, id := range component[1:] {
		if len(d) > 0 {
			d = d.in(l.p, l.unpack(l.open(l.visited.at(id), open), s))
		}
	}
	for _, id := range component {
		if len(d) == 0 {
			break
		}
		if err := l.ctx.Err(); err != nil {
			return false, err
		}
		ts := l.transitionsFrom(id)
		for i, to := range l.graph.successors(id) {
			if component.has(to) {
				d = d.after(l.p, &ts[i])
			}
		}
	}
	if len(d) > 0 {
		return false, nil
	}
	if err := l.cycles.push(l.budget, component...); err != nil {
		return false, err
	}
	return true, l.cycles.push(l.budget, uint32(len(component)))
}

func (l *liveness) componentOf(id uint32) members {
	for rest := l.cycles.All[:l.cycles.size]; ; {
		end := len(rest) - 1
		start := end - int(rest[end])
		if component := members(rest[start:end]); component.has(id) {
			return component
		}
		rest = rest[:start]
	}
}

// edge is one of a state's transitions.
type edge struct {
	from  uint32
	index int
}

// loop returns a fair cycle from a state of a fair component. It goes to the
// nearest transition that lessens the debts until none is left, and then back.
func (l *liveness) loop(start uint32) []ir.Transition {
	component, d := l.componentOf(start), owed(l.p, l.state(start))
	var loop []ir.Transition
	var last uint32 = never
	var ts []ir.Transition
	transition := func(e edge) *ir.Transition {
		if e.from != last {
			last, ts = e.from, l.transitionsFrom(e.from)
		}
		return &ts[e.index]
	}
	left := func(t *ir.Transition) debts { return d.after(l.p, t).in(l.p, t.Next) }
	for at := start; len(d) > 0 || at != start || len(loop) == 0; {
		route := l.route(component, at, func(e edge, to uint32) bool {
			if len(d) == 0 {
				return to == start
			}
			return len(left(transition(e))) < len(d)
		})
		for _, e := range route {
			t := transition(e)
			loop, d, at = append(loop, *t), left(t), l.graph.successors(e.from)[e.index]
		}
	}
	return loop
}

// route returns a shortest path within the component that ends with a wanted edge. There must be one.
func (l *liveness) route(component members, from uint32, wanted func(e edge, to uint32) bool) []edge {
	via := map[uint32]edge{from: {}}
	for queue := []uint32{from}; ; queue = queue[1:] {
		for i, to := range l.graph.successors(queue[0]) {
			e := edge{queue[0], i}
			if !component.has(to) {
				continue
			}
			if wanted(e, to) {
				route := []edge{e}
				for ; e.from != from; route = append(route, e) {
					e = via[e.from]
				}
				slices.Reverse(route)
				return route
			}
			if _, seen := via[to]; !seen {
				via[to], queue = e, append(queue, to)
			}
		}
	}
}
