package fsmtest

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
	"github.com/gmmcheck/gmmcheck/fsm/internal/port"
	"github.com/gmmcheck/gmmcheck/fsm/internal/walk"
)

// Values maps the names of fields or variables to their values, both as the tables print them.
// A Boolean is "no" or "yes".
type Values = map[string]string

// Message is a message to or from the code under test.
type Message struct {
	Name string
	// Peer is the node at the other end. In a message that the code sends, "" is not compared.
	Peer string
	// Fields has every field of a message that is delivered. In one that the
	// code sends, a field that is left out is not compared.
	Fields Values
}

// Adapter connects an implementation of one node to [RequireConforms].
// Each method returns what the code sends before it is idle again.
type Adapter interface {
	// Deliver hands the code a message.
	Deliver(m Message) []Message
	// Expire has a timer expire now. It must do nothing if the code is not running that timer.
	Expire(timer string) []Message
	// Signal reports an event of the environment, such as a switch being pressed. If the name
	// is the ID of a row that needs no event, it asks the code to take that step if it would.
	Signal(name string, fields Values) []Message
	// Set reports that the environment or another node has changed a variable that the node reads.
	Set(variable, value string)
}

// conformEvents bounds the events of the whole system in one run.
const conformEvents = 150

// RequireConforms runs an implementation in the place of a node, among the system's other nodes, and
// stops the test if it sends what the node's tables do not permit. It prints the run, shrunk, with the clauses.
//
// start returns fresh code for each run. It is given the node's start values: each table's state under
// the table's name, each variable, and each timer as "running" or "stopped".
//
// The code may take any row that applies, and may follow any one option of a reading that the system
// leaves open. A run ends where the tables have no row. The result counts the node's rows that were tried.
func RequireConforms(t TestingT, s fsm.System, node fsm.NodeID, start func(Values) Adapter) Coverage {
	t.Helper()
	s.Properties = nil
	var plainest *trial
	queue, tried := []Values{s.Choices}, map[string]bool{}
	for ; len(queue) > 0; queue = queue[1:] {
		s.Choices = queue[0]
		coverage, failed, err := conform(s, node, start)
		if stopOn(t, err) {
			return nil
		}
		if failed == nil {
			if plainest != nil {
				t.Logf("%s conforms under the readings %v", node, s.Choices)
			}
			return coverage
		}
		// Of the failures, the one that rests on the fewest readings is the likeliest to be the code's fault.
		if plainest == nil || len(failed.consulted) < len(plainest.consulted) {
			plainest = failed
		}
		for _, choices := range otherChoices(s, failed.consulted) {
			if key := fmt.Sprint(choices); !tried[key] {
				tried[key], queue = true, append(queue, choices)
			}
		}
	}
	stopOn(t, errors.New(plainest.report()))
	return nil
}

// otherChoices varies, one at a time, the consulted readings that the system leaves open.
func otherChoices(s fsm.System, consulted map[string]bool) []Values {
	var others []Values
	for _, r := range s.Readings {
		if _, fixed := s.Choices[r.Name]; fixed || !consulted[r.Name] {
			continue
		}
		for _, o := range r.Options[1:] {
			choices := Values{r.Name: o.Name}
			maps.Copy(choices, s.Choices)
			others = append(others, choices)
		}
	}
	return others
}

func conform(s fsm.System, node fsm.NodeID, start func(Values) Adapter) (Coverage, *trial, error) {
	p, err := build(s)
	if err != nil {
		return nil, nil, err
	}
	names := nodeNames(p)
	index := slices.Index(names, string(node))
	if index < 0 {
		return nil, nil, fsm.Unknown("node", string(node), names)
	}
	face, coverage, sent := port.New(p, index), Coverage{}, 0
	begin := func() *trial { return newTrial(face, start(face.Values(p.Initial()))) }
	failed, moves, err := draw(conformEvents, begin, func(r *trial) {
		for _, e := range r.exchanges {
			sent += len(e.sent)
			for _, row := range e.rows {
				coverage[row.ID]++
			}
		}
	})
	if failed != nil {
		return nil, walk.Shrink(begin, failed, moves), err
	}
	if sent == 0 {
		err = cmp.Or(err, fmt.Errorf("%s sent nothing in any run of %s, so nothing was compared", node, s.Name))
	}
	return coverage, nil, err
}

func nodeNames(p *ir.Program) []string {
	var names []string
	for _, n := range p.Nodes {
		names = append(names, n.Name)
	}
	return names
}

// feed hands inputs to the code. A panic is a failure like any other, and shrinks like one.
func feed(code Adapter, inputs []port.Input) (sent []Message, panicked string) {
	defer func() {
		if r := recover(); r != nil {
			panicked = fmt.Sprint("panics: ", r)
		}
	}()
	for _, in := range inputs {
		switch in.Kind {
		case port.Deliver:
			sent = append(sent, code.Deliver(Message{in.Name, in.From, maps.Clone(in.Fields)})...)
		case port.Expire:
			sent = append(sent, code.Expire(in.Name)...)
		case port.Signal:
			sent = append(sent, code.Signal(in.Name, maps.Clone(in.Fields))...)
		case port.Set:
			for _, name := range slices.Sorted(maps.Keys(in.Fields)) {
				code.Set(name, in.Fields[name])
			}
		}
	}
	return sent, ""
}

// account takes what the table sends out of what the code sent. Only messages to one peer have an order.
func account(sent []Message, outputs []port.Output) (rest []Message, ok bool) {
	for _, o := range outputs {
		i := slices.IndexFunc(sent, func(m Message) bool { return m.Peer == o.To || m.Peer == "" })
		if i < 0 || sent[i].Name != o.Name {
			return nil, false
		}
		for name, value := range sent[i].Fields {
			if want, ok := o.Fields[name]; !ok || want != value {
				return nil, false
			}
		}
		sent = slices.Concat(sent[:i], sent[i+1:])
	}
	return sent, true
}

// misnamed finds a message, peer, field or value that the system does not have: more likely the adapter's fault than the code's.
func misnamed(p *ir.Program, m Message) error {
	var messages, fields []string
	values := map[string][]string{}
	for _, e := range p.Events {
		if e.Kind == ir.MessageEvent {
			messages = append(messages, e.Name)
		}
		for _, f := range e.Fields {
			if f := p.Fields[f]; e.Name == m.Name {
				fields, values[f.Name] = append(fields, f.Name), f.Domain.Values
			}
		}
	}
	if !slices.Contains(messages, m.Name) {
		return fsm.Unknown("message", m.Name, messages)
	}
	if nodes := nodeNames(p); m.Peer != "" && !slices.Contains(nodes, m.Peer) {
		return fsm.Unknown("peer", m.Peer, nodes)
	}
	for _, name := range slices.Sorted(maps.Keys(m.Fields)) {
		if values[name] == nil {
			return fsm.Unknown("field", name, fields)
		} else if !slices.Contains(values[name], m.Fields[name]) {
			return fsm.Unknown(name, m.Fields[name], values[name])
		}
	}
	return nil
}
