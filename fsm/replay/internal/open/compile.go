package open

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// compiler merges the variants into one Node. It matches their parts by name, and
// turns the choice of system and of each reading into a variable that is never written.
type compiler struct {
	Config
	*Node
	exprs
	self  int
	err   error
	used  [cubeWords]uint8
	vars  map[string]*variable
	links []string
	rows  []*merged
	known map[string]*merged
	// domains has the value names of each variable and field over all variants.
	domains map[string][]string
}

// merged is a row with the systems that have it.
type merged struct {
	row
	event   *event
	systems values
}

// New compiles the node of any of the systems, under any option of the readings that they leave unchosen.
func New(cfg Config, systems []fsm.System) (*Node, error) {
	if len(systems) == 0 || len(systems) > maxValues {
		return nil, fmt.Errorf("replay needs 1 to %d systems", maxValues)
	}
	all, err := variants(cfg.Node, systems)
	if err != nil {
		return nil, err
	}
	c := &compiler{Config: cfg, Node: &Node{names: []string{string(fsm.NoNode)}}, exprs: exprs{},
		vars: map[string]*variable{}, known: map[string]*merged{}, domains: map[string][]string{}}
	for _, n := range all[0].Nodes {
		c.names = append(c.names, n.Name)
	}
	if c.self = slices.Index(c.names[1:], string(cfg.Node)); c.self < 0 {
		return nil, fsm.Unknown("node", string(cfg.Node), c.names[1:])
	}
	c.sender = c.allocate("the sender", c.names).slot
	if c.err != nil {
		return nil, c.err
	}
	for _, v := range all {
		c.survey(v)
	}
	for _, v := range all {
		c.add(v)
	}
	system := c.choice("the system", len(systems))
	if c.err != nil {
		return nil, c.err
	}
	c.index(system)
	c.prune()
	for _, v := range all {
		if v.choices == nil {
			c.seed(v, system)
		}
	}
	return c.Node, nil
}

func varKey(v ir.Var) string {
	if v.Node < 0 {
		return "shared " + v.Name
	}
	return "variable " + v.Name
}

func fieldKey(f ir.Field) string { return fmt.Sprint("field ", f.Name, " of ", f.Domain.Values) }

func (c *compiler) survey(v *variant) {
	note := func(key string, d *ir.Domain) {
		for _, name := range d.Values {
			if len(c.domains[key]) <= maxValues && !slices.Contains(c.domains[key], name) {
				c.domains[key] = append(c.domains[key], name)
			}
		}
	}
	for _, x := range v.Vars {
		if x.Node == c.self || x.Node < 0 {
			note(varKey(x), x.Domain)
		}
	}
	for _, f := range v.Fields {
		note(fieldKey(f), f.Domain)
	}
}

func (c *compiler) allocate(name string, names []string) *variable {
	v := &variable{name: name, values: names, slot: slot{domain: 1}}
	word := slices.IndexFunc(c.used[:], func(n uint8) bool { return int(n)+len(names) <= maxValues })
	switch {
	case len(names) > maxValues:
		c.err = fmt.Errorf("replay follows at most %d values, and %s has more", maxValues, name)
	case word < 0:
		c.err = fmt.Errorf("replay follows at most %d values in all the variables and fields of a node", cubeWords*maxValues)
	default:
		v.slot = slot{uint8(word), c.used[word], below(len(names))}
		c.used[word] += uint8(len(names))
	}
	return v
}

func (c *compiler) named(key, name string) *variable {
	if c.vars[key] == nil {
		c.vars[key] = c.allocate(name, c.domains[key])
	}
	return c.vars[key]
}

func (c *compiler) choice(name string, options int) *variable {
	key := "choice " + name
	c.domains[key] = make([]string, options)
	v := c.named(key, name)
	c.stored.put(v.slot, anything)
	return v
}

// add merges in the rows of a variant: the node's own, what the environment does to it, and what others send it.
func (c *compiler) add(v *variant) {
	t := newTranslator(c, v)
	for i := range v.Rows {
		r := &v.Rows[i]
		t.notePeers(r.Effects)
		if !v.contributes(r) || r.Node != c.self && !v.Nodes[r.Node].Environment {
			continue
		}
		m := t.row(r)
		if m.machine == nil && len(m.effects) == 0 {
			continue
		}
		key := fmt.Sprintf("%p %p %p %d %v %t %s", m.event, m.machine, m.guard, m.to, m.depth, r.Otherwise, effectsKey(m.effects))
		if c.known[key] == nil {
			c.known[key] = m
			c.rows = append(c.rows, m)
		}
		c.known[key].systems |= only(v.system)
	}
}

