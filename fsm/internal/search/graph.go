package search

import (
	"math"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/search/arena"
)

// What the graph keeps of a state, for one Eventually property.
const (
	unmet  uint8 = 1 << iota // Holds is false
	asked                    // Holds is false and When true
	atRest                   // the state is quiescent
)

// graph keeps the transitions between expanded states, if a liveness check will need them.
type graph struct {
	budget *arena.Budget
	// goals lists the Eventually properties. Each has a byte of marks for each state.
	goals []int
	marks arena.Array[uint8]
	// The successors of state i are edges[starts[i]:starts[i+1]], in the interpreter's order.
	starts, edges arena.Array[uint32]
	size          int
}

func newGraph(p *ir.Program, budget *arena.Budget) graph {
	g := graph{budget: budget}
	for i, property := range p.Properties {
		if property.Kind == ir.Eventually {
			g.goals = append(g.goals, i)
		}
	}
	return g
}

func (g *graph) kept() bool { return len(g.goals) > 0 }

func (g *graph) successors(id uint32) []uint32 {
	return g.edges.All[g.starts.All[id]:g.starts.All[id+1]]
}

func (g *graph) free() {
	g.marks.Free(g.budget)
	g.starts.Free(g.budget)
	g.edges.Free(g.budget)
}

// reserve makes room for what the shares list.
func (g *graph) reserve(shares []*share) error {
	if !g.kept() {
		return nil
	}
	for _, s := range shares {
		s.firstEdge = g.size
		g.size += len(s.twins)
	}
	if int64(g.size) > math.MaxUint32 {
		return ErrMemory
	}
	states := shares[len(shares)-1].end
	if err := g.marks.Grow(g.budget, states*len(g.goals)); err != nil {
		return err
	}
	if err := g.starts.Grow(g.budget, states+1); err != nil {
		return err
	}
	return g.edges.Grow(g.budget, g.size)
}

func (g *graph) record(s *share, v *visited) {
	copy(g.marks.All[s.from*len(g.goals):], s.marks)
	for i, end := range s.ends {
		g.starts.All[s.from+i+1] = uint32(s.firstEdge) + end
	}
	edges := g.edges.All[s.firstEdge:]
	for _, c := range s.fresh {
		edges[c.successor] = v.resolve(s.refs[c.successor])
		s.twins[c.successor] = c.successor
	}
	for i, twin := range s.twins {
		edges[i] = edges[twin]
	}
}
