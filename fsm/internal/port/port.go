// Package port shows one node of a program as it looks from outside: what reaches it and what it sends.
package port

import (
	"maps"
	"slices"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

// Kind says how an input reaches the node.
type Kind string

// The kinds of input.
const (
	Deliver Kind = "deliver"
	Expire  Kind = "expire"
	// Signal is a signal from the environment, or a prompt, by its ID, to take a row that needs no event.
	Signal Kind = "signal"
	// Set is a write by another node to variables that this one reads.
	Set Kind = "set"
)

// Input is one thing that reaches the node.
type Input struct {
	Kind   Kind              `json:"kind"`
	Name   string            `json:"name,omitempty"`
	From   string            `json:"from,omitempty"`
	Fields map[string]string `json:"fields,omitempty"`
}

// Output is a message that the node sends.
type Output struct {
	Name   string            `json:"name"`
	To     string            `json:"to"`
	Fields map[string]string `json:"fields,omitempty"`
}

// Port is one node of a program.
type Port struct {
	*ir.Program
	Node int
	// reads marks the variables that the node's rows read.
	reads []bool
}

// New returns the port of a node.
func New(p *ir.Program, node int) *Port {
	port := &Port{p, node, make([]bool, len(p.Vars))}
	for _, r := range p.Rows {
		if r.Node == node {
			port.noteReads(r.Effects, r.Guard)
		}
	}
	return port
}

func (p *Port) noteReads(effects []ir.Effect, exprs ...*ir.Expr) {
	for _, e := range effects {
		p.noteReads(e.Then, append(slices.Clone(e.Args), e.X)...)
	}
	for _, x := range exprs {
		if x == nil {
			continue
		}
		if x.Op == ir.OpVar {
			p.reads[x.N] = true
		}
		p.noteReads(nil, x.Args...)
	}
}

// Values names the node's states, variables and timers in s, and the shared variables that it reads.
func (p *Port) Values(s *ir.State) map[string]string {
	values := map[string]string{}
	for i, v := range p.Vars {
		if v.Node == p.Node || p.reads[i] {
			values[v.Name] = v.Domain.Values[s.Vars[i]]
		}
	}
	return values
}

// Own reports whether a cause is the node's own: one of its timers, or one of its rows that need no event.
func (p *Port) Own(cause ir.Cause, index int) bool {
	return cause == ir.Expiry && p.Timers[index].Node == p.Node || cause == ir.Spontaneous && p.Rows[index].Node == p.Node
}

// Prompt is the input for a cause that is the node's own.
func (p *Port) Prompt(cause ir.Cause, index int) Input {
	if cause == ir.Expiry {
		return Input{Kind: Expire, Name: p.Events[p.Timers[index].Event].Name}
	}
	return Input{Kind: Signal, Name: p.Rows[index].ID}
}

// Inputs lists what reaches the node in t, in order.
func (p *Port) Inputs(t *ir.Transition) []Input {
	var inputs []Input
	if p.Own(t.Cause, t.Index) {
		inputs = append(inputs, p.Prompt(t.Cause, t.Index))
	} else if t.Cause == ir.Delivery && p.Links[t.Index].To == p.Node {
		in := t.Firings[0].In
		inputs = append(inputs, Input{Deliver, p.Events[in.Event].Name, p.Nodes[in.Sender].Name, p.fields(in.Msg)})
	}
	for _, f := range t.Firings {
		if f.In.Node == p.Node {
			continue
		}
		if written := p.written(&f); len(written) > 0 {
			inputs = append(inputs, Input{Kind: Set, Fields: written})
		}
		for _, in := range f.Raised {
			if e := p.Events[in.Event]; in.Node == p.Node && e.Kind == ir.TimerEvent {
				inputs = append(inputs, Input{Kind: Expire, Name: e.Name})
			} else if in.Node == p.Node {
				inputs = append(inputs, Input{Kind: Signal, Name: e.Name, Fields: p.fields(in.Msg)})
			}
		}
	}
	return inputs
}

func (p *Port) written(f *ir.Firing) map[string]string {
	values := map[string]string{}
	for i, v := range p.Vars {
		if p.reads[i] && v.Kind == ir.PlainVar && f.Before[i] != f.After[i] {
			values[v.Name] = v.Domain.Values[f.After[i]]
		}
	}
	return values
}

// Outputs lists what the node sends in t, in order.
func (p *Port) Outputs(t *ir.Transition) []Output {
	outputs := []Output{}
	for _, f := range t.Firings {
		for _, m := range f.Sent {
			if l := p.Links[m.Link]; l.From == p.Node {
				outputs = append(outputs, Output{p.Events[m.Event].Name, p.Nodes[l.To].Name, p.fields(m.Msg)})
			}
		}
	}
	return outputs
}

// Taken lists the node's rows that t takes, and reports whether an event found none.
func (p *Port) Taken(t *ir.Transition) (rows []*ir.Row, gap bool) {
	for _, f := range t.Firings {
		if f.In.Node == p.Node && f.Row < 0 {
			gap = true
		} else if f.In.Node == p.Node {
			rows = append(rows, &p.Rows[f.Row])
		}
	}
	return rows, gap
}

func (p *Port) fields(m ir.Msg) map[string]string {
	values := map[string]string{}
	for i, f := range p.Events[m.Event].Fields {
		values[p.Fields[f].Name] = p.Fields[f].Domain.Values[m.Args[i]]
	}
	return values
}

// Equal reports whether two inputs are the same.
func (in Input) Equal(other Input) bool {
	return in.Kind == other.Kind && in.Name == other.Name && in.From == other.From && maps.Equal(in.Fields, other.Fields)
}

// Sources lists the clauses of rows, each once; a row that has none gives its assumption.
func Sources(rows []*ir.Row) []string {
	var sources []string
	for _, r := range rows {
		own := r.Clauses
		if len(own) == 0 {
			own = []string{"assumed: " + strings.TrimSuffix(r.Assumption, ".")}
		}
		for _, s := range own {
			if !slices.Contains(sources, s) {
				sources = append(sources, s)
			}
		}
	}
	return sources
}
