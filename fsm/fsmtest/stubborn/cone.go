package stubborn

import (
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// undisturbed returns the first link whose next step is independent of all that can come before it, or -1.
func undisturbed(p *ir.Program, s *ir.State) int {
	for link, queue := range s.Links {
		if len(queue) == 0 {
			continue
		}
		own, rest := newCone(p, s, link), newCone(p, s, link)
		for own.grew {
			own.step()
		}
		for rest.grew && !rest.meets(own) {
			rest.others()
		}
		if !rest.meets(own) {
			return link
		}
	}
	return -1
}

// cone is what some steps may do, from a state in which the first message on one link is held back.
// A variable counts as a constant until a step may change it. While a message is in flight no slow timer expires.
type cone struct {
	p    *ir.Program
	s    *ir.State
	held int
	// reads and writes are by variable. The rest are by link: it is tested, sent on, or taken from.
	reads, writes, tests, sends, takes []bool
	// inputs may come, with any arguments.
	inputs []ir.Input
	grew   bool
	// peeking keeps what is read from being noted.
	peeking bool
}

func newCone(p *ir.Program, s *ir.State, held int) *cone {
	vars, links := len(p.Vars), len(p.Links)
	return &cone{p: p, s: s, held: held, grew: true, reads: make([]bool, vars), writes: make([]bool, vars),
		tests: make([]bool, links), sends: make([]bool, links), takes: make([]bool, links)}
}

func (c *cone) meets(d *cone) bool {
	both := func(a, b []bool) bool {
		for i := range a {
			if a[i] && b[i] {
				return true
			}
		}
		return false
	}
	disturbs := func(c, d *cone) bool {
		return both(c.writes, d.reads) || both(c.sends, d.tests) || both(c.takes, d.tests)
	}
	return disturbs(c, d) || disturbs(d, c) || both(c.sends, d.sends)
}

// step goes once through the delivery of the held message, and the signals that it may raise.
func (c *cone) step() {
	c.grew = false
	c.deliver(c.held, c.s.Links[c.held][0])
	for _, in := range c.inputs {
		if in.Sender < 0 {
			c.react(&in)
		}
	}
}

// others goes once through everything else.
func (c *cone) others() {
	c.grew = false
	for link, queue := range c.s.Links {
		for _, m := range queue {
			if link != c.held {
				c.deliver(link, m)
			}
		}
	}
	for _, t := range c.p.Timers {
		if t.Pace == ir.Racing && (c.writes[t.Var] || c.s.Vars[t.Var] != 0) {
			c.write(t.Var, 0)
			c.expect(t.Node, t.Event, -1)
		}
	}
	for _, node := range c.p.Nodes {
		for _, row := range node.Spontaneous {
			// A row that cannot apply does not depend on what keeps it from applying.
			c.peeking = true
			possible := c.applies(row, nil)
			if c.peeking = false; possible {
				c.take(row, nil)
			}
		}
	}
	for i := 0; i < len(c.inputs); i++ {
		if in := c.inputs[i]; in.Sender < 0 {
			c.react(&in)
		} else {
			c.deliver(c.p.Nodes[in.Sender].Out[in.Node], in.Msg)
		}
	}
}

// deliver takes in a message's arrival, and the faults that its link may have instead.
func (c *cone) deliver(link int, m ir.Msg) {
	l := &c.p.Links[link]
	c.takes[link] = true
	c.up(link)
	fault := func(allowed bool, budget int, reshapes bool) {
		if allowed && c.s.Vars[budget] > 0 {
			c.write(budget, unknown)
			c.sends[link] = c.sends[link] || reshapes
		}
	}
	fault(l.Lossy, c.p.Losses, false)
	fault(l.Duplicating, c.p.Duplicates, true)
	fault(l.Reordering, c.p.Reorders, true)
	c.react(&ir.Input{Msg: m, Node: l.To, Sender: l.From})
}

func (c *cone) up(link int) bool {
	while := c.p.Links[link].While
	return while == nil || c.eval(while, nil) != 0
}

func (c *cone) expect(node, event, sender int) {
	if !slices.ContainsFunc(c.inputs, func(in ir.Input) bool { return in.Node == node && in.Event == event && in.Sender == sender }) {
		c.inputs, c.grew = append(c.inputs, ir.Input{Msg: ir.Msg{Event: event}, Node: node, Sender: sender}), true
	}
}

func (c *cone) react(in *ir.Input) {
	for _, row := range c.p.Nodes[in.Node].Rows[in.Event] {
		c.take(row, in)
	}
}

func (c *cone) applies(row int, in *ir.Input) bool {
	r := &c.p.Rows[row]
	if r.Probe != "" {
		return false
	}
	state := c.read(c.p.Machines[r.Machine].Var)
	return (state == unknown || r.Depth[state] >= 0) && c.eval(r.Guard, in) != 0
}

func (c *cone) take(row int, in *ir.Input) {
	if r := &c.p.Rows[row]; c.applies(row, in) {
		if c.run(r.Effects, in); r.To >= 0 {
			c.write(c.p.Machines[r.Machine].Var, r.To)
		}
	}
}

func (c *cone) run(effects []ir.Effect, in *ir.Input) {
	for i := range effects {
		e := &effects[i]
		for _, arg := range e.Args {
			c.eval(arg, in)
		}
		switch e.Op {
		case ir.Assign:
			c.write(e.N, c.eval(e.X, in))
		case ir.Start:
			c.write(c.p.Timers[e.N].Var, 1)
		case ir.When:
			if c.eval(e.X, in) != 0 {
				c.run(e.Then, in)
			}
		case ir.Raise:
			c.expect(e.Node, e.N, -1)
		case ir.Send:
			c.send(e, c.eval(e.X, in))
		}
	}
}

func (c *cone) send(e *ir.Effect, address int) {
	for to, link := range c.p.Nodes[e.Node].Out {
		if link >= 0 && (address == unknown || address == to+1) && c.up(link) {
			if c.sends[link] = true; link != c.held {
				c.expect(to, e.N, e.Node)
			}
		}
	}
}
