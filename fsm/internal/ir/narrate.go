package ir

import (
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/trace"
)

// Path is a run from the start state.
type Path struct {
	Transitions []Transition
	// Loop, if not zero, is the number (from 1) of the first transition that repeats for ever.
	Loop int
}

// Narrate puts a path into names and words.
func (p *Program) Narrate(path Path) *trace.Trace {
	s := p.Initial()
	tr := &trace.Trace{Loop: path.Loop, Start: p.Snapshot(s)}
	flying := make(inFlight, len(p.Links))
	for i := range path.Transitions {
		t := &path.Transitions[i]
		steps := p.steps(s, t)
		flying.follow(t, steps)
		for _, step := range steps {
			step.Number = i + 1
			tr.Steps = append(tr.Steps, step)
		}
		if t.Next != nil {
			s = t.Next
		}
	}
	tr.End = p.Snapshot(s)
	return tr
}

// inFlight has, for each link, the messages on it as the steps that sent them tell of them.
type inFlight [][]*trace.Message

// follow keeps up with a transition, and marks the messages that a link drops by being down.
func (f inFlight) follow(t *Transition, steps []trace.Step) {
	switch l := t.Index; {
	case (t.Cause == Delivery || t.Cause == Loss) && len(f[l]) > 0:
		f[l] = f[l][1:]
	case t.Cause == Duplicate:
		f[l] = append(f[l], &trace.Message{})
	case t.Cause == Reorder && len(f[l]) > 1:
		f[l][0], f[l][1] = f[l][1], f[l][0]
	}
	for i, firing := range t.Firings {
		for j, packet := range firing.Sent {
			f[packet.Link] = append(f[packet.Link], &steps[i].Sent[j])
		}
	}
	for link, messages := range f {
		if t.Next != nil && len(t.Next.Links[link]) == 0 {
			for _, m := range messages {
				m.Dropped = true
			}
			f[link] = nil
		}
	}
}

// Snapshot describes each node in s.
func (p *Program) Snapshot(s *State) []trace.Node {
	nodes, plain := make([]trace.Node, len(p.Nodes)), make([]int, len(p.Nodes))
	for i := range p.Vars {
		if v := &p.Vars[i]; v.Node >= 0 && v.Kind == PlainVar {
			plain[v.Node]++
		}
	}
	for i, n := range p.Nodes {
		nodes[i] = trace.Node{Name: n.Name, Environment: n.Environment, Vars: slices.Grow([]trace.Value(nil), plain[i])}
	}
	for i, v := range p.Vars {
		if v.Node < 0 {
			continue
		}
		n, value := &nodes[v.Node], p.valueOf(v.Name, v.Domain, s.Vars[i])
		switch {
		case v.Kind == StateVar:
			n.States = append(n.States, value)
		case v.Kind == PlainVar:
			n.Vars = append(n.Vars, value)
		case s.Vars[i] != 0:
			n.Timers = append(n.Timers, v.Name)
		}
	}
	return nodes
}

func (*Program) valueOf(name string, d *Domain, v Value) trace.Value {
	return trace.Value{Name: name, Value: d.Values[v], Default: v == 0}
}

// Describe names a message on a link.
func (p *Program) Describe(m Msg, link int) trace.Message {
	l := p.Links[link]
	return trace.Message{Name: p.Events[m.Event].Name, From: p.Nodes[l.From].Name, To: p.Nodes[l.To].Name, Fields: p.arguments(m)}
}

func (p *Program) arguments(m Msg) []trace.Value {
	var values []trace.Value
	for i, f := range p.Events[m.Event].Fields {
		values = append(values, p.valueOf(p.Fields[f].Name, p.Fields[f].Domain, m.Args[i]))
	}
	return values
}

var linkFaultWords = map[Cause]struct {
	kind trace.Kind
	verb string
}{Loss: {trace.Loss, " is lost"}, Duplicate: {trace.Duplicate, " is duplicated"}, Reorder: {trace.Reorder, " is overtaken"}}

func (p *Program) steps(s *State, t *Transition) []trace.Step {
	if words, ok := linkFaultWords[t.Cause]; ok {
		m := p.Describe(s.Links[t.Index][0], t.Index)
		return []trace.Step{{Kind: words.kind, Node: m.To, Event: m.Name, Received: &m,
			Text: m.Name + " from " + m.From + " to " + m.To + words.verb}}
	}
	steps := make([]trace.Step, len(t.Firings))
	for i := range t.Firings {
		steps[i] = p.step(&t.Firings[i])
	}
	if t.Cause == Delivery {
		m := p.Describe(t.Firings[0].In.Msg, t.Index)
		steps[0].Received = &m
	}
	return steps
}

func (p *Program) step(f *Firing) trace.Step {
	step := trace.Step{Kind: trace.Spontaneous, Node: p.Nodes[f.In.Node].Name, Environment: p.Nodes[f.In.Node].Environment}
	if f.In.Event >= 0 {
		e := p.Events[f.In.Event]
		step.Event = e.Name
		step.Kind = [...]trace.Kind{MessageEvent: trace.Receive, SignalEvent: trace.Signal, TimerEvent: trace.Expiry}[e.Kind]
	}
	m := p.Machines[p.MachineOf(f)]
	states := p.Vars[m.Var].Domain.Values
	step.Table, step.From, step.To = m.Table, states[f.Before[m.Var]], states[f.After[m.Var]]
	if f.Row < 0 {
		step.Gap, step.Text = true, "no row takes "+step.Event+" in "+step.From+"; it is discarded"
		return step
	}
	r := &p.Rows[f.Row]
	step.Row, step.Text, step.Assumption = r.ID, r.Text, r.Assumption
	step.Clause = strings.Join(r.Clauses, "; ")
	if step.Text == "" {
		step.Text = r.ID
	}
	for _, packet := range f.Sent {
		step.Sent = append(step.Sent, p.Describe(packet.Msg, packet.Link))
	}
	for i := range p.Vars {
		if v := &p.Vars[i]; f.Before[i] != f.After[i] && v.Kind != StateVar {
			c := trace.Change{Name: v.Name, Old: v.Domain.Values[f.Before[i]], New: v.Domain.Values[f.After[i]], Timer: v.Kind == TimerVar,
				Reset: f.After[i] == 0}
			if v.Node >= 0 {
				c.Node = p.Nodes[v.Node].Name
			}
			step.Changes = append(step.Changes, c)
		}
	}
	return step
}

// MachineOf returns the machine that took f's row. For a gap it is GapMachine.
func (p *Program) MachineOf(f *Firing) int {
	if f.Row >= 0 {
		return p.Rows[f.Row].Machine
	}
	return p.GapMachine(f.In.Node, f.In.Event)
}

// GapMachine returns the machine that is blamed when a node has no row for an
// event: the first that takes the event in some state, or else the node's first.
func (p *Program) GapMachine(node, event int) int {
	for _, r := range p.Nodes[node].Rows[event] {
		if p.Rows[r].Probe == "" {
			return p.Rows[r].Machine
		}
	}
	return p.Nodes[node].Machines[0]
}
