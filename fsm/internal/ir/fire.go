package ir

import (
	"fmt"
	"slices"
)

// outcome is what one row did.
type outcome struct {
	Firing
	state *State
	fault string
}

func (m Msg) equal(o Msg) bool { return m.Event == o.Event && slices.Equal(m.Args, o.Args) }

func (o *outcome) same(q *outcome) bool {
	return o.fault == q.fault && slices.Equal(o.After, q.After) &&
		slices.EqualFunc(o.Sent, q.Sent, func(a, b Packet) bool { return a.Link == b.Link && a.equal(b.Msg) }) &&
		slices.EqualFunc(o.Raised, q.Raised, func(a, b Input) bool { return a.Node == b.Node && a.equal(b.Msg) })
}

func (p *Program) fire(s *State, row int, in Input) outcome {
	r := &p.Rows[row]
	o := outcome{Firing: Firing{Row: row, In: in, Before: s.Vars}, state: &State{Vars: slices.Clone(s.Vars), Links: s.Links}}
	if err := p.run(r.Effects, &o); err != nil {
		o.fault = fmt.Sprintf("row %s at %s %v", r.ID, p.Nodes[r.Node].Name, err)
	} else if r.To >= 0 {
		o.state.Vars[p.Machines[r.Machine].Var] = Value(r.To)
	}
	o.After = o.state.Vars
	return o
}

// Initialise runs assignments and timer starts on the start state. Only the builder calls it.
func (p *Program) Initialise(effects []Effect) error {
	o := outcome{state: p.Initial()}
	err := p.run(effects, &o)
	for i, v := range o.state.Vars {
		p.Vars[i].Init = v
	}
	return err
}

func (p *Program) run(effects []Effect, o *outcome) error {
	for i := range effects {
		if err := p.apply(&effects[i], o); err != nil {
			return err
		}
	}
	return nil
}

func (p *Program) apply(e *Effect, o *outcome) (err error) {
	s := o.state
	switch e.Op {
	case Assign:
		s.Vars[e.N], err = p.bounded(e.X, o, p.Vars[e.N].Name, p.Vars[e.N].Domain)
	case Start:
		s.Vars[p.Timers[e.N].Var] = 1
		o.Started = append(o.Started, e.N)
	case When:
		if p.Holds(e.X, s, &o.In) {
			err = p.run(e.Then, o)
		}
	case Raise, Send:
		m := Msg{Event: e.N, Args: make([]Value, len(e.Args))}
		for i, f := range p.Events[e.N].Fields {
			if m.Args[i], err = p.bounded(e.Args[i], o, p.Fields[f].Name, p.Fields[f].Domain); err != nil {
				return err
			}
		}
		if e.Op == Raise {
			o.Raised = append(o.Raised, Input{m, e.Node, -1})
			return nil
		}
		to := p.Eval(e.X, s, &o.In) - 1
		if to < 0 || to >= len(p.Nodes) || p.Nodes[e.Node].Out[to] < 0 {
			return fmt.Errorf("sends %s to no node of the system", p.Events[e.N].Name)
		}
		l := p.Nodes[e.Node].Out[to]
		if len(o.Sent) == 0 {
			s.Links = slices.Clone(s.Links) // shared until now
		}
		s.Links[l] = append(slices.Clip(s.Links[l]), m)
		o.Sent = append(o.Sent, Packet{m, l})
	}
	return err
}

func (p *Program) bounded(x *Expr, o *outcome, name string, d *Domain) (Value, error) {
	v := p.Eval(x, o.state, &o.In)
	if v < 0 || v >= len(d.Values) {
		return 0, fmt.Errorf("takes %s out of its range", name)
	}
	return Value(v), nil
}
