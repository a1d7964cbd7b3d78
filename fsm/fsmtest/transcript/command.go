package transcript

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/gmmcheck/gmmcheck/fsm"
	"github.com/gmmcheck/gmmcheck/fsm/internal/ir"
)

var commands = map[string]func(p *player, rest string) error{
	"take":      (*player).take,
	"prefer":    (*player).prefer,
	"run":       func(p *player, _ string) error { return p.flow("") },
	"wait":      func(p *player, _ string) error { return p.wait() },
	"until":     (*player).flow,
	"through":   atMessage((*player).deliver),
	"lose":      atMessage((*player).lose),
	"duplicate": atMessage((*player).duplicate),
	"hold":      func(p *player, link string) error { return p.hold(link, true) },
	"release":   func(p *player, link string) error { return p.hold(link, false) },
	"expire":    atNode((*player).expire),
	"signal":    atNode((*player).signal),
	"set":       atNode((*player).set),
	"send":      (*player).send,
}

// command runs one line: commands joined by ";", perhaps after "quietly" and "repeat N".
func (p *player) command(line string) error {
	verb, rest := firstWord(line)
	switch verb {
	case "quietly":
		p.quiet = true
		defer func() { p.quiet = false }()
		return p.command(rest)
	case "repeat":
		count, body := firstWord(rest)
		n, err := strconv.Atoi(count)
		if err != nil || n < 1 || n > maxEvents {
			return fmt.Errorf("repeat needs a number from 1 to %d, not %q", maxEvents, count)
		}
		for ; n > 0 && err == nil; n-- {
			err = p.command(body)
		}
		return err
	}
	for part := range strings.SplitSeq(line, ";") {
		verb, rest := firstWord(part)
		if commands[verb] == nil {
			return fsm.Unknown("command", verb, slices.Sorted(maps.Keys(commands)))
		}
		if err := commands[verb](p, rest); err != nil {
			return err
		}
	}
	return nil
}

func firstWord(s string) (word, rest string) {
	word, rest, _ = strings.Cut(strings.TrimSpace(s), " ")
	return word, strings.TrimSpace(rest)
}

// find returns the index of the item with a name; nameOf gives "" for those that do not count.
func find[T any](kind, name string, items []T, nameOf func(T) string) (int, error) {
	var names []string
	for i, item := range items {
		if n := nameOf(item); n != "" && n == name {
			return i, nil
		} else if n != "" && !slices.Contains(names, n) {
			names = append(names, n)
		}
	}
	return 0, fsm.Unknown(kind, name, names)
}

func only(counts bool, name string) string {
	if counts {
		return name
	}
	return ""
}

func (p *player) node(name string) (int, error) {
	return find("node", strings.TrimSpace(name), p.Nodes, func(n ir.Node) string { return n.Name })
}

func atNode(do func(p *player, node int, rest string) error) func(*player, string) error {
	return func(p *player, line string) error {
		name, rest := firstWord(line)
		node, err := p.node(name)
		if err != nil {
			return err
		}
		return do(p, node, rest)
	}
}

// atMessage runs the system until the named message is the next to arrive, and then acts on its link.
func atMessage(do func(p *player, link int) error) func(*player, string) error {
	return func(p *player, name string) error {
		if name == "" {
			return errors.New("the command needs the name of a message")
		}
		if err := p.flow(name); err != nil {
			return err
		}
		return do(p, p.nextLink())
	}
}

// link reads "A -> B".
func (p *player) link(text string) (int, error) {
	return find("link", strings.Join(strings.Fields(text), " "), p.Links, func(l ir.Link) string {
		return p.Nodes[l.From].Name + " -> " + p.Nodes[l.To].Name
	})
}

// assignments reads "name=value, name=value".
func assignments(text string, assign func(name, value string) error) error {
	for pair := range strings.SplitSeq(text, ",") {
		name, value, _ := strings.Cut(pair, "=")
		if err := assign(strings.TrimSpace(name), strings.TrimSpace(value)); err != nil {
			return err
		}
	}
	return nil
}

func valueIn(d *ir.Domain, name, value string) (ir.Value, error) {
	i, err := find(name, value, d.Values, func(v string) string { return v })
	return ir.Value(i), err
}

// event reads "Name" or "Name (field=value, field=value)". Of events that share a name, it gives one that the node takes.
func (p *player) event(kind ir.EventKind, node int, text string) (ir.Msg, error) {
	name, fields, some := strings.Cut(strings.TrimSuffix(text, ")"), "(")
	i, err := find("event", strings.TrimSpace(name), p.Events, func(e ir.Event) string { return only(e.Kind == kind, e.Name) })
	if err != nil {
		return ir.Msg{}, err
	}
	for j, e := range p.Events {
		if e.Kind == kind && e.Name == p.Events[i].Name && len(p.Nodes[node].Rows[j]) > 0 {
			i = j
		}
	}
	own := p.Events[i].Fields
	m := ir.Msg{Event: i, Args: make([]ir.Value, len(own))}
	if !some {
		return m, nil
	}
	return m, assignments(fields, func(name, value string) error {
		f, err := find("field", name, own, func(f int) string { return p.Fields[f].Name })
		if err == nil {
			m.Args[f], err = valueIn(p.Fields[own[f]].Domain, name, value)
		}
		return err
	})
}

func (p *player) take(id string) error {
	id, node, _ := strings.Cut(id, " at ")
	var enabled []string
	for i, r := range p.Rows {
		if r.Event >= 0 || r.Probe != "" || node != "" && p.Nodes[r.Node].Name != node || !p.Applies(i, p.state, nil) {
			continue
		}
		if r.ID == id {
			return p.advance(p.Take(p.state, i))
		}
		enabled = append(enabled, r.ID)
	}
	return fmt.Errorf("row %q cannot be taken now; these can: %s", id, strings.Join(enabled, ", "))
}

func (p *player) prefer(id string) error {
	_, err := find("row", id, p.Rows, func(r ir.Row) string { return r.ID })
	p.preferred = append(p.preferred, id)
	return err
}

func (p *player) hold(link string, held bool) error {
	l, err := p.link(link)
	p.held[l] = held
	return err
}

func (p *player) expire(node int, name string) error {
	i, err := find("timer", name, p.Timers, func(t ir.Timer) string { return only(t.Node == node, p.Events[t.Event].Name) })
	if err != nil {
		return err
	}
	if p.state.Vars[p.Timers[i].Var] == 0 {
		return fmt.Errorf("%s is not running at %s", name, p.Nodes[node].Name)
	}
	return p.advance(p.Expire(p.state, i))
}

func (p *player) signal(node int, text string) error {
	m, err := p.event(ir.SignalEvent, node, text)
	if err != nil {
		return err
	}
	return p.advance(p.React(p.state, ir.Spontaneous, -1, ir.Input{Msg: m, Node: node, Sender: -1}))
}

func (p *player) set(node int, text string) error {
	p.state = p.state.Clone()
	return assignments(text, func(name, value string) error {
		i, err := find("variable", name, p.Vars, func(v ir.Var) string { return only(v.Node == node || v.Node < 0, v.Name) })
		if err == nil {
			p.state.Vars[i], err = valueIn(p.Vars[i].Domain, name, value)
		}
		return err
	})
}

// send reads "A -> B: Name (fields)".
func (p *player) send(text string) error {
	link, message, _ := strings.Cut(text, ":")
	l, err := p.link(link)
	if err != nil {
		return err
	}
	m, err := p.event(ir.MessageEvent, p.Links[l].To, message)
	if err == nil {
		p.enqueue(l, m)
	}
	return err
}
