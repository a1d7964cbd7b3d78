package stubborn

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// actor is a link, a timer or a spontaneous row, numbered as in Program.Duties but from 1.
type actor int32

// actors is a set, filled up with zeros. The empty set stands for all.
type actors [3]actor

func (as actors) has(a actor) bool { return as == actors{} || slices.Contains(as[:], a) }

type edge struct {
	actor actor
	// label stands for the cause and the rows.
	label, to int32
}

// graph is a whole state space.
type graph struct {
	edges [][]edge
	// alone has, for each state, a link whose steps may be taken alone, or 0.
	alone    []actor
	choosing time.Duration
	known    map[claim]bool
}

func explore(ctx context.Context, p *ir.Program, maxStates int) (*graph, error) {
	g := &graph{known: map[claim]bool{}}
	states, labels := numbering{p.Initial().Key(): 0}, numbering{}
	for queue := []*ir.State{p.Initial()}; len(queue) > 0; queue = queue[1:] {
		var edges []edge
		for _, t := range p.Successors(queue[0]) {
			if t.Next == nil {
				return nil, errors.New(t.Fault)
			}
			label := fmt.Sprint(t.Cause, t.Index)
			for _, f := range t.Firings {
				label += fmt.Sprint(" ", f.Row)
			}
			known := len(states)
			to := states.of(t.Next.Key())
			if len(states) > known {
				queue = append(queue, t.Next)
			}
			edges = append(edges, edge{actor(1 + p.Discharged(&t)[0]), labels.of(label), to})
		}
		start := time.Now()
		g.edges, g.alone = append(g.edges, edges), append(g.alone, actor(1+undisturbed(p, queue[0])))
		g.choosing += time.Since(start)
		if len(states) > maxStates {
			return nil, fmt.Errorf("more than %d states", maxStates)
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return g, nil
}

type numbering map[string]int32

func (n numbering) of(key string) int32 {
	if _, ok := n[key]; !ok {
		n[key] = int32(len(n))
	}
	return n[key]
}

// reach lists the states of a search that takes the steps of the chosen actors.
func (g *graph) reach(choose func(state int32) actors) []int32 {
	states, seen := []int32{0}, map[int32]bool{0: true}
	for i := 0; i < len(states); i++ {
		chosen := choose(states[i])
		for _, e := range g.edges[states[i]] {
			if chosen.has(e.actor) && !seen[e.to] {
				seen[e.to], states = true, append(states, e.to)
			}
		}
	}
	return states
}

func (g *graph) stubborn(state int32) actors { return actors{g.alone[state]} }