func effectsKey(effects []effect) (key string) {
	for _, e := range effects {
		key += fmt.Sprintf("(%d %v %p %p %v %s)", e.op, e.slot, e.event, e.x, e.args, effectsKey(e.then))
	}
	return key
}

func (c *compiler) index(system *variable) {
	for _, m := range c.rows {
		if m.systems != system.domain {
			m.guard = c.make(expr{op: ir.OpAnd, args: []*expr{c.in(c.variable(system.slot), m.systems), m.guard}})
		}
		if m.machine != nil {
			m.from = m.where(func(state int) bool { return m.depth[state] >= 0 })
			m.guard = c.inStates(&m.row, m.from)
		}
		m.acts = m.to != 0
		eachEffect(m.effects, func(e *effect) {
			m.acts = m.acts || e.op != ir.When && (e.op != ir.Send || !slices.Contains(c.Optional, e.event.name))
		})
		if m.event == nil {
			c.spontaneous = append(c.spontaneous, &m.row)
		} else {
			m.event.rows = append(m.event.rows, &m.row)
		}
	}
	for _, e := range c.events {
		for _, r := range e.rows {
			for _, q := range e.rows {
				deeper := r.from & q.where(func(state int) bool { return q.depth[state] > r.depth[state] })
				if q.machine == r.machine && q.source.Otherwise == r.source.Otherwise && deeper != 0 {
					r.hiders = append(r.hiders, c.inStates(q, deeper))
				}
			}
		}
	}
}

func (r *row) where(holds func(state int) bool) (states values) {
	for state := range r.machine.domain.all() {
		if holds(state) {
			states |= only(state)
		}
	}
	return states
}

// inStates holds where the row's guard does and its machine is in one of the states.
func (c *compiler) inStates(r *row, states values) *expr {
	return c.make(expr{op: ir.OpAnd, args: []*expr{c.in(c.variable(r.machine.slot), states), r.guard}})
}

// prune stops following the variables that bear on nothing that the node can be seen to do.
func (c *compiler) prune() {
	live := c.control
	for _, t := range c.Timers {
		live.put(t.slot, anything)
	}
	matters := func(e *effect, arg int) bool {
		f := e.event.fields[arg]
		if e.op == ir.Raise {
			return live.get(f.slot) != 0
		}
		return c.Shows == nil || c.Shows(e.event.name, f.name)
	}
	for grown := true; grown; {
		before := live
		for _, m := range c.rows {
			m.guard.reads(&live)
			eachEffect(m.effects, func(e *effect) {
				if e.x != nil && (e.op != ir.Assign || live.get(e.slot) != 0) {
					e.x.reads(&live)
				}
				for i, a := range e.args {
					if matters(e, i) {
						a.reads(&live)
					}
				}
			})
		}
		grown = live != before
	}
	c.stored.keep(&live)
	for _, m := range c.rows {
		eachEffect(m.effects, func(e *effect) {
			if e.op == ir.Assign && live.get(e.slot) == 0 {
				e.x = c.constant(e.slot.domain)
			}
			for i := range e.args {
				if !matters(e, i) {
					e.args[i] = c.constant(e.event.fields[i].domain)
				}
			}
		})
	}
}

// seed adds the start state of a system, with the plain variables unknown unless they are fixed.
func (c *compiler) seed(v *variant, system *variable) {
	start := c.stored
	start.put(system.slot, only(v.system))
	for _, t := range c.Timers {
		start.put(t.slot, no)
	}
	for _, x := range v.Vars {
		own := c.vars[varKey(x)]
		if own != nil && (x.Node == c.self || x.Node < 0) && (x.Kind != ir.PlainVar || c.FromStart || slices.Contains(c.Fixed, x.Name)) {
			start.put(own.slot, only(slices.Index(own.values, x.Domain.Values[x.Init])))
		}
	}
	start.keep(&c.stored)
	c.start.states = append(c.start.states, state{cube: start})
}

func (c *compiler) link(peer int, message string) Links {
	name := c.names[peer]
	if c.Link != nil {
		name = c.Link(fsm.NodeID(name), message)
	}
	if name == "" {
		return 0
	}
	if !slices.Contains(c.links, name) {
		c.links = append(c.links, name)
	}
	if len(c.links) > maxLinks {
		c.err = errors.New("the node has too many links for replay")
	}
	return 1 << slices.Index(c.links, name)
}
