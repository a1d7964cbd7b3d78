package open

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Set is the states that a node may be in. It is immutable.
type Set struct {
	states []state
	// opening marks the set before the first observation, which may come in the middle of a row's messages.
	opening bool
}

// state is a cube in which each machine that is kept apart has one state, with the messages
// that the node has sent and that are still to be seen.
type state struct {
	cube
	owes *debt
}

// debt is a list of messages, with the timers that started as they were sent. Equal debts are one pointer.
type debt struct {
	key     string
	sent    []output
	started Timers
}

// outputs makes each debt once. There are few, as they come from the tables and not from the trace.
type outputs map[string]*debt

func (o *outputs) debt(sent []output, started Timers) *debt {
	if len(sent) == 0 {
		return nil
	}
	key := binary.AppendUvarint(make([]byte, 0, 128), uint64(started))
	for _, m := range sent {
		key = appendEvent(key, m.event, m.to, m.args)
	}
	if d := (*o)[string(key)]; d != nil {
		return d
	}
	if *o == nil {
		*o = outputs{}
	}
	d := &debt{string(key), sent, started}
	(*o)[d.key] = d
	return d
}

func (d *debt) order() string {
	if d == nil {
		return ""
	}
	return d.key
}

// gatherer collects states. It joins those that agree on those machines and on
// debts, which forgets how the other variables go together and keeps sets small.
type gatherer struct {
	control *cube
	index   map[state]int
	states  []state
	// grown lists the states that are new or larger since they were last taken from it.
	grown  []int
	queued []bool
}

func (n *Node) gatherer() *gatherer { return &gatherer{control: &n.control, index: map[state]int{}} }

func (g *gatherer) add(s state) {
	key := s
	key.keep(g.control)
	i, ok := g.index[key]
	switch {
	case !ok:
		i = len(g.states)
		g.index[key] = i
		g.states, g.queued = append(g.states, s), append(g.queued, false)
	case g.states[i].covers(&s.cube):
		return
	default:
		g.states[i].join(&s.cube)
	}
	if !g.queued[i] {
		g.queued[i], g.grown = true, append(g.grown, i)
	}
}

func (g *gatherer) sorted() []state {
	slices.SortFunc(g.states, func(a, b state) int {
		return cmp.Or(slices.Compare(a.cube[:], b.cube[:]), cmp.Compare(a.owes.order(), b.owes.order()))
	})
	return slices.Clone(g.states)
}

// close adds every state that hidden steps lead to. A node that owes a message takes none.
func (n *Node) close(states []state, x Context) *gatherer {
	g := n.gatherer()
	for _, s := range states {
		g.add(s)
	}
	f := firer{Node: n, observed: x.Observed, quiet: true, done: func(p *path) { g.add(state{cube: p.cube}) }}
	for len(g.grown) > 0 {
		i := g.grown[0]
		g.grown, g.queued[i] = g.grown[1:], false
		if s := g.states[i]; s.owes == nil {
			f.hidden(&s.cube, x)
		}
	}
	return g
}

// Start returns the start states.
func (n *Node) Start() *Set { return &n.start }

// Anywhere returns the states that any inputs lead to from the start.
func (n *Node) Anywhere() *Set {
	if n.anywhere == nil {
		n.anywhere = &Set{states: n.close(n.start.states, Context{}).sorted(), opening: true}
	}
	return n.anywhere
}
