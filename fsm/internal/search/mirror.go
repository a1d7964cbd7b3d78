package search

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// mirror is the map of states that a program's swaps stand for. It is its own inverse.
// It says nothing yet of how the program behaves: twin.go checks that as the search goes.
type mirror struct {
	p *ir.Program
	// Each slice has the partner of a node, a variable and so on, which may be itself.
	nodes, vars, timers, links, rows []int
	values                           map[*ir.Domain][]int
}

func identity(n int) []int {
	ids := make([]int, n)
	for i := range ids {
		ids[i] = i
	}
	return ids
}

// newMirror returns nil if there is no swap, if something has no like partner, or if the start is not its own image.
func newMirror(p *ir.Program, start *ir.State) *mirror {
	if len(p.Symmetry) == 0 {
		return nil
	}
	m := &mirror{p: p, nodes: identity(len(p.Nodes)), rows: identity(len(p.Rows)), values: map[*ir.Domain][]int{}}
	for _, s := range p.Symmetry {
		if s.Domain == nil {
			m.rows[s.A], m.rows[s.B] = s.B, s.A
			continue
		}
		if m.values[s.Domain] == nil {
			m.values[s.Domain] = identity(len(s.Domain.Values))
		}
		m.values[s.Domain][s.A], m.values[s.Domain][s.B] = s.B, s.A
		if s.Domain.Nodes {
			m.nodes[s.A-1], m.nodes[s.B-1] = s.B-1, s.A-1
		}
	}
	if !m.pairVars() || !m.pairTimers() || !m.pairLinks() || m.movesEnvironment() || !equal(m.state(start), start) {
		return nil
	}
	return m
}

func (m *mirror) pairVars() bool {
	m.vars = identity(len(m.p.Vars))
	for i, v := range m.p.Vars {
		if v.Node >= 0 && m.nodes[v.Node] != v.Node {
			m.vars[i] = slices.IndexFunc(m.p.Vars, func(u ir.Var) bool {
				return u.Node == m.nodes[v.Node] && u.Name == v.Name && u.Kind == v.Kind &&
					len(u.Domain.Values) == len(v.Domain.Values) && slices.Equal(m.values[u.Domain], m.values[v.Domain])
			})
		}
	}
	for i, partner := range m.vars {
		if partner < 0 || m.vars[partner] != i {
			return false
		}
	}
	return true
}

func (m *mirror) pairTimers() bool {
	for _, t := range m.p.Timers {
		t.Node, t.Var = m.nodes[t.Node], m.vars[t.Var]
		m.timers = append(m.timers, slices.Index(m.p.Timers, t))
	}
	return !slices.Contains(m.timers, -1)
}

func (m *mirror) pairLinks() bool {
	for _, l := range m.p.Links {
		l.From, l.To = m.nodes[l.From], m.nodes[l.To]
		partner := m.p.Nodes[l.From].Out[l.To]
		if partner < 0 {
			return false
		}
		if l.While = m.p.Links[partner].While; l != m.p.Links[partner] {
			return false
		}
		m.links = append(m.links, partner)
	}
	return true
}

// movesEnvironment rules out a swap of environments, whose rows are paired one by one.
func (m *mirror) movesEnvironment() bool {
	for n, partner := range m.nodes {
		if partner != n && m.p.Nodes[n].Environment {
			return true
		}
	}
	return false
}

func (m *mirror) value(d *ir.Domain, v ir.Value) ir.Value {
	if swapped := m.values[d]; swapped != nil {
		return ir.Value(swapped[v])
	}
	return v
}

func (m *mirror) msg(msg ir.Msg) ir.Msg {
	msg.Args = slices.Clone(msg.Args)
	for i, f := range m.p.Events[msg.Event].Fields {
		msg.Args[i] = m.value(m.p.Fields[f].Domain, msg.Args[i])
	}
	return msg
}

func (m *mirror) state(s *ir.State) *ir.State {
	image := &ir.State{Vars: make([]ir.Value, len(s.Vars)), Links: make([][]ir.Msg, len(s.Links))}
	for v, value := range s.Vars {
		image.Vars[m.vars[v]] = m.value(m.p.Vars[v].Domain, value)
	}
	for link, msgs := range s.Links {
		for _, msg := range msgs {
			image.Links[m.links[link]] = append(image.Links[m.links[link]], m.msg(msg))
		}
	}
	return image
}

func (m *mirror) cue(c cue) cue {
	c.index = [...][]int{delivery: m.nodes, expiry: m.timers, nodeRows: m.nodes, oneRow: m.rows}[c.kind][c.index]
	return c
}

// slot returns the partner of a slot. A nil mirror leaves each in its place.
func (m *mirror) slot(slot int) int {
	if m == nil {
		return slot
	}
	switch s := slotsOf(m.p); {
	case slot >= s.part(0):
		return s.part(m.nodes[slot-s.part(0)])
	case slot >= s.queue(0):
		return s.queue(m.links[slot-s.queue(0)])
	case slot >= s.flag(0):
		return s.flag(m.links[slot-s.flag(0)])
	default:
		return m.vars[slot]
	}
}
