package search

import (
	"context"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// liveness checks one Eventually property on the graph of the expanded states.
// A state is pending if it can be reached from one that asks for the goal
// without meeting the goal. The property is violated if a pending state is
// quiescent, or lies in a strongly connected component that has a fair cycle.
type liveness struct {
	*engine
	ctx  context.Context
	goal int
	// order is 0 for a state that is not pending. Once its component is complete it is
	// safe or doomed; before, it is the least depth of the stack that the state reaches, from 1.
	order arena.Array[uint32]
	// stack holds the states whose components are not complete, and frames the path of the walk.
	stack, frames pile
	// cycles holds the fair components, each sorted and followed by its size.
	cycles   pile
	violated bool
}

const (
	safe   = never
	doomed = never - 1
)

// pile is a stack within the budget.
type pile struct {
	arena.Array[uint32]
	size int
}

func (p *pile) push(b *arena.Budget, values ...uint32) error {
	if p.size+len(values) > len(p.All) {
		if err := p.Grow(b, p.size+len(values)); err != nil {
			return err
		}
	}
	for _, v := range values {
		p.All[p.size] = v
		p.size++
	}
	return nil
}

// counterexample returns a shortest run that never meets the goal, or nil.
func (e *engine) counterexample(ctx context.Context, t *tracer, goal int) (*ir.Path, error) {
	l := &liveness{engine: e, ctx: ctx, goal: goal}
	defer l.order.Free(e.budget)
	defer l.stack.Free(e.budget)
	defer l.frames.Free(e.budget)
	defer l.cycles.Free(e.budget)
	if err := l.order.Grow(e.budget, e.expanded); err != nil {
		return nil, err
	}
	// Most edges lead to later states, so from the last state back most walks end at once.
	for id := e.expanded - 1; id >= 0; id-- {
		if l.is(uint32(id), asked) && l.order.All[id] == 0 {
			if err := l.walk(uint32(id)); err != nil {
				return nil, err
			}
		}
	}
	if !l.violated {
		return nil, nil
	}
	states, err := l.stem()
	if err != nil {
		return nil, err
	}
	path, last := t.along(states), states[len(states)-1]
	if !l.is(last, atRest) {
		path.Loop = len(path.Transitions) + 1
		path.Transitions = append(path.Transitions, l.loop(last)...)
	}
	return path, nil
}

// is tests a mark. A state that was not expanded has none.
func (l *liveness) is(id uint32, mark uint8) bool {
	return int(id) < l.expanded && l.graph.marks.All[int(id)*len(l.graph.goals)+l.goal]&mark != 0
}

// walk finds the components that can be reached from root, by Tarjan's algorithm.
func (l *liveness) walk(root uint32) error {
	const frame = 3 // the state, its next edge and its depth in the stack
	order, starts, edges := l.order.All, l.graph.starts.All, l.graph.edges.All
	enter := func(id uint32) error {
		if id%(1<<16) == 1<<16-1 && l.ctx.Err() != nil {
			return l.ctx.Err()
		}
		if err := l.stack.push(l.budget, id); err != nil {
			return err
		}
		order[id] = uint32(l.stack.size)
		return l.frames.push(l.budget, id, starts[id], order[id])
	}
	err := enter(root)
	for err == nil && l.frames.size > 0 {
		top := l.frames.All[l.frames.size-frame:]
		id, edge, depth := top[0], top[1], top[2]
		for ; edge < starts[id+1]; edge++ {
			if to := edges[edge]; int(to) >= l.expanded {
				continue
			} else if order[to] != 0 {
				order[id] = min(order[id], order[to])
			} else if l.is(to, unmet) {
				break
			}
		}
		if top[1] = edge; edge < starts[id+1] {
			err = enter(edges[edge])
			continue
		}
		l.frames.size -= frame
		if order[id] == depth {
			err = l.complete(l.stack.All[depth-1 : l.stack.size])
			l.stack.size = int(depth - 1)
		}
	}
	return err
}

// complete judges a component.
func (l *liveness) complete(component []uint32) error {
	fair := false
	if len(component) > 1 || slices.Contains(l.graph.successors(component[0]), component[0]) {
		if l.mirror != nil {
			return errLopsided // fairness is owed to each link and timer, not to a pair of them
		}
		var err error
		if fair, err = l.fair(component); err != nil {
			return err
		}
	}
	for _, id := range component {
		l.order.All[id] = safe
		if fair || l.is(id, atRest) {
			l.order.All[id], l.violated = doomed, true
		}
	}
	return nil
}

// stem returns the states of a shortest path that asks for the goal and then,
// without meeting it, reaches a doomed state.
func (l *liveness) stem() ([]uint32, error) {
	// queue holds pairs: a pending state, and where its predecessor is in the queue.
	queue := &l.stack
	queue.size = 0
	visit := func(id, from uint32) error {
		if int(id) >= l.expanded || l.order.All[id] < doomed {
			return nil
		}
		l.order.All[id] = uint32(bit(l.order.All[id] == doomed))
		return queue.push(l.budget, id, from)
	}
	// The states of each depth join the queue behind the pending ones that are as far from the start.
	for head, from, end := 0, 0, 1; ; from, end = end, l.levelEnd(end) {
		for id := uint32(from); int(id) < end; id++ {
			if l.is(id, asked) {
				if err := visit(id, never); err != nil {
					return nil, err
				}
			}
		}
		for level := queue.size; head < level; head += 2 {
			id := queue.All[head]
			if l.order.All[id] == 1 {
				return l.unwind(uint32(head)), nil
			}
			for _, to := range l.graph.successors(id) {
				if err := visit(to, uint32(head)); err != nil {
					return nil, err
				}
			}
		}
	}
}

// levelEnd returns the first state that is deeper than the one at from, which must be the first of its depth.
func (l *liveness) levelEnd(from int) int {
	n, _ := slices.BinarySearch(l.visited.parents.All[from:max(from, l.expanded)], uint32(from))
	return from + n
}

func (l *liveness) unwind(at uint32) []uint32 {
	var tail []uint32
	for ; l.stack.All[at+1] != never; at = l.stack.All[at+1] {
		tail = append(tail, l.stack.All[at])
	}
	slices.Reverse(tail)
	return append(l.visited.ancestry(l.stack.All[at]), tail...)
}
